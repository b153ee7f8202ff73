local size = 40
function count_primes(n)
  local marks, found = {}, 0
  for i = 1, n do marks[i] = 0 end
  for i = 2, n - 1 do
    if marks[i] == 0 then
      found = found + 1
      local j = i * 2
      while j < n do marks[j] = 1; j = j + i end
    end
  end
  return found
end
total = 0
for pass = 1, size do total = total + count_primes(50000) end
print(total)
