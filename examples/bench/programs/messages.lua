local size = 500000
peer = coroutine.wrap(function(msg)
  while msg[1] == "ping" do msg = coroutine.yield({"pong", msg[3] + 1}) end
end)
local n = 0
while n ~= size do n = peer({"ping", 0, n})[2] end
print(n)
