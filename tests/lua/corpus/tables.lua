--- constructors
local t = {1, 2; x = "x", ["y z"] = 3, [10] = "ten", 4,}
print(#t, t[3], t.x, t["y z"], t[10], t.missing)
--- positional items win
local t = {[1] = "key", "item", [2] = "key"} print(t[1], t[2])
--- a long constructor
local t = loadstring("return {" .. ("7,"):rep(333) .. "n = 1, ...}")(8, 9)
print(#t, t[50], t[51], t[333], t[335], t.n)
--- keys of every type
local k, f = {}, function() end
local t = {[k] = 1, [f] = 2, [true] = 3, [false] = 4, [1.5] = 5, ["1"] = 6, [1] = 7, [-1] = 8, [0] = 9, [2 ^ 40] = 10}
print(t[k], t[f], t[true], t[false], t[1.5], t["1"], t[1.0], t[-1], t[0], t[2 ^ 40], t[{}], t[nil])
--- bad keys
local t = {}
print(pcall(function() t[nil] = 1 end)) print(pcall(function() t[0 / 0] = 1 end))
print(pcall(function() return {[nil] = 1} end)) print(t[0 / 0])
--- tables are references
local a = {} local b = a b.x = 1 print(a.x, a == b, a == {})
--- length
local t = {} print(#t)
for i = 1, 100 do t[#t + 1] = i end print(#t)
for i = 1, 40 do t[#t] = nil end print(#t, #{n = 1}, #{nil}, #{1, nil})
--- length of constructors with holes
print(#{1, nil, 3}, #{nil, nil, 3}, #{1, 2, nil, 4, nil}, #{nil, 2})
--- filled backwards
local t = {} for i = 200, 1, -1 do t[i] = i end
local sum = 0 for _, v in ipairs(t) do sum = sum + v end print(#t, sum)
--- filled from zero
local t = {} for i = 0, 50 do t[i] = i end print(#t, t[0])
--- sparse
local t = {} for i = 1, 300 do t[i * 1000003] = i end
local n, sum = 0, 0 for k, v in pairs(t) do n, sum = n + 1, sum + v end print(n, sum, #t, table.maxn(t))
--- a queue
local q, first, last = {}, 1, 0
for i = 1, 2000 do last = last + 1 q[last] = i if i > 5 then q[first] = nil first = first + 1 end end
local n = 0 for _ in pairs(q) do n = n + 1 end print(n, q[first], q[last])
--- ipairs stops at nil
for i, v in ipairs{1, false, nil, 4} do print(i, v) end
--- ipairs sees new items
local t = {1} for i, v in ipairs(t) do if i < 4 then t[i + 1] = v * 2 end end print(unpack(t))
--- pairs visits items in order
for k, v in pairs{"a", "b", nil, "d"} do print(k, v) end
--- pairs visits everything once
local t, keys = {10, 20, a = 1, b = 2, [2.5] = 3}, {}
for k in pairs(t) do keys[#keys + 1] = tostring(k) end table.sort(keys) print(unpack(keys))
--- clearing while traversing
local t = {} for i = 1, 50 do t[i], t["k" .. i] = i, i end
local n = 0 for k in pairs(t) do t[k] = nil n = n + 1 end print(n, next(t))
--- changing while traversing with next
local t = {a = 1, b = 2, c = 3, 4}
local k, v = next(t) while k do t[k] = v % 2 == 0 and v * 2 or nil k, v = next(t, k) end
print(t.a, t.b, t.c, t[1])
--- next
print(next({})) print(next({5})) print(next({5}, 1)) print(pcall(next, {}, "absent"))
--- keys come and go
local t = {} for i = 1, 500 do t["k" .. i] = i t["k" .. i - 3] = nil end
local n = 0 for _ in pairs(t) do n = n + 1 end print(n, t.k500, t.k497)
--- one instruction on many shapes
local function x(t) t.x = (t.x or 0) + 1 return t.x end
print(x{x = 1}, x{a = 1, x = 2}, x{}, x{a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, i = 9, x = 10}, x{y = 1})
--- a matrix
local m = {} for i = 1, 3 do m[i] = {} for j = 1, 3 do m[i][j] = i * j end end
print(m[2][3], #m, #m[1])
--- table.insert
local t = {} table.insert(t, "a") table.insert(t, "c") table.insert(t, 2, "b") table.insert(t, 1, "z")
print(table.concat(t)) table.insert(t, 5, "e") table.insert(t, 9, "far") print(t[5], t[9])
print(table.insert(t, 1)) 
--- table.insert before the start
local t = {"a", "b"} table.insert(t, 0, "z") print(t[0], t[1], t[2], t[3])
--- bad inserts
print(pcall(function() table.insert({}) end)) print(pcall(function() table.insert({}, 1, 2, 3) end))
print(pcall(function() table.insert(nil, 1) end)) print(pcall(function() table.insert({}, "x", 1) end))
--- table.remove
local t = {1, 2, 3, 4, 5}
print(table.remove(t), table.remove(t, 1), table.remove(t, 2), #t, unpack(t))
print(table.remove({})) print(table.remove(t, 7)) print(select("#", table.remove({})))
--- a long list as a deque
local t = {} for i = 1, 300 do table.insert(t, 1, i) end
for i = 1, 100 do table.remove(t, 1) table.remove(t) end print(#t, t[1], t[100])
--- table.concat
print(table.concat({}), table.concat({1, 2.5, "x"}, ", "), table.concat({"a", "b", "c"}, "-", 2), table.concat({"a", "b", "c"}, 0, 1, 2))
print(table.concat({"a"}, "-", 3, 2), pcall(function() return table.concat({1, {}}) end))
print(pcall(function() return table.concat({1}, "", 1, 2) end))
--- old table functions
print(table.getn{1, 2}, table.maxn{1, [7.5] = 1, x = 1}, table.maxn{}, pcall(table.setn, {}, 1))
table.foreachi({"a", "b"}, print) table.foreach({x = 1}, print)
print(table.foreachi({5, 6, 7}, function(i, v) if v == 6 then return i end end))
--- sorting numbers and strings
local t = {5, 2, 8, 1, 9, 3, 3} table.sort(t) print(unpack(t))
t = {"pear", "Apple", "fig", "", "figs"} table.sort(t) print(unpack(t))
t = {} table.sort(t) t = {2, 1} table.sort(t, nil) print(unpack(t))
--- sorting with a comparator
local t = {5, 2, 8, 1} table.sort(t, function(a, b) return a > b end) print(unpack(t))
--- ties land where lua5.1 puts them
local t, seed, calls = {}, 1, 0
for i = 1, 60 do seed = seed * 75 % 65537 t[i] = {key = seed % 5, id = i} end
table.sort(t, function(a, b) calls = calls + 1 return a.key < b.key end)
for _, it in ipairs(t) do io.write(it.id, " ") end print(calls)
--- sorting a long list
local t, seed = {}, 7
for i = 3000, 1, -1 do seed = seed * 75 % 65537 t[i] = seed end
table.sort(t) for i = 2, #t do assert(t[i - 1] <= t[i]) end print(t[1], t[1500], t[3000])
--- sorting with __lt
local mt = {__lt = function(a, b) return a.n < b.n end}
local t = {} for i, n in ipairs{3, 1, 4, 1, 5} do t[i] = setmetatable({n = n}, mt) end
table.sort(t) for _, it in ipairs(t) do io.write(it.n) end
--- bad sorts
print(pcall(function() table.sort({1, "a", 2}) end))
print(pcall(function() table.sort({1, 2, 3, 4, 5}, function() return true end) end))
print(pcall(function() table.sort({1, 1, 1, 1, 1}, function(a, b) return a <= b end) end))
print(pcall(function() table.sort({1, 2}, 3) end))
print(pcall(function() table.sort({1, 2}, function() error("mine") end) end))
--- raw access
local t = setmetatable({}, {__index = function() return 1 end, __newindex = error, __eq = function() return true end})
print(t.x, rawget(t, "x"), rawset(t, "x", 2) == t, t.x, rawequal(t, t), rawequal(t, setmetatable({}, getmetatable(t))))
print(pcall(rawset, t, nil, 1))
