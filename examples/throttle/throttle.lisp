; A throttle and a dashboard for a scooter, on a VESC Express that drives a motor controller over CAN.
; It is an example: it has never been on a vehicle.

(import "dashboard.lisp" 'dashboard)
(read-eval-program dashboard)

(def controller 10)
(def brake-pin 4)
(def mode-pin 5)

; The throttle gives from 0.9 to 3.0 V. Outside 0.4 to 3.2 V, a wire is broken or shorted.
(def released-volts 0.9)
(def full-volts 3.0)

; The share of the controller's current that each mode allows. The mode is kept in the EEPROM.
(def mode-shares '(0.4 0.7 1.0))
(def mode (or (eeprom-read-i 0) 0))

; The motor stays off until the throttle has been seen released: after power-on, a fault, or braking.
(def armed nil)
(def power 0.0)

(defun clamp (x low high) (cond ((< x low) low) ((> x high) high) (t x)))

; Returns the throttle from 0 to 1, or nil if it is faulty.
(defun read-throttle () {
        (var volts (get-adc 0))
        (and (> volts 0.4) (< volts 3.2)
            (clamp (/ (- volts released-volts) (- full-volts released-volts)) 0.0 1.0))
})

(defun pressed? (pin) (= (gpio-read pin) 0))

; Power rises by at most 0.04 a step, which is from none to full in half a second. It falls at once.
(defun drive () {
        (var throttle (read-throttle))
        (var braking (pressed? brake-pin))
        (setq armed (and throttle (not braking) (or armed (= throttle 0))))
        (setq power (if armed (clamp (* throttle (ix mode-shares mode)) 0.0 (+ power 0.04)) 0.0))
        (if braking
            (canset-brake-rel controller 0.5)
            (canset-current-rel controller power))
})

(defun next-mode () {
        (setq mode (mod (+ mode 1) (length mode-shares)))
        (eeprom-store-i 0 mode)
})

; A battery of 12 cells is empty at 38.4 V, and full at 50.4 V.
(defun charge () (clamp (/ (- (canget-vin controller) 38.4) 12.0) 0.0 1.0))

; The Express reports electrical turns a minute. This wheel has 15 pairs of poles, and goes 0.8 m in a turn.
(defun km-an-hour () (* (/ (abs (canget-rpm controller)) 15) 0.8 0.06))

(gpio-configure brake-pin 'pin-mode-in-pu)
(gpio-configure mode-pin 'pin-mode-in-pu)
(start-dashboard)

(loopwhile-thd ("drive" 100) t {
        (drive)
        (sleep 0.02)
})

(loopwhile-thd ("button" 100) t {
        (if (pressed? mode-pin) {
                (next-mode)
                (loopwhile (pressed? mode-pin) (sleep 0.05))
        })
        (sleep 0.05)
})

(loopwhile t {
        (draw-dashboard (km-an-hour) power (charge) mode armed)
        (sleep 0.2)
})
