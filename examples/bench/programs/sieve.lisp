; Imperative loops over a byte buffer.
(def size 40)
(defun count-primes (n) {
  (var marks (bufcreate n))
  (var found 0)
  (looprange i 2 n
    (if (= (bufget-u8 marks i) 0) {
      (setq found (+ found 1))
      (var j (* i 2))
      (loopwhile (< j n) { (bufset-u8 marks j 1) (setq j (+ j i)) })
    }))
  found
})
(def total 0)
(looprange pass 0 size (setq total (+ total (count-primes 50000))))
(print total)
