local a, seed = {}, 1
for i = 1, n do
  seed = (seed * 75 + 74) % 65537
  a[i] = seed
end
for i = 2, n do
  local item, j = a[i], i - 1
  while j >= 1 and a[j] > item do
    a[j + 1] = a[j]
    j = j - 1
  end
  a[j + 1] = item
end
local hash = 0
for i = 1, n do hash = (hash * 31 + a[i]) % 1000003 end
print(hash)
