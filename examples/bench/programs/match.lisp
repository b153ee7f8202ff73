; Pattern matching: build an expression tree, then evaluate it.
(def size 600)
(defun grow (depth)
  (cond ((= depth 0) (list 'num 3))
        ((= (mod depth 2) 0) (list 'add (grow (- depth 1)) (grow (- depth 1))))
        (t (list 'mul (grow (- depth 1)) (grow (- depth 1))))))
(defun value (e)
  (match e
    ((num (? n)) n)
    ((add (? a) (? b)) (mod (+ (value a) (value b)) 1009))
    ((mul (? a) (? b)) (mod (* (value a) (value b)) 1009))))
(def total 0)
(looprange i 0 size (setq total (+ total (value (grow 10)))))
(print total)
