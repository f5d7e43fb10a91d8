--- values in and out
local co = coroutine.create(function(a, b) local c, d = coroutine.yield(a + b) print(c, d) return "end", coroutine.yield() end)
print(coroutine.resume(co, 1, 2)) print(coroutine.resume(co, "c")) print(coroutine.resume(co, nil, 5)) print(coroutine.resume(co))
--- status
local outer
outer = coroutine.create(function()
  print(coroutine.status(outer), coroutine.running() == outer)
  coroutine.wrap(function() print(coroutine.status(outer), coroutine.resume(outer)) end)()
  print(coroutine.resume(outer)) coroutine.yield()
end)
print(coroutine.status(outer), coroutine.running()) coroutine.resume(outer) print(coroutine.status(outer))
coroutine.resume(outer) print(coroutine.status(outer))
--- a generator
for i, square in coroutine.wrap(function() for i = 1, 3 do coroutine.yield(i, i * i) end end) do print(i, square) end
--- yielding from deep calls
local function walk(tree) if tree then walk(tree.left) coroutine.yield(tree[1]) walk(tree.right) end end
for v in coroutine.wrap(function() walk{2, left = {1}, right = {4, left = {3}}} end) do io.write(v) end
--- permutations
local function permute(t, n)
  if n == 0 then return coroutine.yield(t) end
  for i = 1, n do t[n], t[i] = t[i], t[n] permute(t, n - 1) t[n], t[i] = t[i], t[n] end
end
for p in coroutine.wrap(function() permute({1, 2, 3}, 3) end) do io.write(table.concat(p), " ") end
--- a pipeline
local function numbers() return coroutine.wrap(function() for i = 2, 60 do coroutine.yield(i) end end) end
local function without(p, source) return coroutine.wrap(function() for n in source do if n % p ~= 0 then coroutine.yield(n) end end end) end
local source = numbers()
while true do local p = source() if not p then break end io.write(p, " ") source = without(p, source) end
--- a scheduler
local queue = {}
for _, name in ipairs{"a", "b", "c"} do
  queue[#queue + 1] = coroutine.create(function() for i = 1, name:byte() - 96 do io.write(name, i, " ") coroutine.yield() end end)
end
while #queue > 0 do local co = table.remove(queue, 1) coroutine.resume(co) if coroutine.status(co) ~= "dead" then queue[#queue + 1] = co end end
--- an error kills a coroutine
local co = coroutine.create(function() local x x.y = 1 end)
print(coroutine.resume(co)) print(coroutine.status(co), coroutine.resume(co))
print(type(select(2, coroutine.resume(coroutine.create(function() error({}) end)))))
--- wrap passes errors on
local f = coroutine.wrap(function() error("inside") end)
print(pcall(function() f() end)) print(pcall(function() f() end)) print(pcall(coroutine.wrap(function() error(true) end)))
coroutine.wrap(function() coroutine.wrap(function()
  error("deep")
end)() end)()
--- pcall inside a coroutine
local f = coroutine.wrap(function() coroutine.yield(pcall(error, "caught")) return "after" end) print(f()) print(f())
--- resuming inside pcall and callbacks
local f = coroutine.wrap(function() for i = 1, 9 do coroutine.yield(i) end end)
print(pcall(f)) print(("abc"):gsub(".", f)) print(setmetatable({}, {__index = f}).x)
--- no yield across pcall
print(coroutine.resume(coroutine.create(function() return pcall(function() coroutine.yield(1) end) end)))
--- no yield across a metamethod, a callback or an iterator
local function try(f) print(coroutine.resume(coroutine.create(f))) end
try(function() return setmetatable({}, {__index = function() coroutine.yield() end}).x end)
try(function() table.sort({1, 2}, function() coroutine.yield() end) end)
try(function() for x in function() coroutine.yield() end do end end)
try(function() for x in coroutine.yield do end end)
try(function() setmetatable({}, {__call = function() coroutine.yield("allowed") end})() end)
--- no yield from the main program
coroutine.yield()
--- bad arguments
print(pcall(function() coroutine.create(1) end)) print(pcall(function() coroutine.wrap(print) end))
print(pcall(function() coroutine.resume({}) end)) print(pcall(function() coroutine.status() end))
--- variables shared with a suspended coroutine
local get
local co = coroutine.wrap(function() local n = 1 get = function() n = n + 1 return n end coroutine.yield() print(n) end)
co() get() co() co = nil collectgarbage() print(get())
--- many values
local t = {} for i = 1, 600 do t[i] = i end
local echo = coroutine.wrap(function(...) return select("#", coroutine.yield(...)) end)
print(select("#", echo(unpack(t))), echo(unpack(t, 2)))
--- many coroutines
local all, sum = {}, 0
for i = 1, 200 do all[i] = coroutine.wrap(function() while true do coroutine.yield(i) end end) end
for round = 1, 2 do for _, f in ipairs(all) do sum = sum + f() end end print(sum)
--- the traceback of a coroutine
local function inner() coroutine.yield() error("x") end
local co = coroutine.create(function() inner() end)
print(debug.traceback(co)) coroutine.resume(co) print(debug.traceback(co, "waiting")) coroutine.resume(co) print(debug.traceback(co, "dead", 1))
