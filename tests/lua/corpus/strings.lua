--- escapes
print("a\tb", 'it\'s', "q\"q", "back\\slash", "\65\066\0677", ("\a\b\f\n\r\v\0"):byte(1, -1))
print("one\
two", "\q")
--- long strings
print([[
first
second]], [==[with ]] inside]==], [[no \n escape]], #[[

]])
--- bytes, not characters
print(#"é", ("é"):byte(1, -1)) print("naïve ☃", ("é"):upper(), #"a\0b")
--- ordering strings
print("a" < "b", "a" < "B", "ab" < "abc", "" < "a", "10" < "9", "a" <= "a", "b" >= "c", "a\0b" < "a\0c")
--- equal strings are one key
local t = {[("ab"):rep(3000)] = "long", ab = "short"}
print(t[("abab"):rep(1500)], t["a" .. "b"], t[("ab"):rep(2999) .. "ba"])
--- joining
local a, n = "x", 2 print(a .. n .. a .. 1.5 .. "", a .. "" == a, ("y"):rep(300) .. n == ("y"):rep(300) .. "2")
--- building a string in a loop
local s = "" for i = 1, 300 do s = s .. i .. "," end print(#s, s:sub(-8))
--- string.sub
local s = "hello"
print(s:sub(2), s:sub(2, 3), s:sub(-3), s:sub(-3, -2), s:sub(0), s:sub(4, 2), s:sub(10), s:sub(-10, 2), s:sub(2, 100), s:sub(1, 0))
print(string.sub(12345, 2, 3), s:sub("2", 3.9), s:sub(1, -10))
--- string.byte
print(string.byte("A"), ("abc"):byte(2), ("abc"):byte(-1), ("abc"):byte(1, -1)) print(("abc"):byte(10)) print((""):byte()) print(("abc"):byte(0))
--- string.char
print(string.char(72, 105), string.char(), #string.char(0), pcall(function() return string.char(65, 256) end))
print(pcall(function() local c = string.char(-1) end))
--- case, length and reverse
print(string.upper("aBc1"), string.lower("AbC1"), string.len("four"), string.reverse("abc"), (""):reverse())
--- string.rep
print(string.rep("ab", 3), ("x"):rep(0), ("x"):rep(-1), (""):rep(1000), ("x"):rep(2.9))
--- bad arguments to methods
print(pcall(function() return ("x"):rep() end)) print(pcall(function() return string.rep() end))
print(pcall(function() return ("x"):sub({}) end)) print(pcall(function() local t = {len = string.len} return t:len() end))
print(pcall(string.upper, nil))
--- format integers
print(string.format("%d|%5d|%-5d|%05d|%+d|% d|%.3d|%i|%5.3d|%.0d", 42, 42, 42, -42, 42, 42, 7, 3, 7, 0))
print(string.format("%d %d %d %d", 3.99, -3.99, "12", 2 ^ 53))
--- format other bases
print(string.format("%x|%X|%#x|%o|%#o|%04x|%u|%#X|%x|%#x", 255, 255, 255, 8, 8, 255, 5, 255, -1, 0))
--- format fixed
print(string.format("%f|%.2f|%8.3f|%-8.1f|%08.2f|%+.0f|%.0f|%.0f|%#.0f|%.20f", 1.5, 2.675, math.pi, 1, -1.5, 2.5, 3.5, 0.5, 1, 0.1))
print(string.format("%.1f|%f", 1e20, -0.0000001))
--- format exponents
print(string.format("%e|%.2E|%.0e|%12.3e|%e", 12345.678, 0.00012, 5e100, -1, 0))
--- format general
print(string.format("%g|%g|%g|%g|%g|%.3g|%.10g|%G|%#g|%.0g|%g|%.17g", 100000, 1000000, 0.0001, 0.00001, 1.5, 1234.5, 1 / 3, 1e-10, 1, 25, 0, 0.1))
--- format infinity
print(string.format("%f|%5g|%05f|%E|%+f", 1 / 0, -1 / 0, 1 / 0, 1 / 0, 1 / 0))
--- format strings
print(string.format("%s|%5s|%-5s|%.2s|%5.1s|%s|%c%c|%3c|%%", "a", "b", "c", "xyz", "xyz", 1.5, 72, 105, 33))
print(#string.format("%s%5s", ("x"):rep(500), ("y"):rep(500)), string.format("plain"), string.format(12))
--- format quoted
local s = 'a "b" \\ \n \r \0 end' print(string.format("%q", s), loadstring("return " .. ("%q"):format(s))() == s)
print(#("%q"):format(("\n"):rep(9000)), ("%q"):format(""))
--- bad formats
for _, f in ipairs{"%d", "%y", "%", "%100d", "%.100f", "%------d", "%s %s"} do
  print(pcall(function() return string.format(f, f == "%d" and "x" or 1) end))
end
print(pcall(function() return string.format("%s", {}) end)) print(pcall(function() return ("%s"):format(nil) end))
--- find plain text
print(string.find("hello world", "wor")) print(("hello"):find("l")) print(("hello"):find("xyz")) print(("a.b"):find(".", 1, true))
print(("aaab"):find("aab")) print(("a+b"):find("+b", 1, true)) print(("^a"):find("^a", 1, true))
--- find from a position
local s = "abcabc" print(s:find("b", 3)) print(s:find("b", -2)) print(s:find("b", -100)) print(s:find("", 10)) print(s:find("")) print(s:find("a", 7))
--- find with captures
print(("key = value"):find("(%w+) = (%w+)")) print(("abc"):find("()b()"))
--- classes
local all = {} for i = 0, 255 do all[#all + 1] = string.char(i) end all = table.concat(all)
for class in ("acdlpsuwxzACDLPSUWXZ"):gmatch(".") do io.write(class, select(2, all:gsub("%" .. class, "")), " ") end
--- sets
print(("hello-42"):match("[a-f]"), ("hello-42"):match("[^%a]+"), ("a]b"):match("[]]"), ("a-b"):match("[a%-]+"), ("a-b"):match("[b-]+"))
print(("x^y"):match("[y^]+"), ("a]"):match("[^]]"), ("50%"):match("[%%%d]+"), ("a.b"):match("[.]"), ("a]"):match("[%]]"))
--- repetition
print(("aaab"):match("a*"), ("baa"):match("a*"), ("baa"):match("a+"), ("aaab"):match("a-b"), ("ab"):match("a?a?b"), ("<a><b>"):match("<.*>"), ("<a><b>"):match("<.->"))
--- backtracking
print(("aaa"):match("(a*)(a)")) print(("abcd"):match("(.-)(c?)d")) print(("ab"):match("(a?)ab")) print(("x=1=2"):match("(.+)=(.+)")) print(("aab"):match("((a-)b)"))
--- anchors
print(("abc"):match("^b"), ("abc"):match("^a"), ("abc"):match("c$"), ("abc"):match("b$"), ("a$b"):match("a$b"), ("a^b"):match("a^b"), ("abc"):match("^b", 2), (""):match("^$"))
--- captures
print(string.match("2024-01-15", "(%d+)-(%d+)-(%d+)")) print(("abc"):match("((a)(b))")) print(("abc"):match("()")) print(("abc"):match("(x*)"))
--- back references
print(([[say "it's" ok]]):match("([\"'])(.-)%1")) print(("abab"):match("(ab)%1"), ("abac"):match("(ab)%1"))
--- balanced
print(("f(a(b)c) (d)"):match("%b()"), ("(open"):match("%b()"), ("'a' 'b'"):match("%b''"), ("((a)"):match("%b()"))
print(#(("("):rep(2000) .. (")"):rep(2000)):match("%b()"))
--- frontier
print(("THE (quick) fox"):gsub("%f[%a]%a+", "<%0>")) print(("cat concat cat"):gsub("%f[%w]cat%f[%W]", "dog"))
--- long repetitions
local s = ("a"):rep(5000) .. "b" print(#s:match("a*"), #s:match(".-b"), #s:match("^(.*)ab$"), s:find("b"), #s:sub(1, 1024):match("a+"))
--- trimming and splitting
print("[" .. ("  two words  "):match("^%s*(.-)%s*$") .. "]")
for field in ("a,,b,"):gmatch("([^,]*),") do io.write("<", field, ">") end
--- bad patterns
for _, p in ipairs{"%", "[a", "[]", "(a", "a)", "%1", "(a%1)", "%b", "%fa", "%0", ("("):rep(33)} do
  print(pcall(function() return ("a"):match(p) end))
end
print(("a"):match("b["))
--- gmatch
for word in string.gmatch("one two  three", "%a+") do io.write(word, ";") end
for k, v in ("a=1, b=2"):gmatch("(%w+)=(%w+)") do io.write(k, v, ";") end
for x in string.gfind("^a^a", "^a") do io.write(x) end
--- gmatch with empty matches
for x in ("abc"):gmatch("b*") do io.write("<", x, ">") end for p in ("ab"):gmatch("()") do io.write(p) end
--- gmatch by hand
local f = ("a b"):gmatch("%a") print(f(), f(), f()) print(f())
--- gsub with a string
print(string.gsub("hello world", "o", "0")) print(("abc"):gsub("%w", "%0%0")) print(("a b"):gsub("(%a) (%a)", "%2 %1"))
print(("x"):gsub("x", "100%%")) print(("abc"):gsub("b", "[%1]")) print(("abc"):gsub("()b", "%1")) print(("a"):gsub("a", 12)) print(("a"):gsub("a", "%-"))
--- gsub with a limit or an anchor
print(("aaa"):gsub("a", "b", 2)) print(("aaa"):gsub("a", "b", 0)) print(("aaa"):gsub("^a", "b")) print(("baa"):gsub("^a", "b"))
--- gsub with empty matches
print(("abc"):gsub("", "-")) print(("abc"):gsub("b*", "-")) print((""):gsub("", "x")) print(("abc"):gsub("$", "!")) print(("a b"):gsub("%s*", ""))
--- gsub with a table
print(("$a $b $c"):gsub("%$(%w)", {a = "one", b = 2, c = false}))
print(("ab"):gsub(".", setmetatable({}, {__index = function(_, k) return k:upper() end})))
--- gsub with a function
print(("a1b22"):gsub("%d+", function(n) return n * 2 end)) print(("a=1"):gsub("(%a)=(%d)", function(k, v) return v .. k end))
print(("abc"):gsub(".", function(c) if c == "b" then return "B" end end)) print(("abc"):gsub(".", string.byte))
--- gsub inside gsub
print(("ab cd"):gsub("%a+", function(w) return (w:gsub(".", function(c) return c .. "." end)) end))
--- bad replacements
print(pcall(function() return ("a"):gsub("a") end)) print(pcall(function() return ("a"):gsub("a", "%2") end))
print(pcall(function() return ("a"):gsub("a", {a = {}}) end)) print(pcall(function() return ("a"):gsub("a", function() return true end) end))
--- gsub on a long string
local s, n = ("word "):rep(3000):gsub("(%a+) ", "%1,") print(#s, n, s:sub(-10))
