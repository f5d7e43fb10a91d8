--- a JSON codec
local json = {null = setmetatable({}, {__tostring = function() return "null" end})}

local escapes = {['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t", ["\r"] = "\\r"}
local unescapes = {b = "\b", f = "\f", n = "\n", r = "\r", t = "\t", ['"'] = '"', ["\\"] = "\\", ["/"] = "/"}

local function quote(s)
  return '"' .. s:gsub('[%c"\\]', function(c) return escapes[c] or ("\\u%04x"):format(c:byte()) end) .. '"'
end

local function is_array(t)
  local count = 0
  for _ in pairs(t) do count = count + 1 end
  return count == #t
end

function json.encode(value, indent, depth, open)
  local kind = type(value)
  if value == json.null or kind == "boolean" then return tostring(value) end
  if kind == "string" then return quote(value) end
  if kind == "number" then
    assert(value == value and math.abs(value) ~= math.huge, "cannot encode that number")
    return ("%.14g"):format(value)
  end
  if kind ~= "table" then error("cannot encode a " .. kind) end
  depth, open = depth or 0, open or {}
  if open[value] then error("cannot encode a cycle") end
  open[value] = true
  local parts, brackets = {}, "[]"
  if is_array(value) then
    for i, item in ipairs(value) do parts[i] = json.encode(item, indent, depth + 1, open) end
  else
    brackets = "{}"
    for key, item in pairs(value) do
      table.insert(parts, quote(key) .. (indent and ": " or ":") .. json.encode(item, indent, depth + 1, open))
    end
    table.sort(parts)
  end
  open[value] = nil
  local inner = indent and #parts > 0 and "\n" .. indent:rep(depth + 1) or ""
  local outer = inner ~= "" and "\n" .. indent:rep(depth) or ""
  return brackets:sub(1, 1) .. inner .. table.concat(parts, "," .. inner) .. outer .. brackets:sub(2)
end

local function utf8(code)
  if code < 0x80 then return string.char(code) end
  if code < 0x800 then return string.char(0xC0 + math.floor(code / 64), 0x80 + code % 64) end
  return string.char(0xE0 + math.floor(code / 4096), 0x80 + math.floor(code / 64) % 64, 0x80 + code % 64)
end

function json.decode(text)
  local at = 1
  local function fail(problem) error({problem = problem, at = at}) end
  local function take(pattern)
    local found, after = text:match("^%s*(" .. pattern .. ")()", at)
    at = after or at
    return found
  end

  local function read_string()
    local pieces = {}
    while true do
      local plain, mark, after = text:match('^([^"\\]*)(["\\])()', at)
      if not plain then fail("unfinished string") end
      pieces[#pieces + 1], at = plain, after
      if mark == '"' then return table.concat(pieces) end
      local hex = text:match("^u(%x%x%x%x)", at)
      pieces[#pieces + 1] = hex and utf8(tonumber(hex, 16)) or unescapes[text:sub(at, at)] or fail("bad escape")
      at = at + (hex and 5 or 1)
    end
  end

  local function read_list(closer, read_item)
    local result = {}
    if take(closer) then return result end
    repeat read_item(result) until not take(",")
    return take(closer) and result or fail("expected " .. closer:sub(-1))
  end

  local function read()
    if take('"') then return read_string() end
    if take("%[") then return read_list("%]", function(t) t[#t + 1] = read() end) end
    if take("{") then
      return read_list("}", function(t)
        local key = take('"') and read_string() or fail("expected a key")
        if not take(":") then fail("expected :") end
        t[key] = read()
      end)
    end
    if take("true") then return true elseif take("false") then return false end
    return take("null") and json.null or tonumber(take("-?%d[%d.eE+-]*")) or fail("expected a value")
  end

  local value = read()
  if take("%S") then fail("text after the value") end
  return value
end

local course = json.decode [=[
  {"name": "Programming Languages", "number": 331, "credits": 3.0, "open": true, "room": null,
   "topics": ["lexing", "parsing", {"deep": [[], [1e3, -0.25, false] ]}],
   "note": "caf\u00e9 \u2603 \"quoted\"\n\u0001"}
]=]
print(json.encode(course, "  "))
print(course.topics[3].deep[2][1], course.room, json.encode(json.decode(json.encode(course))) == json.encode(course))
for _, bad in ipairs{"[1, 2", '{"a" 1}', "{1: 2}", '"open', '"\\x"', "nope", "1 2"} do
  local _, e = pcall(json.decode, bad)
  print(bad, e.problem, e.at)
end
course.topics[4] = course
print(pcall(json.encode, course))
print(pcall(json.encode, {print}))
print(pcall(json.encode, 1 / 0))
