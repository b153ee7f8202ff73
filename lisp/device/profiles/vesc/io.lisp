; The connectors of a motor controller, and the apps that read them.

; Some boards have more pins, which their profiles add: pin-adc3, pin-adc4, pin-hall4 to pin-hall6, pin-hw-1 and pin-hw-2.
(symbols pin pin-rx pin-tx pin-swdio pin-swclk pin-hall1 pin-hall2 pin-hall3 pin-adc1 pin-adc2 pin-ppm)

(defun check-pin (pin) (require (is-in 'pin pin) (str-merge "this device has no pin " (to-str pin))))

(function (gpio-configure pin pin-mode) "Makes a pin an input or an output." (configure-pin pin pin-mode))
(function (gpio-write pin level) "Sets an output to 0 or 1." (write-pin pin level))
(function (gpio-read pin) "Returns the level of a pin: 0 or 1." (read-pin pin))
(input (pin pin level) "Holds a pin at 0 or 1 from outside, or with nil lets it go." (drive-pin pin level))

(function (set-aux port level) "Switches auxiliary output 1 or 2." (numbers) (typed-within port 1 2 "the port") t)
(function (set-servo position) "Sets the servo output, from 0 to 1." (numbers))
(function (override-led led brightness) "Sets an LED from 0 to 1, or with -1 gives it back to the firmware." (numbers))

(symbols duplex half-duplex)
(function (uart-start baud (duplex)) "Starts the UART, on one wire if 'half-duplex is given."
    (if (cdr (arguments)) (require duplex "the second argument must be 'half-duplex"))
    (start-uart baud))
(function (uart-stop) "Stops the UART. The firmware still takes it for started, so a later write gives t.")
(function (uart-write data) "Sends a byte array or a list of bytes." (check-uart-data data) (require uart-started "call uart-start first"))

(function (i2c-start (i2c-rate) (data-pin) (clock-pin)) "Starts the I2C bus."
    (map check-pin (cdr (arguments)))
    (start-i2c i2c-rate))
(function (i2c-tx-rx address data (reply)) "Sends bytes to a chip, fills the byte array reply from it, and returns 1 if it answered."
    (transfer-i2c address data reply) 1)
(function (i2c-restore) "Frees a bus on which a chip hangs." (check-i2c) 1)

(on-boot (def pwm-started nil))
(function (pwm-start hertz duty . ignored) "Starts a square wave on the servo pin, and returns its frequency."
    (numbers) (setq pwm-started t) (to-i hertz))
(function (pwm-stop (ignored)) "Stops the square wave." (setq pwm-started nil) t)
(function (pwm-set-duty duty . ignored) "Sets and returns its duty cycle, from 0 to 1."
    (numbers) (require pwm-started "call pwm-start first") (clamp (to-float duty) 0.0 1.0))

(symbols event event-icu-width event-icu-period)
(on-boot (def pulse '(0 . 0)))
(function (icu-start hertz polarity) "Starts timing the pulses at the PPM pin, in ticks of a frequency." (numbers))
(function (icu-width) "Returns the ticks that the last pulse lasted." (car pulse))
(function (icu-period) "Returns the ticks between the last two pulses." (cdr pulse))
(input (pulse width period) "A pulse is timed at the PPM pin."
    (numbers)
    (setq pulse (cons (to-i width) (to-i period)))
    (emit (cons 'event-icu-width pulse))
    (emit (cons 'event-icu-period pulse)))

; The temperature sensor and a sine encoder rest at half of the supply.
(setq analog-inputs (copy-pairs '((3 . 1.65) (20 . 1.65) (21 . 1.65))))

(on-boot (def throttle-overrides nil) (def throttle-detached nil) (def output-resumes 0) (def remote nil))

(function (get-adc (channel 0)) "Returns the voltage at an analog input."
    (numbers)
    (if (not (member (to-i channel) '(20 21))) (within channel 0 8 "the channel"))
    (read-analog (to-i channel)))
(function (get-adc-decoded (channel 0)) "Returns input 0 or 1 of the ADC app, from 0 to 1. It is 0 unless that app runs."
    (numbers)
    (var i (within channel 0 1 "the channel"))
    (var volts (if (member i throttle-detached) (or (assoc throttle-overrides i) 0.0) (read-analog i)))
    (var (low high) (map get-setting (ix '((adc-v1-start adc-v1-end) (adc-v2-start adc-v2-end)) i)))
    (var runs (member (get-setting 'app-to-use) '(2 5 10)))
    (if (not runs) (warn "this is always 0, since the ADC app does not run: set app-to-use to 2"))
    (if (or (not runs) (= low high)) 0.0 (clamp (/ (- volts low) (- high low)) 0.0 1.0)))
(function (app-adc-detach mode (which 0)) "Lets the script stand in for the ADC app's inputs (mode 1), buttons (2), both (3) or none (0)."
    (numbers)
    (if (and (not (cdr (arguments))) (!= mode 0)) (fail type_error "only mode 0 needs no second argument"))
    (setq throttle-detached (and (member (within mode 0 3 "the mode") '(1 3)) (ix '(nil (0 1) (0) (1)) (to-i which))))
    t)
(function (app-adc-override target volts) "Sets a detached input of the ADC app: 0 and 1 are analog, 2 is reverse and 3 is cruise."
    (numbers) (store throttle-overrides (within target 0 3 "the input") (clamp (to-float volts) 0.0 3.3)))
(function (app-adc-range-ok) "Tests whether the throttle's voltage is within its range."
    (and (>= (read-analog 0) (get-setting 'adc-v1-min)) (<= (read-analog 0) (get-setting 'adc-v1-max))))

(function (get-ppm) "Returns the PPM input, from -1 to 1." 0.0)
(function (get-ppm-age) "Returns the seconds since the last PPM pulse." 0.01)
(function (app-ppm-detach on) "With 1, lets the script stand in for the PPM app's input." (numbers))
(function (app-ppm-override x) "Sets the detached input of the PPM app, from -1 to 1." (numbers))
(function (app-pas-get-rpm) "Returns the turns a minute of the pedals." 0.0)

(function (app-disable-output milliseconds) "Keeps the apps from driving the motor for a time: 0 ends that, and -1 is for ever."
    (numbers) (setq output-resumes (and (>= milliseconds 0) (+ (now) (/ milliseconds 1000.0)))) t)
(function (app-is-output-disabled) "Tests whether the apps are kept from driving the motor."
    (or (not output-resumes) (< (now) output-resumes)))

(function (set-remote-state y x c-button z-button reversed) "Gives the remote app a joystick, from -1 to 1, and buttons."
    (numbers)
    (setq remote (cons (now) (append (map (fn (axis) (clamp (to-float axis) -1.0 1.0)) (list y x))
                (map level-of (list c-button z-button reversed)))))
    t)
(function (get-remote-state) "Returns (y x c-button z-button reversed age) of the remote."
    (append (or (cdr remote) '(0.0 0.0 0 0 0)) (list (to-float (- (now) (or (car remote) 0))))))

(function (uavcan-last-rawcmd interface) "Returns the last raw command over UAVCAN, and its age." (numbers) (list 0.0 (to-float (now))))
(function (uavcan-last-rpmcmd interface) "Returns the last speed command over UAVCAN, and its age." (numbers) (list 0.0 (to-float (now))))

(set-up gpio-configure uart-start i2c-start pwm-start icu-start app-adc-detach app-ppm-detach)
