(def stats (table))

(defun record (route ms status) {
        (var (errors . times) (or (get stats route) '(0)))
        (put stats route (cons (if (>= status 500) (+ errors 1) errors) (cons ms times)))
})

(defun percentile (sorted p) (ix sorted (/ (* (- (length sorted) 1) p) 100)))
(defun row (entry)
    (let (((route errors . times) entry) (sorted (sort < times)))
        (table "route" route "n" (length times) "errors" errors "p50" (percentile sorted 50) "p99" (percentile sorted 99))))

(defun before (a b) (if (= (get a "n") (get b "n")) (str-cmp-asc (get a "route") (get b "route")) (> (get a "n") (get b "n"))))
(defun report () (sort before (map row (entries stats))))
