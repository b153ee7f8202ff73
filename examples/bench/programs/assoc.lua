local size = 1000000
local settings = {poles = 14, wheel = 254, cells = 12, min_rpm = 300, max_rpm = 9000, max_amps = 60}
local counts = {idle = 0, cruising = 0, too_fast = 0, too_hot = 0}
local function classify(rpm, amps)
  if rpm < settings.min_rpm then return "idle"
  elseif rpm > settings.max_rpm then return "too_fast"
  elseif amps > settings.max_amps then return "too_hot" end
  return "cruising"
end
for i = 0, size - 1 do
  local state = classify(i * 97 % 10000, i * 7 % 80)
  counts[state] = counts[state] + 1
end
print(counts.idle + 2 * counts.cruising + 3 * counts.too_fast + 5 * counts.too_hot)
