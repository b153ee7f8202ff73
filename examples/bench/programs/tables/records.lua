local size = 300
local regions = {"north", "south", "east", "west"}
local function make_order(i)
  return {id = i, region = regions[i % 4 + 1], quantity = 1 + i % 7, price = 100 + i * 37 % 900,
          customer = {level = i % 3, years = i % 11}}
end
local function price(order)
  local gross = order.quantity * order.price
  order.discount = order.customer.years > 5 and 10 * order.customer.level or 0
  order.net = gross - order.discount
end
local sums = {north = 0, south = 0, east = 0, west = 0}
for pass = 0, size - 1 do
  local orders = {}
  for i = 0, 999 do orders[i + 1] = make_order(i + pass) end
  for _, order in ipairs(orders) do price(order) end
  for _, order in ipairs(orders) do
    local region = order.region
    sums[region] = (sums[region] + order.net) % 1000003
  end
end
print(sums.north + 2 * sums.south + 3 * sums.east + 5 * sums.west)
