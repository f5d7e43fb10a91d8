--- print
print() print(nil) print(1, "two", true, nil) print("")
--- io.write
io.write("a", 1, 2.5, "\n") io.write() print(io.write(""), io.stdout:write("b\n"), io.flush(), io.stdout:flush(), io.stdout:setvbuf("no"))
--- io.write takes only text
io.write("before ", nil)
--- a long write
local s = ("0123456789"):rep(10) for i = 1, 3 do io.write(s, "\n") end
--- reading lines
print(io.read()) -- stdin: first line
print(io.read("*l")) -- stdin:
print(io.stdin:read("*line")) -- stdin:   spaces
print(io.read()) print(io.read())
--- reading numbers
print(io.read("*n", "*n")) -- stdin: 12 -3.5e1
print(io.read("*number")) -- stdin:
print(io.read()) -- stdin:   0x1F rest
print(io.read("*n", "*l")) print(io.read()) -- stdin: words
print(io.read("*n"))
--- a number leaves its line end
print(io.read("*n")) -- stdin: 7
print(io.read(), io.read()) -- stdin: next
--- reading everything
print(io.read(2)) -- stdin: one
print(io.read("*a")) -- stdin: two
print(io.read("*all"), io.read(0), io.read(1))
--- reading bytes
print(io.read(0), io.read(1, 4)) -- stdin: abc
print(io.read(100)) -- stdin: def
--- io.lines
for line in io.lines() do print(#line, line) end -- stdin: a
-- stdin: bc
--- lines of a stream
for line in io.stdin:lines() do print(line) break end -- stdin: a
print(io.read()) -- stdin: b
--- bad formats for read
print(pcall(function() io.read("l") end)) print(pcall(function() io.read("*x") end))
--- streams
print(io.type(io.stdin), io.type(io.stderr), io.type(1), io.input() == io.stdin, io.output() == io.stdout, io.output(io.stdout) == io.stdout)
print(io.stdin:write("x")) print(io.close()) print(io.stdout:close()) print(pcall(function() io.stdout.write("x") end))
--- os.exit
io.write("bye") pcall(os.exit, 0) print("never")
--- clocks
print(type(os.time()), type(os.clock()), type(os.date()), os.difftime(10, 4), os.date("*t").year >= 1970)
--- os.time of a date
print(os.time{year = 2000, month = 1, day = 1, hour = 0}, os.time{year = 2024, month = 2, day = 29}, os.time{year = 2023, month = 14, day = -3, min = 70, sec = "5"})
print(pcall(function() return os.time{year = 2000} end))
--- os.date
for _, t in ipairs{0, 951782400, 1709210096, 1735689599, 4102444800, -86401} do
  print(os.date("%c|%x %X|%a %A %b %B|%d %e %H %I %j %m %M %p %S %U %w %W %y %Y %%|%D %F %T %R %u %C %z", t))
end
print(os.date("!%H:%M", 3660), os.date("100%", 0), os.date("", 0))
--- os.date as a table
local d = os.date("!*t", 1709210096) print(d.year, d.month, d.day, d.hour, d.min, d.sec, d.wday, d.yday, d.isdst, os.time(d))
