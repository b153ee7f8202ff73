local size = 250000
local curve = {0, 12, 30, 55, 90, 140, 210, 300, 420, 570, 760, 1000}
local function segment(x)
  if x < 0 then return 0 end
  for i = 2, #curve do
    if x < curve[i] then return i - 1 end
  end
  return #curve
end
local function least_factor(n)
  for d = 2, n do
    if d * d > n then return n elseif n % d == 0 then return d end
  end
end
local total = 0
for i = 0, size - 1 do
  total = (total + segment(i * 67 % 1200 - 100) + least_factor(2 + i % 5000)) % 1000003
end
print(total)
