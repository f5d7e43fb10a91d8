for i = 1, n do print(i * 7) end
