-- Lua 5.1 has no operators for bits, so the host supplies bit32.
local size = 1500
local bxor, rshift = bit32.bxor, bit32.rshift
local table = {}
for n = 0, 255 do
  local c = n
  for _ = 1, 8 do c = c % 2 == 1 and bxor(rshift(c, 1), 0xEDB88320) or rshift(c, 1) end
  table[n + 1] = c
end
local function crc32(data)
  local c = 0xFFFFFFFF
  for i = 1, #data do c = bxor(rshift(c, 8), table[bxor(c, data[i]) % 256 + 1]) end
  return 0xFFFFFFFF - c
end
local data, sum = {}, 0
for i = 1, 1024 do data[i] = 0 end
for pass = 0, size - 1 do
  sum = crc32(data) % 1000003
  data[pass % 1024 + 1] = sum % 256
end
print(sum)
