local size = 1000000
local paths = {"/api/orders.json", "/api/users/17", "/static/logo.png", "/api/cart.json"}
local has_suffix, trim_prefix, total = has_suffix, trim_prefix, 0
for i = 0, size - 1 do
  if has_suffix(trim_prefix(paths[i % 4 + 1], "/api"), ".json") then total = total + 1 end
end
print(total)
