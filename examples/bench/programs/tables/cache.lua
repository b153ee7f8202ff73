local size = 1000000
local capacity = 500
local function run(n)
  local cache, order, oldest, state, total = {}, {}, 1, 1, 0
  for i = 0, n - 1 do
    state = (state * 75 + 74) % 65537
    local key = 100000 + 101 * (state % 1200)
    local hit = cache[key]
    if hit then
      total = (total + hit) % 1000003
    else
      if order[oldest] then cache[order[oldest]] = nil end
      order[oldest] = key
      oldest = oldest % capacity + 1
      cache[key] = i % 1000
    end
  end
  for _ in pairs(cache) do total = total + 1 end
  return total
end
print(run(size))
