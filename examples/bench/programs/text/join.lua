local size = 40000
local units = {"V", "A", "km/h", "degC", "Wh", "rpm"}
local function row(i)
  local cells = {}
  for k, unit in ipairs(units) do cells[k] = (i * 37 % 9973) .. " " .. unit end
  return table.concat(cells, ";")
end
local total = 0
for i = 0, size - 1 do
  local cells, k = {}, #units
  for cell in row(i):gmatch("[^;]+") do cells[k], k = cell, k - 1 end
  for word in table.concat(cells, ", "):gmatch("[^ ]+") do total = (total + #word) % 1000003 end
end
print(total)
