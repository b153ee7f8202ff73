local size = 2000000
local transfer, a, b, balance = transfer, open_account(), open_account(), 0
for _ = 1, size do balance = transfer(a, b, 3) end
print(balance)
