--- a class library
local Object = {name = "Object", methods = {}}
local inherited_events = {"__add", "__eq", "__lt", "__le", "__tostring", "__concat", "__call"}

local function class(name, parent, ...)
  parent = parent or Object
  local methods = setmetatable({}, {__index = parent.methods})
  local new = {name = name, parent = parent, methods = methods}
  for _, event in ipairs(inherited_events) do methods[event] = parent.methods[event] end
  for i = 1, select("#", ...) do
    for key, method in pairs((select(i, ...))) do methods[key] = method end
  end
  methods.class = new
  function methods.__index(object, key)
    local getter = methods["get_" .. key]
    if getter then return getter(object) end
    return methods[key]
  end
  return setmetatable(new, {
    __index = methods,
    __newindex = methods,
    __tostring = function() return "class " .. name end,
    __call = function(_, ...)
      local object = setmetatable({}, methods)
      object:init(...)
      return object
    end,
  })
end

function Object.methods:init() end
function Object.methods:__tostring() return "a " .. self.class.name end
function Object.methods:is_a(wanted)
  local current = self.class
  while current and current ~= wanted do current = rawget(current, "parent") end
  return current ~= nil
end

local Observable = {}
function Observable:on(event, listener)
  self.listeners = self.listeners or {}
  self.listeners[event] = self.listeners[event] or {}
  table.insert(self.listeners[event], listener)
  return self
end
function Observable:emit(event, ...)
  for _, listener in ipairs(self.listeners and self.listeners[event] or {}) do listener(self, ...) end
end

local Shape = class("Shape")
function Shape:get_area() error(self.class.name .. " must define its area", 0) end
function Shape.__lt(a, b) return a.area < b.area end
function Shape.__eq(a, b) return a.area == b.area end
function Shape:__tostring() return ("%s of area %.2f"):format(self.class.name, self.area) end
function Shape.__concat(a, b) return tostring(a) .. tostring(b) end

local Rectangle = class("Rectangle", Shape, Observable)
function Rectangle:init(width, height) self.width, self.height = width, height end
function Rectangle:get_area() return self.width * self.height end
function Rectangle:scale(factor)
  local before = self.area
  self.width, self.height = self.width * factor, self.height * factor
  self:emit("resize", before, self.area)
end

local Square = class("Square", Rectangle)
function Square:init(side) Rectangle.init(self, side, side) end

local Circle = class("Circle", Shape)
function Circle:init(radius) self.radius = radius end
function Circle:get_area() return math.pi * self.radius ^ 2 end

local Heap = class("Heap")
function Heap:init(...)
  self.items = {}
  for _, item in ipairs{...} do self:push(item) end
end
function Heap:get_size() return #self.items end
function Heap:push(item)
  local items, i = self.items, self.size + 1
  items[i] = item
  while i > 1 and items[i] < items[math.floor(i / 2)] do
    local up = math.floor(i / 2)
    items[i], items[up], i = items[up], items[i], up
  end
end
function Heap:__call()
  local items, top, i = self.items, self.items[1], 1
  items[1] = items[#items]
  items[#items] = nil
  while true do
    local least = i
    for child = 2 * i, math.min(2 * i + 1, #items) do
      if items[child] < items[least] then least = child end
    end
    if least == i then return top end
    items[i], items[least], i = items[least], items[i], least
  end
end

local square = Square(2):on("resize", function(self, before, after) print(self.class, before, after) end)
square:scale(1.5)
print(square:is_a(Shape), square:is_a(Circle), square == Rectangle(1, 9), square <= Circle(2), Heap())
for shape in Heap(Circle(1), square, Rectangle(2, 0.5), Circle(3), Square(4)) do print("- " .. shape) end
print(pcall(tostring, class("Blob", Shape)()))
print(pcall(function() return Circle(1):scale(2) end))
print(pcall(function() return Circle().area end))
