local best = {}
for room = 1, n do best[room] = 0 end
for item = 1, 300 do
  local weight, value = item * 37 % 101 + 1, item * 91 % 257
  for room = n, weight + 1, -1 do
    local taken = best[room - weight] + value
    if taken > best[room] then best[room] = taken end
  end
end
print(best[n])
