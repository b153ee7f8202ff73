; Association lists: read settings, and keep counts by name.
(def size 1000000)
(def settings '((poles . 14) (wheel . 254) (cells . 12) (min-rpm . 300) (max-rpm . 9000) (max-amps . 60)))
(def counts (map (fn (state) (cons state 0)) '(idle cruising too-fast too-hot)))
(defun classify (rpm amps)
  (cond ((< rpm (assoc settings 'min-rpm)) 'idle)
        ((> rpm (assoc settings 'max-rpm)) 'too-fast)
        ((> amps (assoc settings 'max-amps)) 'too-hot)
        (t 'cruising)))
(looprange i 0 size {
  (var state (classify (mod (* i 97) 10000) (mod (* i 7) 80)))
  (setassoc counts state (+ (assoc counts state) 1))
})
(print (+ (assoc counts 'idle) (* 2 (assoc counts 'cruising)) (* 3 (assoc counts 'too-fast)) (* 5 (assoc counts 'too-hot))))
