; Two processes pass a number back and forth.
(def size 500000)
(defun echo () (recv ((ping (? from) (? n)) { (send from (list 'pong (+ n 1))) (echo) })
                     (stop t)))
(def peer (spawn echo))
(defun rally (n) (if (= n size) n {
  (send peer (list 'ping (self) n))
  (rally (recv ((pong (? m)) m)))
}))
(def last (rally 0))
(send peer 'stop)
(print last)
