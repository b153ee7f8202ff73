; Calls with three arguments, one in four of them a tail call.
(def size 27)
(defun tak (x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))
(print (tak size 18 9))
