local size = 600
local stream = ""
for id = 0, 399 do
  local n = 1 + id % 15
  stream = stream .. string.char(id % 256, n)
  for k = 0, n - 1 do stream = stream .. string.char(id * k % 256) end
end
local function parse()
  local frames, at = {}, 1
  while at <= #stream do
    local following = at + 2 + stream:byte(at + 1)
    frames[#frames + 1] = {stream:byte(at), stream:byte(at + 2, following - 1)}
    at = following
  end
  return frames
end
local total = 0
for _ = 1, size do
  for _, frame in ipairs(parse()) do total = (total + #frame + frame[2] + frame[1]) % 1000003 end
end
print(total)
