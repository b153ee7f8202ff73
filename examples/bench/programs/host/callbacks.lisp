; Calls both ways: the host's times calls a closure, which calls the host.
(def size 100000)
(def total 0)
(looprange k 0 size
  (times 10 (fn (i) (setq total (mod (add total (* i k)) 1000003)))))
(print total)
