; lbm: -device vesc
; Holds the speed that the display asks for, and lets go when the brake is pulled or the display falls silent.

(def gain 40.0) ; amperes for each m/s that is missing
(def integral-gain 20.0)
(def most-current 50.0)
(def period 0.02)

(def target 0.0) ; in m/s; 0 is off
(def heard (systime))
(def integral 0.0)

(defun limit (x) (cond ((< x 0) 0.0) ((> x most-current) most-current) (t x)))

(defun hold-speed () {
        (var missing (- target (get-speed)))
        (var wanted (+ (* gain missing) integral))
        (if (< wanted most-current) (setq integral (limit (+ integral (* integral-gain missing period)))))
        (set-current (limit wanted))
})

(loopwhile-thd ("listen" 100) t {
        (setq target (bufget-f32 (canmsg-recv 0 -1) 0))
        (setq heard (systime))
})

(loopwhile t {
        (cond
            ((> (get-adc 1) 1.5) { (setq integral 0.0) (set-brake 30) })
            ((and (> target 0) (< (secs-since heard) 0.5)) (hold-speed))
            (t { (setq integral 0.0) (set-current 0) })
        )
        (sleep period)
})
