; Tables with symbol keys, as records: make orders, price them, and sum them by region.
(def size 300)
(def regions (array 'north 'south 'east 'west))
(defun make-order (i)
  (table 'id i 'region (ix regions (mod i 4)) 'quantity (+ 1 (mod i 7)) 'price (+ 100 (mod (* i 37) 900))
         'customer (table 'level (mod i 3) 'years (mod i 11))))
(defun price (order) {
  (var gross (* (get order 'quantity) (get order 'price)))
  (put order 'discount (if (> (get order 'customer 'years) 5) (* 10 (get order 'customer 'level)) 0))
  (put order 'net (- gross (get order 'discount)))
})
(def sums (table 'north 0 'south 0 'east 0 'west 0))
(looprange pass 0 size {
  (var orders (map (fn (i) (make-order (+ i pass))) (range 1000)))
  (loopforeach order orders (price order))
  (loopforeach order orders {
    (var region (get order 'region))
    (put sums region (mod (+ (get sums region) (get order 'net)) 1000003))
  })
})
(print (+ (get sums 'north) (* 2 (get sums 'south)) (* 3 (get sums 'east)) (* 5 (get sums 'west))))
