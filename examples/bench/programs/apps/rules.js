// The same rules as in rules.lisp.
"use strict";

const riskyCountries = {"XA": true, "XB": true, "XC": true};
const throwawayDomains = {"once.example": true, "burner.example": true};
const resalableCategories = {"phones": true, "games": true, "gift-card": true};

function anyItem(req, test) {
  const items = req.items;
  for (let i = 0; i < items.length; i++) {
    if (test(items[i])) return true;
  }
  return false;
}

function countItems(req, test) {
  const items = req.items;
  let n = 0;
  for (let i = 0; i < items.length; i++) {
    if (test(items[i])) n++;
  }
  return n;
}

function sumItems(req, measure) {
  const items = req.items;
  let sum = 0;
  for (let i = 0; i < items.length; i++) {
    sum += measure(items[i]);
  }
  return sum;
}

const rules = [];

function rule(name, points, test) {
  rules.push({name, points, test});
}

rule("new-account", 15, (req, total) =>
  req.user.days < 7);

rule("old-account", -10, (req, total) =>
  req.user.days > 730);

rule("unverified", 10, (req, total) =>
  !req.user.verified);

rule("minor", 20, (req, total) =>
  req.user.age < 18);

rule("first-order", 12, (req, total) =>
  req.user.orders === 0 && total > 50000);

rule("regular", -15, (req, total) =>
  req.user.orders >= 20 && req.user.disputes === 0);

rule("disputes", 25, (req, total) =>
  req.user.disputes * 10 > req.user.orders);

rule("gold", -8, (req, total) =>
  req.user.tier === "gold");

rule("throwaway-mail", 18, (req, total) =>
  throwawayDomains[req.user.domain]);

rule("large-total", 10, (req, total) =>
  total > 150000);

rule("huge-total", 20, (req, total) =>
  total > 250000);

rule("over-average", 9, (req, total) =>
  total > 5 * req.user.average);

rule("risky-country", 22, (req, total) =>
  riskyCountries[req.shipping.country]);

rule("other-country", 8, (req, total) =>
  req.billing.country !== req.shipping.country);

rule("other-zip", 3, (req, total) =>
  req.billing.zip !== req.shipping.zip);

rule("foreign-card", 7, (req, total) =>
  req.payment.country !== req.billing.country);

rule("express", 6, (req, total) =>
  req.shipping.method === "express" && req.user.orders < 2);

rule("locker", 5, (req, total) =>
  req.shipping.locker && total > 100000);

rule("prepaid", 9, (req, total) =>
  req.payment.kind === "prepaid");

rule("retries", 14, (req, total) =>
  req.payment.attempts >= 3);

rule("secure", -12, (req, total) =>
  req.payment.secure);

rule("night", 4, (req, total) =>
  req.hour < 5 || req.hour >= 23);

rule("proxy", 11, (req, total) =>
  req.session.proxy);

rule("hasty", 8, (req, total) =>
  req.session.seconds < 30);

rule("bot-score", 16, (req, total) =>
  req.session.bot > 0.85);

rule("stale-session", 2, (req, total) =>
  req.time - req.session.started > 86400000);

rule("coupon", 5, (req, total) =>
  req.coupon && req.user.days < 30);

rule("gift-cards", 13, (req, total) =>
  anyItem(req, item => item.category === "gift-card"));

rule("bulk", 7, (req, total) =>
  anyItem(req, item => item.quantity >= 12));

rule("luxury", 6, (req, total) =>
  anyItem(req, item => item.price > 19000));

rule("resalable", 10, (req, total) =>
  countItems(req, item => resalableCategories[item.category]) > 4);

rule("digital", 8, (req, total) =>
  countItems(req, item => item.digital) >= 3);

rule("heavy", 3, (req, total) =>
  req.shipping.method === "express" && sumItems(req, item => item.quantity * item.grams) > 30000);

rule("many-units", 5, (req, total) =>
  sumItems(req, item => item.quantity) > 45);

rule("restricted", 30, (req, total) =>
  req.user.age < 21 && anyItem(req, item => item.category === "alcohol"));

rule("books-only", -5, (req, total) =>
  countItems(req, item => item.category === "books") >= 4);

function decide(score) {
  return score >= 120 ? "refuse" : score >= 70 ? "review" : "accept";
}

function evaluate(req) {
  const total = sumItems(req, item => item.price * item.quantity);
  const reasons = [];
  let score = 0;
  for (let i = 0; i < rules.length; i++) {
    const r = rules[i];
    if (r.test(req, total)) {
      score += r.points;
      reasons.push(r.name);
    }
  }
  return {decision: decide(score), score, total, reasons};
}
