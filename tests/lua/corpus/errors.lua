--- indexing a nil local
local t
print(t.x)
--- indexing a nil global
missing.x = 1
--- indexing a nil field
local t = {a = {}}
print(t.a.b.c)
--- indexing a nil upvalue
local t
local function f() return t[1] end
f()
--- indexing other things
local n, b, t, k = 1, true, {}, "key"
print(pcall(function() return n.x end)) print(pcall(function() b.x = 1 end)) print(pcall(function() return t[k].x end))
print(pcall(function() return t[1][2] end)) print(pcall(function() return t["a b"].c end)) print(pcall(function() return print.x end))
print(pcall(function() return (function() end)().x end)) print(pcall(function() local s = "s" s.x = 1 end))
--- calling what is no function
local t, up = {}, 1
print(pcall(function() nothing() end)) print(pcall(function() t.f() end)) print(pcall(function() t:m() end))
print(pcall(function() up() end)) print(pcall(function() local s = "s" s() end)) print(pcall(function() return t() end))
print(pcall(function() ("x"):nope() end)) print(pcall(nil)) print(pcall(function() t[1]() end))
--- a method of nil
local object
object:method()
--- bad arithmetic
local t, s = {}, "abc"
print(pcall(function() return 1 + x end)) print(pcall(function() return t.n * 2 end)) print(pcall(function() return s - 1 end))
print(pcall(function() return -t end)) print(pcall(function() local a, b = 1 return a / b end)) print(pcall(function() return 2 ^ {} end))
print(pcall(function() return "10" + true end)) print(pcall(function() return "a" + 1 end)) print(pcall(function() return x ^ 0 end))
--- bad concatenation
local t = {}
print(pcall(function() return "a" .. x end)) print(pcall(function() return t .. "a" end))
print(pcall(function() return "a" .. t.f .. "b" .. "c" end)) print(pcall(function() local b = true return 1 .. b end)) print(pcall(function() return x .. y end))
--- bad comparisons
print(pcall(function() return 1 < "2" end)) print(pcall(function() return {} < {} end)) print(pcall(function() return x > 1 end))
print(pcall(function() return nil <= nil end)) print(pcall(function() return true >= false end)) print(pcall(function() return 1 <= x end))
--- bad length
print(pcall(function() return #x end)) print(pcall(function() local n = 5 return #n end))
--- lines in long statements
print(pcall(function()
  local t = {
    1,
    x + 1,
    3,
  }
end))
print(pcall(function()
  nothing(1,
    2)
end))
print(pcall(function()
  return "a" ..
    "b" ..
    x
end))
--- error with a message
error("plain")
--- error levels
local function check(level) error("at " .. level, level) end
local function caller(level)
  check(level)
end
for level = 0, 4 do print(pcall(function()
  caller(level)
end)) end
--- error level after a tail call
local function check() error("lost", 2) end
local function caller() return check() end
print(pcall(caller))
--- error with other values
local t = {} print(select(2, pcall(error, t)) == t) print(pcall(error)) print(pcall(error, false)) print(pcall(function() error(42) end))
print(pcall(error, "no position"))
--- an uncaught table
error({code = 1})
--- assert
print(assert(1, "two", 3)) print(pcall(assert, false)) print(pcall(assert, nil, "mine")) print(pcall(assert))
print(pcall(function() assert(false, "with a position?") end)) print(pcall(function() assert(nil, {}) end))
--- pcall passes values
print(pcall(function(...) return ... end, 1, nil, 3)) print(pcall(function() end)) print(pcall(pcall, error, "x")) print(pcall(pcall))
--- catching and throwing again
print(pcall(function() local ok, e = pcall(error, "inner") error(e .. " and outer", 0) end))
--- variables survive an error
local get
pcall(function() local x = 1 get = function() return x end x = 2 error() end)
local a, b, c = 7, 8, 9 print(get())
--- xpcall
print(xpcall(function(...) return select("#", ...), 2 end, print, "not passed"))
print(xpcall(function() error("e") end, function(m) return "handled " .. m, "dropped" end))
print(xpcall(function() local x = nil + 1 end, function() end)) print(xpcall(nil, function(m) return m end))
--- a handler that fails
print(xpcall(error, function() error("again") end)) print(xpcall(error, nil))
--- pcall inside a handler
print(xpcall(function() error("a", 0) end, function(m) return m .. select(2, pcall(error, "b")) .. select(2, xpcall(error, function() return "c" end)) end))
--- a traceback
local t = {}
function t.field() print(debug.traceback("here")) end
function t:method() t.field() end
local function tail() return t:method() end
function global() tail() end
global()
--- a traceback from a handler
local function fail() error("oops") end
print(xpcall(function() fail() end, debug.traceback))
--- arguments of traceback
print(debug.traceback()) print(debug.traceback("m", 2)) print(debug.traceback(12, 0)) print(type(debug.traceback({})), debug.traceback(nil))
--- a long traceback
local function down(n) if n == 0 then print(debug.traceback()) else down(n - 1) end end
down(18) down(19) down(20) down(40)
--- bad arguments name the call
local renamed = ipairs
print(pcall(function() renamed() end)) print(pcall(function() for k in pairs(nil) do end end))
print(pcall(function() for k in next, 5 do end end)) print(pcall(ipairs, 1)) print(pcall(function() tostring() end))
--- output before an error stays
io.write("partial ") local x = {} .. "x"
