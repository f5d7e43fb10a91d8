local function counter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end
local function compose(f, g)
  return function() return f(g()) end
end
local function double(x) return x + x end
local sum = 0
for i = 1, n do
  local next = compose(double, counter(i % 7))
  for _ = 1, 5 do sum = sum + next() end
end
print(sum)
