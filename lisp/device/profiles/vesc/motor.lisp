; The motor, at room temperature. It stands still unless a vehicle listens to what it is told, and overrides the readings.

(on-boot (def selected-motor 1) (def speed-override nil) (def motor-temperature 25.0) (def encoder-angle 0.0))

(function (select-motor motor) "Chooses motor 1 or 2 of a dual controller."
    (setq selected-motor (clamp (within motor 0 2 "the motor") 1 2)) t)
(function (get-selected-motor) "Returns the chosen motor." selected-motor)
(function (timeout-reset) "Keeps the motor running. Without this or a command, it stops after a second." (reset-timeout))

; Commands

; command is the last that took effect, as (kind . amount), or nil while the motor is released.
(on-boot (def command nil) (def last-reset 0) (def watching nil) (def ignored-until 0) (def killed nil))

(defun obey (new) { (setq command new) (tell 'motor (or (car new) 'release) (or (cdr new) 0.0)) })
(on-boot (obey nil))

(defun drives? (kind amount) (or (!= amount 0) (member kind '(rpm pos))))

(defun reset-timeout () { (setq last-reset (now)) t })

; Every app but the one for the UART resets the timeout itself.
(defun watch-timeout () {
        (var patience (/ (get-setting 'timeout-msec) 1000.0))
        (var left (- (+ last-reset patience) (now)))
        (setq watching (and command (> patience 0) (member (get-setting 'app-to-use) '(0 3))))
        (cond ((not watching) nil)
            ((> left 0.0001) (after left (watch-timeout)))
            (t {
                    (warn "the motor is released, since no command and no timeout-reset followed this one within timeout-msec")
                    (obey nil)
                    (setq watching nil)
        }))
})

(defun command-motor (kind amount) {
        (numbers)
        (reset-timeout)
        (cond ((or killed (not (drives? kind amount))) (obey nil))
            ((< (now) ignored-until) (warn "this command is ignored, since flash was written less than 100 ms ago"))
            (t { (obey (cons kind (to-float amount))) (if (not watching) (watch-timeout)) }))
        t
})

(defun write-flash () {
        (if command (warn "this writes flash, which releases the motor and has commands ignored for 100 ms"))
        (obey nil)
        (setq ignored-until (+ (now) 0.1))
})

(function (set-current amperes (off-delay)) "Sets the motor current." (command-motor 'current amperes))
(function (set-current-rel share (off-delay)) "Sets the motor current, from -1 to 1 of its limit." (command-motor 'current-rel share))
(function (set-duty duty) "Sets the duty cycle, from -1 to 1." (command-motor 'duty duty))
(function (set-brake amperes) "Sets the braking current." (command-motor 'brake amperes))
(function (set-brake-rel share) "Sets the braking current, from 0 to 1 of its limit." (command-motor 'brake-rel share))
(function (set-handbrake amperes) "Holds the motor still with a current." (command-motor 'brake amperes))
(function (set-handbrake-rel share) "Holds the motor still, with 0 to 1 of the current limit." (command-motor 'brake-rel share))
(function (set-rpm erpm) "Sets the speed, in electrical turns a minute." (command-motor 'rpm erpm))
(function (set-pos degrees) "Sets the position." (command-motor 'pos degrees))
(function (set-kill-sw on) "With 1, disables the motor whatever else commands it."
    (numbers) (if (setq killed (> on 0)) (obey nil)) t)
(function (foc-openloop amperes erpm) "Turns the field at a speed, without feedback." (command-motor 'open-loop amperes))
(function (foc-openloop-phase amperes degrees) "Holds the field at an angle, without feedback." (command-motor 'open-loop amperes))

(function (foc-beep hertz seconds volts) "Sounds a tone with the motor, and returns when it ends." (numbers) (reset-timeout) (sleep seconds) t)
(function (foc-play-tone channel hertz volts) "Starts a tone on channel 0 to 3."
    (numbers) (reset-timeout) (and (>= channel 0) (< channel 4)))
(function (foc-play-stop) "Ends every tone.")

; The firmware holds two arrays of samples, and a third waits until the first is played.
(on-boot (def samples-end 0) (def samples-room 0))
(function (foc-play-samples samples hertz volts) "Plays a byte array of signed samples with the motor."
    (bytes samples) (numbers hertz volts)
    (var wait-time (- samples-room (now)))
    (setq samples-room (if (> samples-end (now)) samples-end (now)))
    (setq samples-end (+ samples-room (/ (buflen samples) (clamp (to-float hertz) 1.0 1000000.0))))
    (if (> wait-time 0) (delay wait-time t) t))

; Readings

(function (get-vin) "Returns the battery voltage." 48.0)
(function (get-batt) "Returns the battery's charge, from 0 to 1." 0.8)
(function (get-fault) "Returns the code of the present fault, or 0." 0)
(function (get-current (averaged)) "Returns the motor current, in amperes. It is negative while braking." (numbers) 0.0)
(function (get-current-dir) "Returns the motor current, with the sign of the torque." 0.0)
(function (get-current-in (averaged)) "Returns the battery current." (numbers) 0.0)
(function (get-id (averaged)) "Returns the current along the d axis." (numbers) 0.0)
(function (get-iq (averaged)) "Returns the current along the q axis." (numbers) 0.0)
(function (get-id-set) "Returns the current that was asked for along the d axis." 0.0)
(function (get-iq-set) "Returns the current that was asked for along the q axis." 0.0)
(function (get-id-target) "Returns the wanted current along the d axis, after all limits." 0.0)
(function (get-iq-target) "Returns the wanted current along the q axis, after all limits." 0.0)
(function (get-vd (averaged)) "Returns the voltage along the d axis." (numbers) 0.0)
(function (get-vq (averaged)) "Returns the voltage along the q axis." (numbers) 0.0)
(function (get-est-lambda) "Returns the estimated flux linkage, in webers." (/ (get-setting 'foc-motor-flux-linkage) 1000))
(function (get-est-res) "Returns the estimated resistance, in ohms." (/ (get-setting 'foc-motor-r) 1000))
(function (get-est-ind) "Returns the estimated inductance, in henries." (/ (get-setting 'foc-motor-l) 1000000))
(function (get-hfi-res) "Returns the two currents that high-frequency injection measured, and their difference." '(0.0 0.0 0.0))
(function (get-duty) "Returns the duty cycle, from -1 to 1." 0.0)
(function (get-duty-abs) "Returns the filtered size of the duty cycle." 0.0)
(function (get-rpm) "Returns the speed, in electrical turns a minute." 0.0)
(function (get-rpm-fast) "As get-rpm, with less filtering." 0.0)
(function (get-rpm-faster) "As get-rpm, with the least filtering." 0.0)
(function (get-rpm-set) "Returns the speed that the controller aims for." 0.0)
(function (get-pos) "Returns the position, in degrees." 0.0)
(function (get-temp-fet (sensor)) "Returns the temperature of the transistors, in °C."
    (numbers) (within (or sensor 0) 0 3 "the sensor") 25.0)
(function (get-temp-mot) "Returns the temperature of the motor, in °C." motor-temperature)
(function (get-temp-mot-res) "Returns the resistance of the motor's temperature sensor, in ohms." 10000.0)
(function (get-speed) "Returns the speed over the ground, in metres a second." (or speed-override 0.0))
(function (get-speed-set) "Returns the speed over the ground that the controller aims for." 0.0)
(function (get-dist) "Returns the metres travelled forwards, less those backwards." 0.0)
(function (get-dist-abs) "Returns the metres travelled in both directions." 0.0)
(function (get-ah) "Returns the ampere hours used." 0.0)
(function (get-wh) "Returns the watt hours used." 0.0)
(function (get-ah-chg) "Returns the ampere hours regained." 0.0)
(function (get-wh-chg) "Returns the watt hours regained." 0.0)

(function (override-temp-motor celsius) "Sets the motor temperature that the controller goes by."
    (numbers) (setq motor-temperature (to-float celsius)) t)
(function (override-speed on metres-a-second) "With 1, sets the speed that the controller reports. With 0, it measures again."
    (numbers) (setq speed-override (and (!= on 0) (to-float metres-a-second))) t)

(function (setup-ah) "Returns the ampere hours used by all controllers on the bus." 0.0)
(function (setup-ah-chg) "Returns the ampere hours regained by all controllers." 0.0)
(function (setup-wh) "Returns the watt hours used by all controllers." 0.0)
(function (setup-wh-chg) "Returns the watt hours regained by all controllers." 0.0)
(function (setup-current) "Returns the motor current of all controllers." 0.0)
(function (setup-current-in) "Returns the battery current of all controllers." 0.0)
(function (setup-num-vescs) "Returns the number of controllers on the bus, this one included." (+ 1 (length can-devices)))

(symbols statistic
    (stat-speed-avg 0.0) (stat-speed-max 0.0) (stat-power-avg 0.0) (stat-power-max 0.0) (stat-current-avg 0.0) (stat-current-max 0.0)
    (stat-temp-mosfet-avg 25.0) (stat-temp-mosfet-max 25.0) (stat-temp-motor-avg 25.0) (stat-temp-motor-max 25.0) stat-count-time)
(on-boot (def statistics-start 0))
(function (stats statistic) "Returns an average or a peak since the start, or since stats-reset."
    (or (car (entry 'statistic statistic)) (to-float (- (now) statistics-start))))
(function (stats-reset) "Starts the statistics afresh." (setq statistics-start (now)) t)

; Positions

(function (get-encoder) "Returns the encoder's angle, in degrees." encoder-angle)
(function (set-encoder degrees) "Sets the angle of an incremental or custom encoder." (numbers) (setq encoder-angle (to-float degrees)) t)
(function (get-encoder-error-rate) "Returns the share of the encoder's readings that fail." 0.0)
(function (encoder-index-found) "Returns 1 once the encoder has passed its index, and else 0." 1)
(function (encoder-abi-state) "Returns (index-found count-at-index bad-pulses index-pulses) of an incremental encoder." '(1 0 0 0))
(function (pos-pid-now) "Returns the position that the position controller sees, in degrees." 0.0)
(function (pos-pid-set) "Returns the position that it aims for." 0.0)
(function (pos-pid-error) "Returns how far it is from its aim." 0.0)
(function (phase-motor) "Returns the electrical angle in use, in degrees." 0.0)
(function (phase-encoder) "Returns the electrical angle by the encoder." 0.0)
(function (phase-hall) "Returns the electrical angle by the hall sensors." 0.0)
(function (phase-observer) "Returns the electrical angle by the observer." 0.0)
(function (observer-error) "Returns the difference between the observer's angle and the encoder's." 0.0)
(function (phase-all) "Returns nine angles and differences of angles, sampled at one time." (map (fn (i) 0.0) (range 9)))

(def encoder-corrections nil)
(def encoder-corrected 0)
(function (enc-corr degrees (correction)) "Returns the encoder's correction at an angle, after setting it if one is given."
    (var angle (typed-within degrees 0 359 "the angle"))
    (if correction (store encoder-corrections angle (typed-within correction -120 120 "the correction")))
    (or (assoc encoder-corrections angle) 0))
(function (enc-corr-en (on)) "Returns 1 if the corrections are in use, after setting that if on is given."
    (numbers) (setq encoder-corrected (to-i (or on encoder-corrected))))
(function (enc-sample sums samples) "Adds samples of the encoder's error to an array of 720 floats."
    (writable sums)
    (if (< (buflen sums) 2880) (fail type_error "the array must hold 2880 bytes"))
    (delay (/ (typed-within samples 1 300000 "the number of samples") 10000.0) t))

; Raw measurements

(defun raw-reading (motor phase as-count at-rest) {
        (numbers)
        (within motor 1 2 "the motor")
        (within phase 1 3 "the phase")
        (if (= as-count 0) 0.0 at-rest)
})
(function (raw-adc-current motor phase (as-count 0)) "Returns a phase's current, or the converter's count."
    (raw-reading motor phase as-count 2048.0))
(function (raw-adc-voltage motor phase (as-count 0)) "Returns a phase's voltage, or the converter's count."
    (raw-reading motor phase as-count 0.0))
(function (raw-mod-alpha) "Returns the modulation along the alpha axis." 0.0)
(function (raw-mod-beta) "Returns the modulation along the beta axis." 0.0)
(function (raw-mod-alpha-measured) "Returns the modulation along the alpha axis, from the phase voltages." 0.0)
(function (raw-mod-beta-measured) "Returns the modulation along the beta axis, from the phase voltages." 0.0)
(function (raw-hall motor (samples)) "Returns the levels of the three hall sensors."
    (numbers) (within motor 1 2 "the motor") (within (or samples 0) 0 20 "the number of samples") '(1 0 0))
(function (prof-trig) "Starts timing the control loop, in a firmware that was built for that.")
(function (prof-result) "Returns a pair for each point that prof-trig timed: its line in the firmware, and the seconds to it."
    '((1 . 0.00001) (2 . 0.00002)))
