-- Metatables: a class with methods and operators of its own

Vector = {}
Vector.__index = Vector -- what a vector lacks is looked up here

function Vector.new(x, y)
  return setmetatable({x = x, y = y}, Vector)
end

function Vector:length()
  return math.sqrt(self.x ^ 2 + self.y ^ 2)
end

function Vector.__add(a, b)
  return Vector.new(a.x + b.x, a.y + b.y)
end

function Vector.__eq(a, b)
  return a.x == b.x and a.y == b.y
end

function Vector.__tostring(v)
  return "(" .. v.x .. ", " .. v.y .. ")"
end

sum = Vector.new(1, 1) + Vector.new(2, 3)
print(sum, sum:length(), sum == Vector.new(3, 4))

-- __index can be a function too: this table makes up its items.
squares = setmetatable({}, {__index = function(_, n) return n * n end})
print(squares[12])
