-- gopher-lua has one kind of Go function: this calls the same as call-go.lua.
local size = 2000000
local add, total = add, 0
for _ = 1, size do total = add(total, 3) end
print(total)
