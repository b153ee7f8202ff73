# The same as examples/pipeline/scripts. The host gives stats, since globals are frozen.
def clean_name(name): return "".join(list(name.strip().upper().codepoints())[:8])
def route_of(path): return "/" + "/".join([":id" if p.isdigit() else p for p in path.split("/") if p])
ACCESS = r"^(\S+) (GET|POST|PUT|DELETE) (\S+) (\d{3}) ([\d.]+)ms$"
def parse_access(msg):
    m = re_match(ACCESS, msg)
    if not m: return None
    _, ip, method, path, status, ms = m
    return {"ip": ip, "method": method, "path": path, "status": int(status), "ms": float(ms)}
def parse_ts(ts):
    return ts if type(ts) == "int" else time_parse(ts)
def record(stats, route, ms, status):
    s = stats.setdefault(route, {"n": 0, "errors": 0, "times": []})
    s["n"] += 1
    if status >= 500: s["errors"] += 1
    s["times"].append(ms)
def pct(xs, p): return xs[(len(xs) - 1) * p // 100]
def row(route, s):
    xs = sorted(s["times"])
    return {"route": route, "n": s["n"], "errors": s["errors"], "p50": pct(xs, 50), "p99": pct(xs, 99)}
def report(stats): return sorted([row(k, v) for k, v in stats.items()], key=lambda r: (-r["n"], r["route"]))
ignored = ["/healthz", "/metrics"]
def severity(status, ms):
    if status >= 500: return "page"
    if ms > 900.0: return "slow"
    if status >= 400: return "client"
    return "ok"
def process(line):
    ev = json.decode(line)
    if ev.get("level") == "debug" or ev.get("msg") == None: return None
    req = parse_access(ev["msg"])
    if not req or req["path"] in ignored: return None
    ts = parse_ts(ev["ts"])
    user = clean_name(ev.get("user", {}).get("name", "anonymous"))
    out = {
        "id": ev["id"],
        "hour": time_format(ts, "2006-01-02T15", "Europe/Stockholm"),
        "user": user, "route": route_of(req["path"]), "status": req["status"],
        "country": geo(req["ip"]), "severity": severity(req["status"], req["ms"]),
        "tags": [t for t in ev["tags"] if not t.startswith("_")],
        "summary": sprintf("%s %s -> %03d in %.1fms", user, req["method"], req["status"], req["ms"]),
    }
    record(stats, out["route"], req["ms"], req["status"])
    return json.encode(out)
def finish(): return json.encode(report(stats))
