-- Guessing game: input, random numbers and a loop that ends with break

secret = math.random(100)
tries = 0
print("I am thinking of a number from 1 to 100.")

while true do
  io.write("Your guess: ")
  local line = io.read()
  if line == nil then
    print("\nIt was " .. secret .. ".")
    break
  end
  local guess = tonumber(line)
  tries = tries + 1
  if guess == nil then
    print("That is not a number.")
  elseif guess < secret then
    print("Too low.")
  elseif guess > secret then
    print("Too high.")
  else
    print("Right! Tries: " .. tries)
    break
  end
end
