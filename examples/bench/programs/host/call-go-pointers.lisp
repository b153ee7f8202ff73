; Calls of an ordinary Go function over pointers, func(from, to *account, cents int) (int, error).
(def size 2000000)
(defun count (n a b) { (var balance 0) (looprange i 0 n (setq balance (transfer a b 3))) balance })
(print (count size (open-account) (open-account)))
