local size = 600
function grow(depth)
  if depth == 0 then return {"num", 3}
  elseif depth % 2 == 0 then return {"add", grow(depth - 1), grow(depth - 1)} end
  return {"mul", grow(depth - 1), grow(depth - 1)}
end
function value(e)
  local tag = e[1]
  if tag == "num" then return e[2]
  elseif tag == "add" then return (value(e[2]) + value(e[3])) % 1009 end
  return (value(e[2]) * value(e[3])) % 1009
end
total = 0
for i = 1, size do total = total + value(grow(10)) end
print(total)
