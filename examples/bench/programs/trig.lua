local size = 800000
local sin, cos, sqrt, floor = math.sin, math.cos, math.sqrt, math.floor
local function turned_length(x, y, degrees)
  local angle = degrees * 3.14159265 / 180
  local s, c = sin(angle), cos(angle)
  local u, v = x * c - y * s, x * s + y * c
  return sqrt(u * u + v * v)
end
local total = 0
for i = 0, size - 1 do total = total + floor(turned_length(i % 41, i % 29, i % 360) + 0.5) end
print(total)
