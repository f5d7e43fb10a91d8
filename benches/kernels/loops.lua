local sum = 0
for i = 1, n do
  for j = 1, n do
    sum = sum + i * j
    if sum > 1000000000 then sum = sum - 1000000000 end
  end
end
print(sum)
