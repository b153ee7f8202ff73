local size = 100
local nodes = 5000
local function id(i) return 7 + 13 * (i % nodes) end
local edges = {}
for i = 0, nodes - 1 do edges[id(i)] = {id(i + 1), id(i * 7), id(i * 31 + 5), id(i * 3 + 11)} end
local function total_distance(start)
  local distance, queue, head, tail, total = {[start] = 0}, {start}, 1, 2, 0
  while head < tail do
    local node = queue[head]
    local d = distance[node] + 1
    head = head + 1
    for _, next in ipairs(edges[node]) do
      if not distance[next] then
        distance[next] = d
        queue[tail] = next
        tail = tail + 1
        total = total + d
      end
    end
  end
  return total
end
local sum = 0
for i = 0, size - 1 do sum = sum + total_distance(id(i * 17)) end
print(sum)
