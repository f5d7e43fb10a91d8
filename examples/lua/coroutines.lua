-- Coroutines: functions that stop half way and go on later

-- A generator: each yield hands one value to the for loop.
function collatz(n)
  return coroutine.wrap(function()
    while n ~= 1 do
      coroutine.yield(n)
      n = n % 2 == 0 and n / 2 or 3 * n + 1
    end
    coroutine.yield(1)
  end)
end

for n in collatz(6) do
  io.write(n, " ")
end
print()

-- Values travel both ways: resume sends one in, and yield sends one back.
averager = coroutine.create(function(number)
  local sum, count = 0, 0
  while number do
    sum, count = sum + number, count + 1
    number = coroutine.yield(sum / count)
  end
end)

for _, number in ipairs({10, 20, 60}) do
  local _, average = coroutine.resume(averager, number)
  print("after " .. number .. " the average is " .. average)
end
coroutine.resume(averager, nil)
print("the averager is " .. coroutine.status(averager))
