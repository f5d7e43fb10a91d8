-- Insertion sort: play it in the debugger, and watch the numbers move

numbers = {}
for i = 1, 20 do
  numbers[i] = math.random(99)
end
print("before: " .. table.concat(numbers, " "))

function insertion_sort(list)
  for i = 2, #list do
    local j = i
    while j > 1 and list[j - 1] > list[j] do
      list[j - 1], list[j] = list[j], list[j - 1]
      j = j - 1
    end
  end
end

insertion_sort(numbers)
print("after:  " .. table.concat(numbers, " "))
