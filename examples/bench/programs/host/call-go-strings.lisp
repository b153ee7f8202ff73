; Calls of ordinary Go functions over strings: strings.TrimPrefix and strings.HasSuffix.
(def size 1000000)
(def paths (array "/api/orders.json" "/api/users/17" "/static/logo.png" "/api/cart.json"))
(defun count (n) {
  (var total 0)
  (looprange i 0 n (when (has-suffix (trim-prefix (ix paths (mod i 4)) "/api") ".json") (setq total (+ total 1))))
  total
})
(print (count size))
