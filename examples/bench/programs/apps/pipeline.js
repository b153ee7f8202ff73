// The same as examples/pipeline/scripts.
const access = /^(\S+) (GET|POST|PUT|DELETE) (\S+) (\d{3}) ([\d.]+)ms$/;
const stats = new Map();
const cleanName = (name) => Array.from(upper(name.trim())).slice(0, 8).join("");
const routeOf = (path) => "/" + path.split("/").filter((p) => p).map((p) => (/^\d+$/.test(p) ? ":id" : p)).join("/");
const severity = (status, ms) => (status >= 500 ? "page" : ms > 900 ? "slow" : status >= 400 ? "client" : "ok");

function process(line) {
  const ev = JSON.parse(line);
  const m = ev.level !== "debug" && ev.msg && access.exec(ev.msg);
  if (!m || ["/healthz", "/metrics"].includes(m[3])) return "";
  const status = Number(m[4]), ms = Number(m[5]), route = routeOf(m[3]), user = cleanName(ev.user?.name ?? "anonymous");
  if (!stats.has(route)) stats.set(route, { errors: 0, times: [] });
  const s = stats.get(route);
  s.times.push(ms);
  if (status >= 500) s.errors++;
  return JSON.stringify({
    id: ev.id, hour: time_format(typeof ev.ts === "number" ? ev.ts : time_parse(ev.ts), "2006-01-02T15", "Europe/Stockholm"),
    user, route, status, country: geo(m[1]), severity: severity(status, ms), tags: ev.tags.filter((tag) => !tag.startsWith("_")),
    summary: summary(user, m[2], status, ms),
  });
}

function finish() {
  const rows = Array.from(stats, ([route, { errors, times }]) => {
    times.sort((a, b) => a - b);
    const at = (p) => times[Math.floor((times.length - 1) * p / 100)];
    return { route, n: times.length, errors, p50: at(50), p99: at(99) };
  });
  return JSON.stringify(rows.sort((a, b) => b.n - a.n || (a.route < b.route ? -1 : 1)));
}
