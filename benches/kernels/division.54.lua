local sum = 0
for i = 1, n do
  local rest = i
  while rest > 0 do
    sum = sum + rest % 10
    rest = rest // 10
  end
  local a, b = i, 5040
  while b ~= 0 do a, b = b, a % b end
  sum = sum + a
end
print(sum)
