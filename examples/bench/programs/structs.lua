local size = 500
local function measure(pass)
  local cells = {}
  for id = 0, 199 do cells[id + 1] = {id = id, millivolts = 3000 + (id + pass) * 7919 % 1201, ohms = id % 9} end
  return cells
end
local function rank(cells)
  for _, c in ipairs(cells) do c.millivolts = c.millivolts - 3 * c.ohms end
  table.sort(cells, function(a, b)
    if a.millivolts == b.millivolts then return a.id < b.id end
    return a.millivolts < b.millivolts
  end)
  return cells
end
local total = 0
for pass = 0, size - 1 do
  for _, c in ipairs(rank(measure(pass))) do total = (total * 3 + c.id) % 1000003 end
end
print(total)
