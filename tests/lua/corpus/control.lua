--- if chains
for i = 1, 4 do
  if i == 1 then print("one") elseif i == 2 then print("two") elseif i == 3 then else print("many") end
end
--- what counts as true
for _, v in ipairs{0, "", "false", true, false} do print(v and "yes" or "no", not v) end
if nil then print("never") else print("nil is false") end
--- and and or give operands
print(1 and 2, nil and 2, false and nil, 1 or 2, nil or 2, false or nil, nil or false, 1 and nil or 3)
--- short circuits
local function say(x) io.write(tostring(x), " ") return x end
print(say(false) and say(1), say(1) or say(2), say(nil) or say(false) or say(3), say(1) and say(nil) and say(2))
--- every mix of and, or and not
local values = {false, 1}
for _, a in ipairs(values) do for _, b in ipairs(values) do for _, c in ipairs(values) do
  print(a and b or c, a or b and c, (a or b) and c, not a and b, not (a or c), a and (b or c), a and b and c)
  if a and not b or c then io.write("x") end
  if not (a and b) and (b or not c) then io.write("y") end
end end end
--- a logical value assigned to its own operand
local a, b = 1, nil
a = b or a print(a)
b = a and b print(b)
a = a > 0 and a + 1 or a print(a)
a = a == 2 print(a)
--- while
local i = 0
while i < 3 do i = i + 1 print(i) end
while false do print("never") end
while true do i = i - 1 if i == 0 then break end end print(i)
--- repeat sees its locals
local i = 0
repeat local done = i >= 2 i = i + 1 until done
print(i)
repeat print("once") until true
--- repeat with a captured local in its test
local fs, i = {}, 0
repeat local x = i fs[#fs + 1] = function() x = x + 10 return x end i = i + 1 until x >= 2
print(fs[1](), fs[2](), fs[3](), fs[1]())
--- numeric for
for i = 1, 3 do io.write(i, " ") end
for i = 3, 1, -1 do io.write(i, " ") end
for i = 1, 0 do io.write("never") end
for i = 0, 1, 0.25 do io.write(i, " ") end
for i = 0.1, 0.35, 0.1 do io.write(i, " ") end
--- the loop variable is a copy
for i = 1, 3 do io.write(i, " ") i = i * 10 io.write(i, " ") end print(i)
--- the range is computed once
local n = 3
for i = 1, n do n = 10 io.write(i, " ") end
--- strings in a range
for i = "1", "5", "2" do print(i, type(i)) end
for i = "3", 1 do print("never") end
--- bad ranges
print(pcall(function() for i = nil, 2 do end end))
print(pcall(function() for i = 1, {} do end end))
print(pcall(function() for i = 1, 2, "x" do end end))
--- an endless range
for i = 1, math.huge do if i > 2 then break end print(i) end
--- break leaves the inner loop
for i = 1, 3 do for j = 1, 3 do if j > i then break end io.write(i, j, " ") end end
for k in pairs{1, 2} do repeat do break end until false io.write(k) end
--- an iterator with no state
local function step(limit, i) if i < limit then return i + 1, i * i end end
for i, square, extra in step, 3, 0 do print(i, square, extra) end
--- an iterator as a closure
local function range(n) local i = 0 return function() i = i + 1 if i <= n then return i end end end
for a in range(2) do for b in range(2) do print(a, b) end end
--- false does not end an iteration
local items, i = {false, false}, 0
for v in function() i = i + 1 return items[i] end do print(v) end
--- a callable table as iterator
local counter = setmetatable({}, {__call = function(_, _, n) if n < 2 then return n + 1 end end})
for n in counter, nil, 0 do print(n) end
--- iterating over no function
for x in {1, 2} do end
--- starting an iteration part way
for i, v in next, {"a", "b", "c"}, 1 do print(i, v) end
local step, t = ipairs{"a", "b", "c"}
for i, v, w in step, t, 2 do print(i, v, w) end
for i, v, w in ipairs{"z"} do print(i, v, w) end
--- blocks and shadowing
local x = 1
do local x = x + 1 print(x) do local x = x * 10 print(x) end print(x) end
local x = x .. "!" print(x)
--- locals start as nil on each turn
for i = 1, 2 do local a, b print(a, b) a, b = i, i end
--- multiple assignment
local a, b, c = 1, 2 print(a, b, c)
a, b = b, a print(a, b)
a, b, c = 0 print(a, b, c)
a, b = 7, 8, print("extra") print(a, b)
x, y, z = (function() return 1, 2, 3 end)() print(x, y, z)
--- targets are found before any is assigned
local i, t = 1, {}
i, t[i] = i + 1, 20 print(i, t[1], t[2])
t[i], i = 30, 5 print(i, t[2])
local u = t
t, t.x = {}, 1 print(u.x, t.x)
--- rotating three items
local t = {1, 2, 3}
t[1], t[2], t[3] = t[2], t[3], t[1] print(unpack(t))
--- assigning a table that names its own variable
local t = {1}
t = {t, t[1]} print(t[1][1], t[2])
local s = "a" s = s .. "b" .. s print(s)
local n = 2 n = (n + 1) * n - n print(n)
--- semicolons and comments
local a = 1; print(a); --[[ inline ]] print(2) --[==[ ]] still
a comment ]==] print(3) --[ not long
print(4) --[[]]
do return end print("never")
