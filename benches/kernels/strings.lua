local words = {}
for i = 1, n do words[i] = string.format("%s%d", ("ab"):rep(i % 4 + 1), i % 1000) end
local text = table.concat(words, " ")
local counts, distinct, sum = {}, 0, 0
for word in text:gmatch("%w+") do
  local key = word:upper() .. "!"
  if not counts[key] then distinct = distinct + 1 end
  counts[key] = (counts[key] or 0) + 1
  sum = sum + key:byte(-2) + #key:sub(2, -2)
end
local replaced, changes = text:gsub("ba", "-")
print(distinct)
print(sum + #replaced + changes)
