; Blinks a light, and faster as the board gets hot.
(import "banner.txt" 'banner)

(define blink-period-cool 1.0)
(define blink-period-hot 0.2)

(defun blink-period (temperature)
    (if (> temperature 70.0) blink-period-hot blink-period-cool))

(defun blink (period) {
        (gpio-write 'pin-led 1)
        (sleep (/ period 2))
        (gpio-write 'pin-led 0)
        (sleep (/ period 2))
})

(puts banner)
(loopwhile t
    (blink (blink-period (get-temp-board))))
