-- The same rules as in rules.lisp.

local risky_countries = {["XA"] = true, ["XB"] = true, ["XC"] = true}
local throwaway_domains = {["once.example"] = true, ["burner.example"] = true}
local resalable_categories = {["phones"] = true, ["games"] = true, ["gift-card"] = true}

local function any_item(req, test)
  for _, item in ipairs(req.items) do
    if test(item) then return true end
  end
  return false
end

local function count_items(req, test)
  local n = 0
  for _, item in ipairs(req.items) do
    if test(item) then n = n + 1 end
  end
  return n
end

local function sum_items(req, measure)
  local sum = 0
  for _, item in ipairs(req.items) do
    sum = sum + measure(item)
  end
  return sum
end

local rules = {}

local function rule(name, points, test)
  rules[#rules + 1] = {name = name, points = points, test = test}
end

rule("new-account", 15, function(req, total)
  return req.user.days < 7
end)

rule("old-account", -10, function(req, total)
  return req.user.days > 730
end)

rule("unverified", 10, function(req, total)
  return not req.user.verified
end)

rule("minor", 20, function(req, total)
  return req.user.age < 18
end)

rule("first-order", 12, function(req, total)
  return req.user.orders == 0 and total > 50000
end)

rule("regular", -15, function(req, total)
  return req.user.orders >= 20 and req.user.disputes == 0
end)

rule("disputes", 25, function(req, total)
  return req.user.disputes * 10 > req.user.orders
end)

rule("gold", -8, function(req, total)
  return req.user.tier == "gold"
end)

rule("throwaway-mail", 18, function(req, total)
  return throwaway_domains[req.user.domain]
end)

rule("large-total", 10, function(req, total)
  return total > 150000
end)

rule("huge-total", 20, function(req, total)
  return total > 250000
end)

rule("over-average", 9, function(req, total)
  return total > 5 * req.user.average
end)

rule("risky-country", 22, function(req, total)
  return risky_countries[req.shipping.country]
end)

rule("other-country", 8, function(req, total)
  return req.billing.country ~= req.shipping.country
end)

rule("other-zip", 3, function(req, total)
  return req.billing.zip ~= req.shipping.zip
end)

rule("foreign-card", 7, function(req, total)
  return req.payment.country ~= req.billing.country
end)

rule("express", 6, function(req, total)
  return req.shipping.method == "express" and req.user.orders < 2
end)

rule("locker", 5, function(req, total)
  return req.shipping.locker and total > 100000
end)

rule("prepaid", 9, function(req, total)
  return req.payment.kind == "prepaid"
end)

rule("retries", 14, function(req, total)
  return req.payment.attempts >= 3
end)

rule("secure", -12, function(req, total)
  return req.payment.secure
end)

rule("night", 4, function(req, total)
  return req.hour < 5 or req.hour >= 23
end)

rule("proxy", 11, function(req, total)
  return req.session.proxy
end)

rule("hasty", 8, function(req, total)
  return req.session.seconds < 30
end)

rule("bot-score", 16, function(req, total)
  return req.session.bot > 0.85
end)

rule("stale-session", 2, function(req, total)
  return req.time - req.session.started > 86400000
end)

rule("coupon", 5, function(req, total)
  return req.coupon and req.user.days < 30
end)

rule("gift-cards", 13, function(req, total)
  return any_item(req, function(item) return item.category == "gift-card" end)
end)

rule("bulk", 7, function(req, total)
  return any_item(req, function(item) return item.quantity >= 12 end)
end)

rule("luxury", 6, function(req, total)
  return any_item(req, function(item) return item.price > 19000 end)
end)

rule("resalable", 10, function(req, total)
  return count_items(req, function(item) return resalable_categories[item.category] end) > 4
end)

rule("digital", 8, function(req, total)
  return count_items(req, function(item) return item.digital end) >= 3
end)

rule("heavy", 3, function(req, total)
  return req.shipping.method == "express" and sum_items(req, function(item) return item.quantity * item.grams end) > 30000
end)

rule("many-units", 5, function(req, total)
  return sum_items(req, function(item) return item.quantity end) > 45
end)

rule("restricted", 30, function(req, total)
  return req.user.age < 21 and any_item(req, function(item) return item.category == "alcohol" end)
end)

rule("books-only", -5, function(req, total)
  return count_items(req, function(item) return item.category == "books" end) >= 4
end)

local function decide(score)
  if score >= 120 then return "refuse" elseif score >= 70 then return "review" end
  return "accept"
end

function evaluate(req)
  local total = sum_items(req, function(item) return item.price * item.quantity end)
  local score, reasons = 0, {}
  for _, r in ipairs(rules) do
    if r.test(req, total) then
      score = score + r.points
      reasons[#reasons + 1] = r.name
    end
  end
  return {decision = decide(score), score = score, total = total, reasons = reasons}
end
