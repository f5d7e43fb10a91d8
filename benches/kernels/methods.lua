local Account = {}
Account.__index = Account
function Account:deposit(amount) self.balance = self.balance + amount end
function Account:total() return self.balance end

local Savings = setmetatable({}, Account)
Savings.__index = Savings
function Savings:total() return self.balance + self.bonus end

local plain = setmetatable({ balance = 0 }, Account)
local savings = setmetatable({ balance = 0, bonus = 5 }, Savings)
local sum = 0
for i = 1, n do
  plain:deposit(1)
  savings:deposit(2)
  sum = (sum + plain:total() + savings:total()) % 1000003
end
print(sum)
