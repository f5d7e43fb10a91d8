-- A tiny lexer: patterns and an iterator cut a program into lexemes

keywords = {["if"] = true, ["else"] = true, ["while"] = true, print = true}

-- The first rule that matches wins. A rule with no category is skipped.
rules = {
  {pattern = "^%s+"},
  {pattern = "^#[^\n]*"},
  {pattern = "^[%a_][%w_]*", category = "Identifier"},
  {pattern = "^%d+", category = "NumericLiteral"},
  {pattern = '^"[^"]*"', category = "StringLiteral"},
  {pattern = "^[=!<>]=", category = "Operator"},
  {pattern = "^[-+*/=<>]", category = "Operator"},
  {pattern = "^[(){};,]", category = "Punctuation"},
  {pattern = "^.", category = "Malformed"},
}

function match_at(program, position)
  for _, rule in ipairs(rules) do
    local text = program:match(rule.pattern, position)
    if text then
      return text, keywords[text] and "Keyword" or rule.category
    end
  end
end

function lex(program)
  local position = 1
  return function()
    while position <= #program do
      local text, category = match_at(program, position)
      position = position + #text
      if category then
        return text, category
      end
    end
  end
end

for text, category in lex('while (n <= 10) { print("n is", n); } $ # done') do
  print(string.format("%-8s %s", text, category))
end
