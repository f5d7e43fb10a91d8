-- A plain tree-walker for Fulmar, in Lua 5.4, of the kind that CS 331 has students write.
-- It leaves out what no kernel needs: input, random numbers, and numbers past 64 bits.

local PROGRAM, PRINT_STMT, PRINTLN_STMT, RETURN_STMT, ASSN_STMT, FUNC_CALL, FUNC_DEF, IF_STMT,
  WHILE_LOOP, STRLIT_OUT, CHR_CALL, BIN_OP, UN_OP, NUMLIT_VAL, READNUM_CALL, RND_CALL, SIMPLE_VAR,
  ARRAY_VAR = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18

local function toInteger(number)
  if number >= 0 then return math.floor(number) end
  return math.ceil(number)
end

local function fromText(text)
  local number = tonumber(text)
  return number and toInteger(number) or 0
end

local function fromTruth(truth)
  return truth and 1 or 0
end

local function interp(ast, state, output)
  local runProgram, runStatement, evaluate

  local function call(name)
    if state.f[name] then runProgram(state.f[name]) end
  end

  local function operate(operator, left, right)
    if operator == "+" then return left + right
    elseif operator == "-" then return left - right
    elseif operator == "*" then return left * right
    elseif operator == "/" then return right == 0 and 0 or toInteger(left / right)
    elseif operator == "%" then return right == 0 and 0 or left % right
    elseif operator == "==" then return fromTruth(left == right)
    elseif operator == "!=" then return fromTruth(left ~= right)
    elseif operator == "<" then return fromTruth(left < right)
    elseif operator == "<=" then return fromTruth(left <= right)
    elseif operator == ">" then return fromTruth(left > right)
    elseif operator == ">=" then return fromTruth(left >= right)
    elseif operator == "&&" then return fromTruth(left ~= 0 and right ~= 0)
    else return fromTruth(left ~= 0 or right ~= 0)
    end
  end

  function evaluate(node)
    if node[1] == NUMLIT_VAL then
      return fromText(node[2])
    elseif node[1] == SIMPLE_VAR then
      return state.v[node[2]] or 0
    elseif node[1] == ARRAY_VAR then
      local index = evaluate(node[3])
      return state.a[node[2]] and state.a[node[2]][index] or 0
    elseif node[1] == FUNC_CALL then
      call(node[2])
      return state.v["return"] or 0
    elseif node[1][1] == BIN_OP then
      return operate(node[1][2], evaluate(node[2]), evaluate(node[3]))
    end
    local operand = evaluate(node[2])
    if node[1][2] == "-" then return -operand end
    if node[1][2] == "!" then return fromTruth(operand == 0) end
    return operand
  end

  local function write(node)
    if node[1] == STRLIT_OUT then
      output(node[2]:sub(2, -2))
    elseif node[1] == CHR_CALL then
      local code = evaluate(node[2])
      output(string.char(code >= 0 and code <= 255 and code or 0))
    else
      output(tostring(evaluate(node)))
    end
  end

  function runStatement(node)
    if node[1] == PRINT_STMT or node[1] == PRINTLN_STMT then
      for i = 2, #node do write(node[i]) end
      if node[1] == PRINTLN_STMT then output("\n") end
    elseif node[1] == RETURN_STMT then
      state.v["return"] = evaluate(node[2])
    elseif node[1] == ASSN_STMT then
      local name = node[2][2]
      if node[2][1] == SIMPLE_VAR then
        state.v[name] = evaluate(node[3])
      else
        local index = evaluate(node[2][3])
        local value = evaluate(node[3])
        state.a[name] = state.a[name] or {}
        state.a[name][index] = value
      end
    elseif node[1] == FUNC_CALL then
      call(node[2])
    elseif node[1] == FUNC_DEF then
      state.f[node[2]] = node[3]
    elseif node[1] == IF_STMT then
      for i = 2, #node, 2 do
        if i == #node then return runProgram(node[i]) end
        if evaluate(node[i]) ~= 0 then return runProgram(node[i + 1]) end
      end
    elseif node[1] == WHILE_LOOP then
      while evaluate(node[2]) ~= 0 do runProgram(node[3]) end
    end
  end

  function runProgram(node)
    for i = 2, #node do runStatement(node[i]) end
  end

  runProgram(ast)
end

-- The benchmark appends a call of this, with a kernel's tree.
local function outputOf(ast)
  local pieces = {}
  interp(ast, { f = {}, v = {}, a = {} }, function(text) pieces[#pieces + 1] = text end)
  return table.concat(pieces)
end
