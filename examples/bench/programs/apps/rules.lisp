; Scores an order for the risk of fraud, by 36 rules. Sums of money are in cents.

(def risky-countries (table "XA" t "XB" t "XC" t))
(def throwaway-domains (table "once.example" t "burner.example" t))
(def resalable-categories (table "phones" t "games" t "gift-card" t))

(defunret any-item (req test) {
  (loopforeach item (get req 'items)
    (when (test item) (return t)))
  nil
})

(defun count-items (req test) {
  (var n 0)
  (loopforeach item (get req 'items)
    (when (test item) (setq n (+ n 1))))
  n
})

(defun sum-items (req measure) {
  (var sum 0)
  (loopforeach item (get req 'items)
    (setq sum (+ sum (measure item))))
  sum
})

(def rules nil)

(defun rule (name points test)
  (setq rules (append rules (list (table 'name name 'points points 'test test)))))

; The account is less than a week old.
(rule "new-account" 15 (fn (req total)
  (< (get req 'user 'days) 7)))

; The account is over two years old.
(rule "old-account" -10 (fn (req total)
  (> (get req 'user 'days) 730)))

; The address for mail was never confirmed.
(rule "unverified" 10 (fn (req total)
  (not (get req 'user 'verified))))

; The buyer is under age.
(rule "minor" 20 (fn (req total)
  (< (get req 'user 'age) 18)))

; A large first order.
(rule "first-order" 12 (fn (req total)
  (and (= (get req 'user 'orders) 0) (> total 50000))))

; The buyer has ordered often, and never disputed a charge.
(rule "regular" -15 (fn (req total)
  (and (>= (get req 'user 'orders) 20) (= (get req 'user 'disputes) 0))))

; More than one order in ten was disputed.
(rule "disputes" 25 (fn (req total)
  (> (* (get req 'user 'disputes) 10) (get req 'user 'orders))))

; The buyer is in the top tier.
(rule "gold" -8 (fn (req total)
  (eq (get req 'user 'tier) "gold")))

; The mail is at a service for one-time addresses.
(rule "throwaway-mail" 18 (fn (req total)
  (get throwaway-domains (get req 'user 'domain))))

; The order is large.
(rule "large-total" 10 (fn (req total)
  (> total 150000)))

; The order is very large.
(rule "huge-total" 20 (fn (req total)
  (> total 250000)))

; The order is five times what this buyer spends as a rule.
(rule "over-average" 9 (fn (req total)
  (> total (* 5 (get req 'user 'average)))))

; The goods go to a country with much fraud.
(rule "risky-country" 22 (fn (req total)
  (get risky-countries (get req 'shipping 'country))))

; The bill and the goods go to different countries.
(rule "other-country" 8 (fn (req total)
  (not (eq (get req 'billing 'country) (get req 'shipping 'country)))))

; The bill and the goods go to different places.
(rule "other-zip" 3 (fn (req total)
  (not (eq (get req 'billing 'zip) (get req 'shipping 'zip)))))

; The card is from another country than the bill.
(rule "foreign-card" 7 (fn (req total)
  (not (eq (get req 'payment 'country) (get req 'billing 'country)))))

; A new buyer wants the goods at once.
(rule "express" 6 (fn (req total)
  (and (eq (get req 'shipping 'method) "express") (< (get req 'user 'orders) 2))))

; Costly goods go to a parcel locker.
(rule "locker" 5 (fn (req total)
  (and (get req 'shipping 'locker) (> total 100000))))

; The card is prepaid.
(rule "prepaid" 9 (fn (req total)
  (eq (get req 'payment 'kind) "prepaid")))

; The payment failed several times first.
(rule "retries" 14 (fn (req total)
  (>= (get req 'payment 'attempts) 3)))

; The bank has confirmed who pays.
(rule "secure" -12 (fn (req total)
  (get req 'payment 'secure)))

; The order came at night.
(rule "night" 4 (fn (req total)
  (or (< (get req 'hour) 5) (>= (get req 'hour) 23))))

; The buyer hides behind a proxy.
(rule "proxy" 11 (fn (req total)
  (get req 'session 'proxy)))

; The whole visit took under half a minute.
(rule "hasty" 8 (fn (req total)
  (< (get req 'session 'seconds) 30)))

; The visit looks automated.
(rule "bot-score" 16 (fn (req total)
  (> (get req 'session 'bot) 0.85)))

; The visit began over a day before the order.
(rule "stale-session" 2 (fn (req total)
  (> (- (get req 'time) (get req 'session 'started)) 86400000)))

; A new account uses a coupon.
(rule "coupon" 5 (fn (req total)
  (and (get req 'coupon) (< (get req 'user 'days) 30))))

; The order has a gift card.
(rule "gift-cards" 13 (fn (req total)
  (any-item req (fn (item) (eq (get item 'category) "gift-card")))))

; One item is ordered by the dozen.
(rule "bulk" 7 (fn (req total)
  (any-item req (fn (item) (>= (get item 'quantity) 12)))))

; One item costs much.
(rule "luxury" 6 (fn (req total)
  (any-item req (fn (item) (> (get item 'price) 19000)))))

; Most items are easy to sell on.
(rule "resalable" 10 (fn (req total)
  (> (count-items req (fn (item) (get resalable-categories (get item 'category)))) 4)))

; Several items need no delivery.
(rule "digital" 8 (fn (req total)
  (>= (count-items req (fn (item) (get item 'digital))) 3)))

; The parcel is heavy, and must still go fast.
(rule "heavy" 3 (fn (req total)
  (and (eq (get req 'shipping 'method) "express")
       (> (sum-items req (fn (item) (* (get item 'quantity) (get item 'grams)))) 30000))))

; The order has very many units.
(rule "many-units" 5 (fn (req total)
  (> (sum-items req (fn (item) (get item 'quantity))) 45)))

; A young buyer orders what has an age limit.
(rule "restricted" 30 (fn (req total)
  (and (< (get req 'user 'age) 21) (any-item req (fn (item) (eq (get item 'category) "alcohol"))))))

; Half of the order is books.
(rule "books-only" -5 (fn (req total)
  (>= (count-items req (fn (item) (eq (get item 'category) "books"))) 4)))

(defun decide (score)
  (cond ((>= score 120) "refuse")
        ((>= score 70) "review")
        (t "accept")))

(defun evaluate (req) {
  (var total (sum-items req (fn (item) (* (get item 'price) (get item 'quantity)))))
  (var score 0)
  (var reasons nil)
  (loopforeach r rules
    (when ((get r 'test) req total)
      (setq score (+ score (get r 'points)))
      (setq reasons (cons (get r 'name) reasons))))
  (table 'decision (decide score) 'score score 'total total 'reasons (reverse reasons))
})
