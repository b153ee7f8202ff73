; Non-tail calls and small integers.
(def size 32)
(defun fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(print (fib size))
