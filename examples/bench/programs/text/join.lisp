; Text: build rows of a table, split them into cells, and join those in another order.
(def size 40000)
(def units '("V" "A" "km/h" "degC" "Wh" "rpm"))
(defun row (i) (str-join (map (fn (unit) (str-merge (str-from-n (mod (* i 37) 9973)) " " unit)) units) ";"))
(def total 0)
(looprange i 0 size {
  (var line (str-join (reverse (str-split (row i) ";")) ", "))
  (loopforeach word (str-split line " ") (setq total (mod (+ total (str-len word)) 1000003)))
})
(print total)
