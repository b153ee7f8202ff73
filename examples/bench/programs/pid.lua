local size = 2000000
speed, integral, last_error = 0.0, 0.0, 0.0
function clamp(x, lo, hi) if x < lo then return lo elseif x > hi then return hi end return x end
function step(target)
  local err = target - speed
  integral = clamp(integral + err * 0.01, -50.0, 50.0)
  local drive = 2.0 * err + 1.5 * integral + 0.1 * (err - last_error)
  last_error = err
  speed = speed + 0.01 * (drive - 0.5 * speed)
end
for i = 0, size - 1 do step(i % 20000 < 10000 and 10.0 or 25.0) end
print(math.floor(speed + 0.5))
