; Run with: lbm -test -device vesc-express examples/throttle

(defun power-sent () (second (last-call 'canset-current-rel)))

(defun hold-throttle (volts seconds) {
        (feed-adc 0 volts)
        (sleep seconds)
})

(defun press (pin) {
        (feed-pin pin 0)
        (sleep 0.2)
        (feed-pin pin 1)
        (sleep 0.2)
})

(defun switch-on () {
        (start-script "throttle.lisp")
        (sleep 0.2)
})

(deftest follows-the-throttle
    (switch-on)
    (expect (last-call 'canset-current-rel) '(10 0))
    (hold-throttle 1.95 1)
    (expect (power-sent) 0.2 0.001)
    (hold-throttle 3.1 1)
    (expect (power-sent) 0.4 0.001))

(deftest rises-gently-and-falls-at-once
    (eeprom-store-i 0 2)
    (switch-on)
    (hold-throttle 3.0 0.25)
    (expect (power-sent) 0.45 0.15)
    (sleep 1)
    (expect (power-sent) 1 0.001)
    (hold-throttle 0.8 0.06)
    (expect (power-sent) 0))

(deftest stays-off-if-the-throttle-is-held-at-power-on
    (feed-adc 0 3.0)
    (switch-on)
    (sleep 5)
    (expect (power-sent) 0))

(deftest cuts-the-power-when-a-wire-fails
    (switch-on)
    (loopforeach fault '(0.0 3.3) {
            (hold-throttle 0.8 0.1)
            (hold-throttle 3.0 1)
            (expect (power-sent) 0.4 0.001)
            (hold-throttle fault 0.1)
            (expect (power-sent) 0)
            (hold-throttle 3.0 1)
            (expect (power-sent) 0)
}))

(deftest brakes-and-waits-for-the-throttle-to-be-released
    (switch-on)
    (hold-throttle 3.0 1)
    (press 4)
    (expect (last-call 'canset-brake-rel) '(10 0.5))
    (expect (power-sent) 0))

(deftest keeps-the-mode
    (switch-on)
    (press 5)
    (hold-throttle 3.0 1)
    (expect (power-sent) 0.7 0.001)
    (press 5)
    (press 5)
    (expect (calls 'eeprom-store-i) '((0 1) (0 2) (0 0))))

(deftest shows-the-speed-and-the-charge
    (mock 'canget-rpm -7812.5)
    (mock 'canget-vin 44.4)
    (mock 'draw-digit t)
    (mock 'draw-bar t)
    (start-script "throttle.lisp")
    (sleep 0.1)
    (expect (map third (calls 'draw-digit)) '(2 5))
    (expect (second (last-call 'draw-bar)) 0.5 0.001))
