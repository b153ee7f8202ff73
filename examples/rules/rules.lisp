; Prices an order. The host gives catalog, refuse and audit. Sums of money are in cents.

; Each request starts from the globals as they are here, so it can change them freely.
(def cents 0)
(def discounts nil)

(defun line-price (item) {
        (var price (get catalog (get item 'sku)))
        (unless price (refuse (str-merge "there is no article " (get item 'sku))))
        (unless (<= 1 (get item 'quantity)) (refuse "a quantity must be at least 1"))
        (unless (<= (get item 'quantity) 10000) (refuse "a quantity must be at most 10000"))
        (* price (get item 'quantity))
})

(defun discount (name percent) {
        (setq cents (- cents (/ (* cents percent) 100)))
        (setq discounts (append discounts (list name)))
})

(defun quote-order (order) {
        (loopforeach item (get order 'items)
            (setq cents (+ cents (line-price item))))
        (when (eq (get order 'customer 'tier) "gold")
            (discount "gold" 10))
        (when (= (invoke (get order 'placed) 'month) 1)
            (discount "january" 5))
        (var review (and (> cents 1000000) (not (get order 'customer 'verified))))
        (when review (audit "a large order from an unknown customer"))
        (table 'cents cents 'discounts (list-to-array discounts) 'review review)
})
