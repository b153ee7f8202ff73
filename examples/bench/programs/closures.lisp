; Closures that capture and change a variable.
(def size 400000)
(defun counter (by) (let ((n 0)) (fn () (setq n (+ n by)))))
(defun run (by) (let ((next (counter by))) { (looprange i 0 9 (next)) (next) }))
(def total 0)
(looprange i 0 size (setq total (mod (+ total (run (mod i 7))) 1000003)))
(print total)
