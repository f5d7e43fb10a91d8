local seen, sum = {}, 0
for i = 1, n do
  local key = i * 1009 % 50021 * 40009
  seen[key] = (seen[key] or 0) + 1
  sum = sum + seen[key] + (seen[key + 40009] or 0)
end
print(sum)
