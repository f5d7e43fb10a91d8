local longest = 0
for i = 1, n do
  local x, steps = i, 0
  while x ~= 1 do
    if x % 2 == 0 then x = x // 2 else x = 3 * x + 1 end
    steps = steps + 1
  end
  if steps > longest then longest = steps end
end
print(longest)
