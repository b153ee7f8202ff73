local size = 100000
local add, times, total = add, times, 0
for k = 0, size - 1 do
  times(10, function(i) total = add(total, i * k) % 1000003 end)
end
print(total)
