-- Lua has no macros, so these are written out.
local size = 2000000
local function count_presses(samples)
  local level, held, presses = 0, false, 0
  for i = 0, samples - 1 do
    level = level + (i * 7 % 11 < i % 16 and 1 or -2)
    if level < 0 then level = 0 elseif level > 4 then level = 4 end
    if not held and level == 4 then held = true; presses = presses + 1 end
    if level == 0 then held = false end
  end
  return presses
end
print(count_presses(size))
