; Calls of a lisp.Func.
(def size 2000000)
(defun count (n) { (var total 0) (looprange i 0 n (setq total (add total 3))) total })
(print (count size))
