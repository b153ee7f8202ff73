local size = 400000
function counter(by) local n = 0; return function() n = n + by; return n end end
function run(by) local next = counter(by); for i = 1, 9 do next() end return next() end
total = 0
for i = 0, size - 1 do total = (total + run(i % 7)) % 1000003 end
print(total)
