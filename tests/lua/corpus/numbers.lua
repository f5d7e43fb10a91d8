--- arithmetic on constants
print(1 + 2, 7 - 10, 6 * 7, 7 / 2, 7 % 3, 2 ^ 10, -(3))
--- arithmetic on variables
local function all(a, b) print(a + b, a - b, a * b, a / b, a % b, a ^ b, -a) end
all(7, 2) all(-7, 2) all(7, -2) all(0.5, 0.25) all(1e308, 10)
--- a constant on either side
local function f(x) print(x + 2, 2 + x, x - 2, 2 - x, x * 2, 2 * x, x / 2, 2 / x, x % 2, 2 % x, x ^ 2, 2 ^ x) end
f(5) f(-0.5) f("8")
--- precedence
print(2 + 3 * 4 ^ 2 / 8, -2 ^ 2, 2 ^ -1, 2 ^ 3 ^ 2, (2 ^ 3) ^ 2, 1 - 2 - 3, 100 / 10 / 5, -3 % 5)
print(1 .. 2 + 3, not 1 == 2, 1 < 2 == true, #"ab" + 1, -#"abc", not nil and 1)
--- literals
print(0xff, 0XA, 1e3, 1E-2, .5, 5., 3.25e+2, 007, 0x7fffffff)
--- fourteen digits
print(1 / 3, 2 / 3, 100 / 3, 1e14, 1e15, 99999999999999, 123456789012345678, 0.1 + 0.2, 1e-5, 0.0001)
print(2 ^ 53, 2 ^ 31, -2 ^ 63, 1e100, 1.5e300, 5e-324, 12345.678901234567, 0.99999999999999999)
--- infinity and nan
local zero = tonumber("0")
print(1 / zero, -1 / zero, zero / zero ~= zero / zero, math.huge == 1 / zero, math.huge - 1)
print(zero / zero, -(zero / zero), 5 % zero, math.huge * zero)
--- nan in comparisons
local nan = tonumber("0") / 0
print(nan == nan, nan < nan, nan <= nan, nan > 1, nan >= 1, 1 < nan, 1 >= nan, not (nan < 1))
--- negative zero
local zero = tonumber("0")
print(-zero, 1 / -zero, -zero == zero, zero * -1)
local t = {} t[-zero] = "same" print(t[zero])
--- modulo of fractions
print(5.5 % 2, -5.5 % 2, 5.5 % -2, 1 % 0.25, 2 ^ 53 % 10, 1e20 % 7)
--- strings as numbers
print("10" + 5, "3" * "4", "0x10" + 0, " 2 " ^ 2, "1e2" / 1, -"2", "7" % "4")
--- numbers as strings
print(1 .. "", 1.5 .. "x", -0.25 .. 1e100, #(12345 .. ""), string.len(100), ("x"):rep("2"))
--- no coercion in equality
print("1" == 1, 0 == false, nil == false, "" == 0, "a" == "a", 1 == 1.0)
--- ordering numbers
local function f(a, b) print(a < b, a <= b, a > b, a >= b, a == b, a ~= b, a < 2, 2 < a, a <= 2, 2 <= a) end
f(1, 2) f(2, 2) f(3, 2)
--- tonumber
for _, s in ipairs{"10", " 10 ", "1e1", "0x1F", "-.5", "+3", "5.", "", " ", "abc", "1 2", "1e", "0x", "12a", "--1", "1e+2", "\t4\n"} do
  print(s, tonumber(s))
end
print(tonumber(nil), tonumber({}), tonumber(true), tonumber(12))
--- tonumber with a base
print(tonumber("ff", 16), tonumber("0xFF", 16), tonumber("777", 8), tonumber("102", 2), tonumber("z", 36))
print(tonumber(" 11 ", 2), tonumber("", 2), tonumber(11, 2), tonumber("1.5", 10), tonumber("1.5", 16))
print(pcall(tonumber, "1", 99)) print(pcall(tonumber))
--- math rounding
for _, x in ipairs{3.7, -3.7, 4, 0.5, 1e20} do print(math.floor(x), math.ceil(x), math.abs(x), math.modf(x)) end
print(math.floor("2.5"), math.modf(math.huge))
--- math extremes
print(math.max(1, 5, 3), math.min(4, 2, 8), math.max(-1), math.max(1, 2), math.min(1, 2), math.max("10", 9))
print(pcall(math.max)) print(pcall(math.min, 1, {}))
--- math powers
print(math.sqrt(2), math.sqrt(16), math.pow(2, 0.5), math.exp(1), math.log(10), math.log10(1000), math.log(0))
--- math trigonometry
print(math.pi, math.sin(1), math.cos(1), math.tan(1), math.asin(0.5), math.acos(0.5), math.atan(1))
print(math.atan2(1, -1), math.sinh(1), math.cosh(1), math.tanh(1), math.deg(math.pi), math.rad(90))
--- math remainders
print(math.fmod(7, 3), math.fmod(-7, 3), math.fmod(7, -3), math.fmod(5.5, 2), math.mod(9, 4))
--- math exponents
print(math.frexp(8)) print(math.frexp(-0.3)) print(math.frexp(0)) print(math.frexp(5e-324))
print(math.ldexp(0.5, 4), math.ldexp(1, -1074), math.ldexp(1, 1024))
--- random numbers stay in range
local seen = {}
for i = 1, 300 do
  local a, b, c = math.random(), math.random(3), math.random(-1, 1)
  assert(a >= 0 and a < 1)
  seen[b], seen[c] = true, true
end
print(seen[-2], seen[-1], seen[0], seen[1], seen[2], seen[3], seen[4], math.random(5, 5))
--- a seed repeats its numbers
math.randomseed(42) local a, b = math.random(1000000), math.random()
math.randomseed(42) print(a == math.random(1000000), b == math.random())
--- bad ranges for random
print(pcall(function() return math.random(0) end))
print(pcall(function() return math.random(3, 2) end))
print(pcall(function() return math.random(1, 2, 3) end))
--- bad arguments to math
print(pcall(function() local x = math.floor("x") end))
print(pcall(function() local x = math.sqrt() end))
print(pcall(function() local x = math.pow(2) end))
print(pcall(function() local x = math.abs(nil) end))
