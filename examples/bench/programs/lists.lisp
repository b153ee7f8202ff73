; Allocation and higher-order calls: map, filter and fold over fresh lists.
(def size 1500)
(defun pass (k)
  (foldl + 0
    (filter (fn (x) (= (mod x 3) 0))
      (map (fn (x) (+ x k)) (range 1000)))))
(def total 0)
(looprange k 0 size (setq total (mod (+ total (pass k)) 1000003)))
(print total)
