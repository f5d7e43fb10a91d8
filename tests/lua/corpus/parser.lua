--- a recursive-descent parser and its interpreter
local keywords = {}
for word in ("if else while func return print"):gmatch("%a+") do keywords[word] = true end

local function lex(program)
  return coroutine.wrap(function()
    local line = 0
    for text in (program .. "\n"):gmatch("(.-)\n") do
      line, text = line + 1, text:gsub("#.*", "")
      local at = text:find("%S")
      while at do
        local word, number = text:match("^[%a_][%w_]*", at), text:match("^%d+", at)
        local lexeme = word or number or text:match("^[=!<>]=", at) or text:sub(at, at)
        coroutine.yield(lexeme, number and "number" or word and not keywords[word] and "name" or lexeme, line)
        at = text:find("%S", at + #lexeme)
      end
    end
    while true do coroutine.yield("the end", "end", line) end
  end)
end

local levels = {{"==", "!=", "<", "<=", ">", ">="}, {"+", "-"}, {"*", "/", "%"}}

local function parse(program)
  local next_lexeme = lex(program)
  local text, kind, line = next_lexeme()
  local function accept(...)
    for _, wanted in ipairs{...} do
      if kind == wanted then
        local matched = text
        text, kind, line = next_lexeme()
        return matched
      end
    end
  end
  local function expect(wanted)
    return accept(wanted) or error(string.format("line %d: expected %s, found %q", line, wanted, text), 0)
  end
  local function list(item, tree)
    if accept(")") then return tree end
    repeat table.insert(tree, (item())) until not accept(",")
    expect(")")
    return tree
  end

  local expression, block
  local function factor()
    if accept("-") then return {"-", 0, factor()} end
    if kind == "number" then return tonumber(accept(kind)) end
    if accept("(") then return expression(), expect(")") and nil end
    local name = expect("name")
    return accept("(") and list(expression, {"call", name}) or name
  end
  function expression(level)
    level = level or 1
    if not levels[level] then return (factor()) end
    local tree = expression(level + 1)
    for operator in function() return accept(unpack(levels[level])) end do
      tree = {operator, tree, expression(level + 1)}
    end
    return tree
  end
  local function statement()
    local keyword = accept("if", "while", "func", "return", "print")
    if keyword == "if" then return {keyword, expression(), block(), accept("else") and block()} end
    if keyword == "while" then return {keyword, expression(), block()} end
    if keyword == "func" then
      return {keyword, expect("name"), expect("(") and list(function() return expect("name") end, {}), block()}
    end
    return keyword and {keyword, expression()} or {"set", expect("name"), expect("=") and expression()}
  end
  local function statements(closer)
    local tree = {"do"}
    while not accept(closer) do tree[#tree + 1] = statement() end
    return tree
  end
  function block() return expect("{") and statements("}") end
  return statements("end")
end

local function show(tree)
  if type(tree) ~= "table" then return tostring(tree) end
  local parts = {}
  for i, child in ipairs(tree) do parts[i] = show(child) end
  return "(" .. table.concat(parts, " ") .. ")"
end

local rules = {}
local function eval(tree, env)
  if type(tree) == "table" then return rules[tree[1]](env, unpack(tree, 2)) end
  return tonumber(tree) or env[tree] or error(tree .. " is not set", 0)
end
for _, operators in ipairs(levels) do
  for _, operator in ipairs(operators) do
    local apply = assert(loadstring("local a, b = ... return a " .. operator:gsub("!", "~") .. " b"))
    rules[operator] = function(env, a, b)
      local result = apply(eval(a, env), eval(b, env))
      return result == true and 1 or result and math.floor(result) or 0
    end
  end
end
rules["do"] = function(env, ...)
  for _, statement in ipairs{...} do
    local result = eval(statement, env)
    if result then return result end
  end
end
rules["if"] = function(env, test, yes, no) return eval(eval(test, env) ~= 0 and yes or no or {"do"}, env) end
rules["while"] = function(env, test, body)
  local result
  while not result and eval(test, env) ~= 0 do result = eval(body, env) end
  return result
end
rules["return"] = function(env, value) return eval(value, env) end
function rules.set(env, name, value) env[name] = eval(value, env) end
function rules.print(env, value) io.write(eval(value, env), " ") end
function rules.func(env, name, parameters, body) env[name] = {parameters = parameters, body = body, env = env} end
function rules.call(env, name, ...)
  local callee = eval(name, env)
  local inner = setmetatable({}, {__index = callee.env})
  for i, parameter in ipairs(callee.parameters) do inner[parameter] = eval(select(i, ...), env) end
  return eval(callee.body, inner) or 0
end

local tree = parse [[
  func fib(n) { if n < 2 { return n } else { return fib(n - 1) + fib(n - 2) } }
  func is_prime(n) {  # by trial division
    d = 2
    while d * d <= n { if n % d == 0 { return 0 } d = d + 1 }
    return 1
  }
  i = 2
  while i != 11 { if is_prime(fib(i)) { print fib(i) } i = i + 1 }
  print -(1 + 2) * 7 / 2
]]
print(show(tree))
eval(tree, {})
print()
for _, bad in ipairs{"x = (1", "if 1 {\n\n", "x = 1 +\n* 2", "print y", "x = 1 print x(2)"} do
  print(pcall(function() eval(parse(bad), {}) end))
end
