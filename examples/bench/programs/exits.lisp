; Early exits with return and break: look up a curve, and find a factor.
(def size 250000)
(def curve [|0 12 30 55 90 140 210 300 420 570 760 1000|])
(defunret segment (x) {
  (if (< x 0) (return 0))
  (looprange i 1 (length curve)
    (if (< x (ix curve i)) (return i)))
  (length curve)
})
(defun least-factor (n)
  (loopfor d 2 t (+ d 1)
    (cond ((> (* d d) n) (break n))
          ((= (mod n d) 0) (break d)))))
(def total 0)
(looprange i 0 size
  (setq total (mod (+ total (segment (- (mod (* i 67) 1200) 100)) (least-factor (+ 2 (mod i 5000)))) 1000003)))
(print total)
