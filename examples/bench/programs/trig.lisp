; Integers mixed with floats: the length of a vector, turned by whole degrees.
; It is rounded, so that single and double precision give the same answer.
(def size 800000)
(defun turned-length (x y degrees) {
  (var angle (/ (* degrees 3.14159265) 180))
  (var s (sin angle))
  (var c (cos angle))
  (var u (- (* x c) (* y s)))
  (var v (+ (* x s) (* y c)))
  (sqrt (+ (* u u) (* v v)))
})
(def total 0)
(looprange i 0 size
  (setq total (+ total (to-i (+ (turned-length (mod i 41) (mod i 29) (mod i 360)) 0.5)))))
(print total)
