-- Hello: printing, a loop, and the values that a program returns

local name = ... or "world" -- the program's first argument, if it has one
print("Hello, " .. name .. "!")

total = 0 -- a global: look for it in the state
for i = 1, 5 do
  total = total + i
  print(i, ("*"):rep(i))
end

return total, #name
