local size = 60000
local names = {"speed", "current", "voltage", "temperature"}
local function format_line(i)
  local fields = {}
  for k, name in ipairs(names) do fields[k] = name .. "=" .. (i * #name % 1000) end
  return table.concat(fields, ",")
end
local function weigh(field)
  local at = field:find("=", 1, true)
  local key = field:sub(1, at - 1):upper()
  if key == "CURRENT" then return tonumber(field:sub(at + 1)) end
  return #key:gsub("E", "ee")
end
local total = 0
for i = 0, size - 1 do
  for field in format_line(i):gmatch("[^,]+") do total = (total + weigh(field)) % 1000003 end
end
print(total)
