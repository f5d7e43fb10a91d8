--- missing and extra arguments
local function f(a, b) print(a, b) end
f() f(1) f(1, 2) f(1, 2, 3)
--- multiple results
local function three() return 1, 2, 3 end
print(three()) print(three(), 10) print(10, three()) print((three())) print(#{three(), three()})
--- no results
local function none() end
print(none()) print(none(), 1) print((none())) local a, b = none() print(a, b, #{none()})
--- results in operators
local function two() return 5, 6 end
print(two() + two(), two() .. "", -two(), ({two(), x = 1})[2])
--- calls without parentheses
local function id(x) return x end
print(id"text", id[[long]], id{7}[1], #id'ab')
--- recursion
local function fact(n) if n <= 1 then return 1 end return n * fact(n - 1) end
function fib(n) return n < 2 and n or fib(n - 1) + fib(n - 2) end
print(fact(20), fib(15))
--- mutual recursion
local even, odd
function even(n) return n == 0 or odd(n - 1) end
function odd(n) return n ~= 0 and even(n - 1) end
print(even(10), odd(10), _G.even)
--- deep recursion
local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
print(depth(5000))
--- tail calls take no stack
local function loop(n, sum) if n == 0 then return sum end return loop(n - 1, sum + n) end
print(loop(300000, 0))
--- tail calls of every kind
local callable = setmetatable({}, {__call = function(self, n) if n == 0 then return "done" end return self(n - 1) end})
local function spread(...) return select("#", ...), ... end
local function pass(...) return spread(...) end
print(callable(250000), (function() return math.max(1, 2) end)(), pass(nil, nil))
--- varargs
local function f(...) local a, b = ... print(select("#", ...), a, b, ...) end
f() f(nil) f(1, nil, 3)
--- varargs after parameters
local function f(a, b, ...) print(a, b, (...), #{...}, ...) end
f() f(1) f(1, 2, 3, 4)
--- varargs in the middle
local function f(...) return {..., "end"}, ... .. "!" end
local t, s = f("a", "b") print(#t, t[1], t[2], s)
--- the table arg
local function old(...) return arg.n, arg[1], arg[3] end
local function new(...) local x = ... return arg end
print(old("a", nil, "c")) print(new(1))
--- a chunk is a vararg function
print(select("#", ...), arg[0], #arg)
print(loadstring("local a, b = ... return b, a")(1, 2))
--- select
print(select(2, "a", "b", "c")) print(select(-1, "a", "b", "c")) print(select(5, "a")) print(select("#"))
print(pcall(function() return select(0) end)) print(pcall(function() return select(-3, 1) end))
--- unpack
print(unpack{1, 2, 3}) print(unpack({1, 2, 3}, 2)) print(unpack({1, 2}, 0, 3)) print(unpack({}, 1, 0))
print(pcall(function() return unpack({}, 1, 1e8) end))
--- many arguments
local t = {} for i = 1, 1000 do t[i] = i end
local function pass(...) return ... end
print(select("#", pass(unpack(t))), math.max(pass(unpack(t))), #{0, pass(unpack(t))})
--- counters are separate
local function counter() local n = 0 return function() n = n + 1 return n end end
local a, b = counter(), counter() print(a(), a(), b(), a())
--- closures share a variable
local function box(v) return function() return v end, function(x) v = x end end
local get, set = box(1) set(5) print(get())
--- a closure sees later assignments
local x = 1
local function get() return x end
x = 2 print(get())
--- each turn has its own variable
local fs = {}
for i = 1, 3 do fs[i] = function() i = i + 10 return i end end
for k, v in ipairs{"a", "b"} do fs[k + 3] = function() return k .. v end end
print(fs[1](), fs[1](), fs[2](), fs[4](), fs[5]())
--- closures after break
local fs, i = {}, 0
while true do i = i + 1 local j = i fs[i] = function() j = j * 2 return j end if i == 2 then break end end
local k = 99 print(fs[1](), fs[2](), fs[2]())
--- upvalues through several levels
local a, limit = 1, 100
local function outer() local b = 2 return function() return function() a, b = a + 1, b + 1 return a + b + limit end end end
local f = outer()() print(f(), f(), a)
--- a local function that is replaced
local function f(n) if n == 0 then return "old" end return f(n - 1) end
local g = f
f = function() return "new" end print(g(0), g(1))
--- local f = function does not see itself
local f = function() return f end print(f())
--- methods
local account = {balance = 0}
function account:deposit(n) self.balance = self.balance + n return self end
account:deposit(5):deposit(7) account.deposit(account, 1) print(account.balance)
--- nested function names
a = {b = {c = {}}}
function a.b.c.f(x) return x end function a.b.c:m(x) return self == a.b.c, x end
print(a.b.c.f(1), a.b.c:m(2))
--- the receiver is computed once
local n = 0
local function get() n = n + 1 return {m = function() return n end} end
print(get():m())
--- functions are values
local function compose(f, g) return function(...) return f(g(...)) end end
print(compose(string.upper, string.rep)("ab", 2), type(print), print == print, compose == function() end)
--- the Y combinator
local function Y(f) return (function(x) return x(x) end)(function(x) return f(function(...) return x(x)(...) end) end) end
print(Y(function(self) return function(n) return n == 0 and 1 or n * self(n - 1) end end)(6))
--- type and tostring
for _, v in ipairs{1, "s", true, {}, print, function() end, coroutine.create(function() end), io.stdout} do
  print(type(v), (tostring(v):gsub("0x%x+", "ADDRESS")))
end
print(type(nil), tostring(nil), pcall(type)) print(_VERSION, _G._G == _G)
--- loadstring
print(loadstring("return 1 + 2")()) loadstring("made = 5")() print(made)
local hidden = 1 print(loadstring("return hidden")())
--- names of chunks
print(loadstring("x =")) print(loadstring("x =", "=mine")) print(loadstring("x =", "@file.lua"))
print(pcall(loadstring("local x\nerror('two')"))) print(pcall(loadstring("error('e')", "name")))
print(pcall(loadstring("error('this chunk has a first line that is far too long to be shown in full')")))
print(loadstring("x = = 'this chunk has a first line that is far too long to be shown in full'"))
--- loadstring takes any bytes
print(loadstring("return '\200\255'")():byte(1, -1))
--- load
local pieces, i = {"return ", "4", 2}, 0
print(load(function() i = i + 1 return pieces[i] end)())
print(pcall(load, function() return {} end))
i = 0 print(load(function() i = i + 1 return ({"+"})[i] end))
--- load with a reader that fails
print(pcall(load, function() error("no more") end))
--- setfenv on a function
local function f() x = 1 return y end
local env = {y = "mine"}
print(setfenv(f, env) == f, f(), env.x, x, getfenv(f) == env, getfenv(print) == _G)
--- setfenv on a level
local function sandbox() setfenv(2, {print = print, v = 3}) end
local function f() sandbox() print(v, tostring) return function() return v end end
print(f()(), v, getfenv() == _G, getfenv(1) == getfenv(0))
--- setfenv on the thread
local env = setmetatable({z = 9}, {__index = _G})
setfenv(0, env) print(z, loadstring("return z")())
--- bad environments
print(pcall(setfenv, print, {})) print(pcall(function() getfenv(50) end)) print(pcall(function() getfenv(-1) end))
--- require finds the standard libraries
print(require("string") == string, require "math".pi)
