; Calls of an ordinary Go function, func(a, b int) int.
(def size 2000000)
(defun count (n) { (var total 0) (looprange i 0 n (setq total (add-ints total 3))) total })
(print (count size))
