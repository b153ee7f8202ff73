; A control loop that holds a motor's speed. Run it with: lbm control.lisp

;;; Mocked hardware. On a device, the host supplies get-rpm, set-duty and wait-for-tick.

(def tick 0.01) ; seconds
(def motor-rpm 0.0)
(def motor-duty 0.0)
(def motor-load 0.0) ; the rpm that it costs

(defun get-rpm () motor-rpm)
(defun set-duty (duty) (setq motor-duty duty))

; Time is simulated: the motor nears the speed that its duty gives, with a lag of 0.2 s.
(defun wait-for-tick () {
        (var settled (- (* motor-duty 5000) motor-load))
        (setq motor-rpm (+ motor-rpm (* (- settled motor-rpm) (/ tick 0.2))))
})

;;; The controller

(defun clamp (x lo hi) (cond ((< x lo) lo) ((> x hi) hi) (t x)))

; Returns a function from an error to a duty of 0 to 1. The integral is clamped too, so that it
; does not wind up while the motor cannot keep up.
(defun make-pi-controller (kp ki)
    (let ((integral 0.0))
        (fn (err) {
                (setq integral (clamp (+ integral (* ki err tick)) 0.0 1.0))
                (clamp (+ (* kp err) integral) 0.0 1.0)
})))

(def regulate (make-pi-controller 0.0004 0.002))

; Runs for a second, and reports four times.
(defun hold (target)
    (looprange n 1 101 {
            (var duty (regulate (- target (get-rpm))))
            (set-duty duty)
            (wait-for-tick)
            (if (= (mod n 25) 0)
                (print (str-from-n (* n tick) "  %.2f s") (str-from-n (get-rpm) " %5.0f rpm") (str-from-n (* duty 100) " %4.0f") "%"))
}))

;;; A test drive

(print "start, to 2000 rpm")
(hold 2000)

(print "uphill")
(setq motor-load 1500.0)
(hold 2000)

(print "more than the motor can give")
(hold 6000)

(print "back to 1000 rpm")
(hold 1000)
