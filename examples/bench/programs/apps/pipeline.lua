-- The same as examples/pipeline/scripts. The host gives JSON, and what works by character.
local methods = {GET = true, POST = true, PUT = true, DELETE = true}
local ignored = {["/healthz"] = true, ["/metrics"] = true}
local stats = {}

local function route_of(path)
  local steps = {}
  for part in path:gmatch("[^/]+") do steps[#steps + 1] = tonumber(part) and ":id" or part end
  return "/" .. table.concat(steps, "/")
end

local function severity(status, ms)
  return status >= 500 and "page" or ms > 900 and "slow" or status >= 400 and "client" or "ok"
end

function process(line)
  local ev = json_decode(line)
  if ev.level == "debug" or not ev.msg then return "" end
  local ip, method, path, status, ms = ev.msg:match("^(%S+) (%u+) (%S+) (%d%d%d) ([%d.]+)ms$")
  if not methods[method] or ignored[path] then return "" end
  status, ms = tonumber(status), tonumber(ms)
  local route, user, tags = route_of(path), clean_name(ev.user and ev.user.name or "anonymous"), {}
  stats[route] = stats[route] or {errors = 0, times = {}}
  local s = stats[route]
  s.times[#s.times + 1] = ms
  if status >= 500 then s.errors = s.errors + 1 end
  for _, tag in ipairs(ev.tags) do
    if tag:sub(1, 1) ~= "_" then tags[#tags + 1] = tag end
  end
  return json_encode({
    id = ev.id, hour = time_format(type(ev.ts) == "number" and ev.ts or time_parse(ev.ts), "2006-01-02T15", "Europe/Stockholm"),
    user = user, route = route, status = status, country = geo(ip), severity = severity(status, ms), tags = tags,
    summary = string.format("%s %s -> %03d in %.1fms", user, method, status, ms),
  })
end

function finish()
  local rows = {}
  for route, s in pairs(stats) do
    table.sort(s.times)
    local function at(p) return s.times[math.floor((#s.times - 1) * p / 100) + 1] end
    rows[#rows + 1] = {route = route, n = #s.times, errors = s.errors, p50 = at(50), p99 = at(99)}
  end
  table.sort(rows, function(a, b) return a.n > b.n or (a.n == b.n and a.route < b.route) end)
  return json_encode(rows)
end
