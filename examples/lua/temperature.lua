-- Temperature table: a counting loop and string.format

function to_celsius(fahrenheit)
  return (fahrenheit - 32) * 5 / 9
end

print("Fahrenheit  Celsius")
for fahrenheit = -40, 100, 20 do
  print(string.format("%10d  %7.1f", fahrenheit, to_celsius(fahrenheit)))
end
