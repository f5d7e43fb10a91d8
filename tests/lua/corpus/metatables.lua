--- getting and setting
local t, mt = {}, {}
print(getmetatable(t), setmetatable(t, mt) == t, getmetatable(t) == mt, getmetatable(setmetatable(t, nil)), getmetatable(1))
--- bad metatables
print(pcall(function() setmetatable(1, {}) end)) print(pcall(function() setmetatable({}, 1) end))
print(pcall(function() setmetatable({}) end))
--- a protected metatable
local t = setmetatable({}, {__metatable = "locked"})
print(getmetatable(t), pcall(function() setmetatable(t, {}) end))
--- __index as a table
local base = {a = 1, "item"} local middle = setmetatable({b = 2}, {__index = base})
local t = setmetatable({c = false}, {__index = middle}) print(t.a, t.b, t.c, t.d, t[1])
--- __index as a function
local t = setmetatable({}, {__index = function(t, k) return k .. "!", "dropped" end})
local key = "z" print(t.x, t[1], t[key], t[2.5])
--- __index gives a method
local t = setmetatable({}, {__index = function(_, name) return function(self, x) return name, x end end})
print(t:hello(1)) t = t:bye() print(t)
--- a long chain of __index
local t = {deep = "found"} for i = 1, 60 do t = setmetatable({}, {__index = t}) end print(t.deep, t.none)
--- a loop of __index
local t = {} setmetatable(t, {__index = t, __newindex = t})
print(pcall(function() return t.x end)) print(pcall(function() t.x = 1 end))
--- __index that is no table
print(pcall(function() return setmetatable({}, {__index = 5}).x end))
print(setmetatable({}, {__index = "text"}).len == string.len)
--- a removed field falls back
local t = setmetatable({x = 1, 1}, {__index = {x = "base", "first"}})
for i = 1, 2 do print(t.x, t[1]) t.x, t[1] = nil, nil end
--- __newindex as a function
local t = setmetatable({old = 1, 1}, {__newindex = function(t, k, v) print("new", k, v) rawset(t, k, v) end})
t.old = 2 t.x = 1 t.x = 2 t[1] = 5 t[2] = 6
for i = 1, 2 do t.x = nil t[1] = nil end
--- __newindex as a table
local store = {} local t = setmetatable({}, {__newindex = store}) t.x = 1 print(t.x, store.x)
--- a metamethod added later
local mt = {} local t = setmetatable({}, mt)
for i = 1, 3 do print(t.x) mt.__index = i == 1 and {x = "now"} or nil end
--- strict globals
setmetatable(_G, {__index = function(_, k) error("undefined " .. k, 2) end, __newindex = function(t, k, v) rawset(t, k, v * 2) end})
x = 2 print(x) print(y)
--- arithmetic metamethods
local mt = {}
for _, name in ipairs{"add", "sub", "mul", "div", "mod", "pow", "unm"} do
  mt["__" .. name] = function(a, b) return name .. ":" .. type(a) .. "," .. type(b) end
end
local v = setmetatable({}, mt)
print(v + 1, 1 + v, v - v, 2 - v, v * "x", "3" * v, v / 2, 2 / v, v % 2, 2 % v, v ^ 2, 2 ^ v, -v)
--- the left operand's metamethod wins
local a, b = setmetatable({}, {__add = function() return "a" end}), setmetatable({}, {__add = function() return "b" end})
print(a + b, b + a, {} + b)
--- __concat
local function show(x) return type(x) == "table" and "T" or x end
local v = setmetatable({}, {__concat = function(a, b) return "(" .. show(a) .. "+" .. show(b) .. ")" end})
print(v .. "a", 1 .. v, "a" .. "b" .. v .. "c" .. "d", v .. v .. v)
--- __eq
local function eq(a, b) print("asked") return a.id == b.id and 1 end
local a, b, c = setmetatable({id = 1}, {__eq = eq}), setmetatable({id = 1}, {__eq = eq}), setmetatable({id = 1}, {__eq = function() return true end})
print(a == b, a ~= b, a == a, a == c, a == 1, a == {id = 1})
--- __lt and __le
local mt = {__lt = function(a, b) return a.n < b.n end, __le = function() return "truthy" end}
local a, b = setmetatable({n = 1}, mt), setmetatable({n = 2}, mt)
print(a < b, a > b, b <= a, a >= b)
while a < b do a.n = a.n + 0.5 end print(a.n)
--- __le falls back on __lt
local mt = {__lt = function(a, b) return a.n < b.n end}
local a, b = setmetatable({n = 1}, mt), setmetatable({n = 2}, mt) print(a <= b, a >= b, a <= a)
--- ordering needs one metamethod for both
local a = setmetatable({}, {__lt = function() return true end})
print(pcall(function() return a < 1 end)) print(pcall(function() return a < {} end))
--- __call
local t = setmetatable({}, {__call = function(self, a, b) return self, a, b end})
print(select(2, t(1, 2))) print(t() == t, select(3, pcall(t, "p")))
print(pcall(setmetatable({}, {__call = t})))
--- __tostring
local t = setmetatable({}, {__tostring = function() return "mine" end}) print(t, tostring(t), 1, t)
t = setmetatable({}, {__tostring = function() return {} end}) print(type(tostring(t)), pcall(print, t))
--- print writes as it converts
print(1, setmetatable({}, {__tostring = function() io.write("<inner>") return 2 end}), 3)
--- print uses the global tostring
local old = tostring
tostring = function(v) return "<" .. old(v) .. ">" end print(1, nil)
--- __len is not for tables
print(#setmetatable({1}, {__len = function() return 5 end}))
getmetatable(io.stdout).__len = function() return 7 end print(#io.stdout)
--- the metatable of strings
print(getmetatable("").__index == string, ("x").len == string.len, ("x").nothing, ("x")[1])
function string.shout(s) return s:upper() .. "!" end print(("hi"):shout())
getmetatable("").__mod = function(s, v) return s:format(v) end print("%03d" % 7)
--- indexing strings by position
getmetatable("").__index = function(s, i) return type(i) == "number" and string.sub(s, i, i) or string[i] end
local s = "hello" print(s[2], s:upper())
--- library functions as metamethods
local t = setmetatable({}, {__index = rawequal, __call = type, __concat = rawequal, __newindex = rawset})
t.y = 1 print(t.x, t(), t .. t, t.y)
--- an error in a metamethod
local t = setmetatable({}, {__add = function() error("inside") end, __index = function() error("blame the reader", 2) end})
print(pcall(function() return t + 1 end))
print(pcall(function()
  return t.x
end))
--- memoising with __index
local fib = setmetatable({1, 1}, {__index = function(t, n) t[n] = t[n - 1] + t[n - 2] return t[n] end}) print(fib[70])
--- weak values
local weak, kept = setmetatable({}, {__mode = "v"}), {}
local function fill() weak[1], weak[2], weak.f, weak.s, weak.n = {}, kept, function() end, "text", 1 end
fill() collectgarbage() print(weak[1], weak[2] == kept, weak.f, weak.s, weak.n)
--- weak keys
local weak, kept = setmetatable({}, {__mode = "k"}), {}
local function fill() weak[{}] = 1 weak[kept] = {2} weak[coroutine.create(fill)] = 3 end
fill() collectgarbage() for k, v in pairs(weak) do print(k == kept, v[1]) end
--- cycles are collected
local weak = setmetatable({}, {__mode = "v"})
local function fill() local a, b = {}, {} a.b, b.a, weak[1] = b, function() return a end, a end
fill() collectgarbage("collect") print(weak[1])
--- counting memory
collectgarbage() local before = collectgarbage("count")
local big = {} for i = 1, 20000 do big[i] = i end
print(collectgarbage("count") > before + 100) big = nil collectgarbage()
print(collectgarbage("count") < before + 100, type(gcinfo()))
--- options of collectgarbage
print(collectgarbage(), collectgarbage("stop"), collectgarbage("restart"), type(collectgarbage("step")))
collectgarbage("setpause", 150) print(collectgarbage("setpause", 200), collectgarbage("setstepmul", 300))
print(pcall(function() collectgarbage("tidy") end))
