-- Closures: functions that remember the variables around them

function make_counter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end

-- Each call of make_counter makes a new count.
ones, tens = make_counter(1), make_counter(10)
print(ones(), ones(), tens(), ones(), tens())

-- Here the remembered variable is a table of earlier answers.
function memoize(f)
  local known = {}
  return function(n)
    if known[n] == nil then
      known[n] = f(n)
    end
    return known[n]
  end
end

fibonacci = memoize(function(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end)

print("fibonacci(60) is " .. fibonacci(60))
