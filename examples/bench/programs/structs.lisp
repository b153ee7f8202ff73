; Structs: make records, change a field, and sort by it.
(def size 500)
(defstruct cell (id millivolts ohms))
(defun measure (pass)
  (map (fn (id) (make-cell id (+ 3000 (mod (* (+ id pass) 7919) 1201)) (mod id 9))) (range 200)))
(defun rank (cells) {
  (loopforeach c cells (cell-millivolts c (- (cell-millivolts c) (* 3 (cell-ohms c)))))
  (sort (fn (a b)
          (if (= (cell-millivolts a) (cell-millivolts b))
              (< (cell-id a) (cell-id b))
              (< (cell-millivolts a) (cell-millivolts b))))
        cells)
})
(def total 0)
(looprange pass 0 size
  (loopforeach c (rank (measure pass))
    (setq total (mod (+ (* total 3) (cell-id c)) 1000003))))
(print total)
