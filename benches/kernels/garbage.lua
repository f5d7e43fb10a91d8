local function tree(depth)
  if depth == 0 then return {} end
  return { left = tree(depth - 1), right = tree(depth - 1) }
end
local function size(node)
  if not node.left then return 1 end
  return 1 + size(node.left) + size(node.right)
end
local kept, sum = tree(14), 0
for _ = 1, n do sum = sum + size(tree(10)) end
print(sum + size(kept))
