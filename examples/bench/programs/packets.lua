-- Lua 5.1 has no string.pack.
local size = 500000
local char, byte, floor = string.char, string.byte, math.floor
local function pack(id, rpm, current, voltage)
  current = current % 65536
  return char(id, floor(rpm / 16777216), floor(rpm / 65536) % 256, floor(rpm / 256) % 256, rpm % 256,
    floor(current / 256), current % 256, voltage % 256, floor(voltage / 256))
end
local function unpack(frame)
  local id, r3, r2, r1, r0, c1, c0, v0, v1 = byte(frame, 1, 9)
  local current = c1 * 256 + c0
  if current >= 32768 then current = current - 65536 end
  return id + ((r3 * 256 + r2) * 256 + r1) * 256 + r0 + current + v1 * 256 + v0
end
local total = 0
for i = 0, size - 1 do
  total = (total + unpack(pack(i % 256, 1000 + i * 37, i % 2000 - 1000, i % 60000))) % 1000003
end
print(total)
