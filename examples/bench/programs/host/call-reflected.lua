-- gopher-lua has no reflection: this calls the same function as call-go.lua.
local size = 2000000
local add, total = add, 0
for _ = 1, size do total = add(total, 3) end
print(total)
