local size = 1500
function range(n) local t = {} for i = 1, n do t[i] = i - 1 end return t end
function map(f, xs) local t = {} for i = 1, #xs do t[i] = f(xs[i]) end return t end
function filter(f, xs)
  local t, n = {}, 0
  for i = 1, #xs do if f(xs[i]) then n = n + 1; t[n] = xs[i] end end
  return t
end
function foldl(f, acc, xs) for i = 1, #xs do acc = f(acc, xs[i]) end return acc end
function add(a, b) return a + b end
function pass(k)
  return foldl(add, 0, filter(function(x) return x % 3 == 0 end, map(function(x) return x + k end, range(1000))))
end
total = 0
for k = 0, size - 1 do total = (total + pass(k)) % 1000003 end
print(total)
