; A table that keys are deleted from: a cache of 500 entries, from which the oldest goes.
(def size 1000000)
(def capacity 500)
(defun run (n) {
  (var cache (table))
  (var order (mkarray capacity))
  (var oldest 0)
  (var state 1)
  (var total 0)
  (looprange i 0 n {
    (setq state (mod (+ (* state 75) 74) 65537))
    (var key (+ 100000 (* 101 (mod state 1200))))
    (var hit (get cache key))
    (if hit
      (setq total (mod (+ total hit) 1000003))
      {
        (when (ix order oldest) (delete cache (ix order oldest)))
        (setix order oldest key)
        (setq oldest (mod (+ oldest 1) capacity))
        (put cache key (mod i 1000))
      })
  })
  (+ total (count cache))
})
(print (run size))
