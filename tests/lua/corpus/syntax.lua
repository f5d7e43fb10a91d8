--- an unclosed block
if x then
  print(1)
--- an unclosed bracket
print(1,
  2
x = 3
--- an expression as a statement
x + 1
--- a lone name
print "a"
x
--- a statement after return
return 1 print(2)
--- errors in statements
for _, s in ipairs{"if x print(1) end", "while x print(1) end", "for i = 1 do end", "for i do end", "for a, b = 1, 2 do end",
  "repeat x = 1", "local 1", "local function", "function f(a,) end", "function f(a b) end", "function a:b.c() end", "break", "end",
  "f() = 1", "(a) = 1", "a, f() = 1", "x = 1;;", "goto done", "do do end", "while 1 do local function f() break end end", "else"} do
  print(select(2, loadstring(s, "=s")))
end
--- errors in expressions
for _, s in ipairs{"x = ", "x = 1 +", "x = (1", "x = {1 2}", "x = {a = }", "x = t[1", "x = t.", "x = t.end", "x = t:m", "x = 1 != 2",
  "x = a && b", "x = 7 // 2", "x = @", "function f() return ... end", "x = 'a' 'b'", "x = \1", "x += 1", "x = f\n(1)", "x = ~1"} do
  print(select(2, loadstring(s, "=s")))
end
--- errors in tokens
for _, s in ipairs{"x = 'open", "x = 'open\nmore'", "x = [[open", "--[[ open", "x = 1..2", "x = 12ab", "x = 0x", "x = 1e+", "x = '\\300'",
  "x = [=x", "x = [[ a [[ b ]]"} do
  print(select(2, loadstring(s, "=s")))
end
--- brackets inside a long string
x = [[
  [[1], [2]]
]]
--- every kind of line end
print(pcall(loadstring("local a\r\nlocal b\rlocal c\nerror('line')", "=s"))) print(loadstring("return [[a\r\nb\rc]]")():byte(1, -1))
--- a shebang line
#!/usr/bin/env lua
error("second line")
--- names
local _, a1, _ENV, End, nil_ = 1, 2, 3, 4, 5 print(_ + a1 + _ENV + End + nil_)
--- no spaces
local a=1;local b=a+-1;print(a..b,a<b,#{a,b},a- -1,3 ..4)
--- deep nesting
print(loadstring("return " .. ("("):rep(190) .. "1" .. (")"):rep(190))())
print(#loadstring("return " .. ("{"):rep(190) .. ("}"):rep(190))())
print(loadstring(("do "):rep(190) .. "return 2 " .. ("end "):rep(190))())
--- many locals
local names = {} for i = 1, 200 do names[i] = "v" .. i end
print(loadstring("local " .. table.concat(names, ",") .. " = 1 v200 = 2 return v1 + v200")())
print(loadstring("local extra, " .. table.concat(names, ","), "=s"))
--- an empty program
