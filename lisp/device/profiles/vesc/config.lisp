; The settings of a controller with a battery of 12 cells, and the routines that measure a motor.

; An entry is a name, its default and, for some, the limit of the hardware.
(symbols setting
    (l-current-min -60.0 -120.0) (l-current-max 60.0 120.0) (l-current-min-scale 1.0) (l-current-max-scale 1.0)
    (l-in-current-min -60.0 -120.0) (l-in-current-max 99.0 120.0) (l-abs-current-max 130.0 160.0)
    (l-min-erpm -100000.0 -200000.0) (l-max-erpm 100000.0 200000.0) (l-erpm-start 0.8) min-speed max-speed
    (l-min-vin 8.0 6.0) (l-max-vin 57.0 57.0) (l-min-duty 0.005) (l-max-duty 0.95 0.99) (l-watt-min -1500000.0) (l-watt-max 1500000.0)
    (l-battery-cut-start 40.8) (l-battery-cut-end 37.2) (l-temp-motor-start 85.0) (l-temp-motor-end 100.0) (l-temp-accel-dec 0.15)

    (bms-limit-mode 3) (bms-t-limit-start 45.0) (bms-t-limit-end 65.0)
    (bms-vmin-limit-start 2.9) (bms-vmin-limit-end 2.5) (bms-vmax-limit-start 4.2) (bms-vmax-limit-end 4.3)

    (motor-type 2) (m-invert-direction 0) (m-out-aux-mode 0) (m-motor-temp-sens-type 0) (m-ntc-motor-beta 3380.0)
    (m-ptc-motor-coeff 0.61) (m-ntcx-ptcx-temp-base 25.0) (m-ntcx-ptcx-res 10000.0) (m-encoder-counts 8192.0)
    (m-sensor-port-mode 0) (m-fault-stop-time-ms 500)
    (si-motor-poles 14) (si-gear-ratio 3.0) (si-wheel-diameter 0.083) (si-battery-cells 12) (si-battery-ah 6.0)

    (foc-sensor-mode 0) (foc-encoder-offset 180.0) (foc-encoder-inverted 0) (foc-encoder-ratio 7.0)
    (foc-current-kp 0.03) (foc-current-ki 50.0) (foc-f-zv 25000.0)
    (foc-motor-l 7.0) (foc-motor-ld-lq-diff 0.0) (foc-motor-r 15.0) (foc-motor-flux-linkage 2.45)
    (foc-observer-gain 90.0) (foc-observer-type 3) (foc-mtpa-mode 0)
    (foc-hfi-amb-mode 0) (foc-hfi-amb-current 60.0 120.0) (foc-hfi-amb-tres 15) (foc-hfi-start-samples 5) (foc-hfi-reset-erpm 500.0)
    (foc-hfi-voltage-start 20.0) (foc-hfi-voltage-run 4.0) (foc-hfi-voltage-max 6.0)
    (foc-sl-erpm 3500.0) (foc-sl-erpm-start 2500.0) (foc-sl-erpm-hfi 3000.0)
    (foc-hall-t0 255) (foc-hall-t1 255) (foc-hall-t2 255) (foc-hall-t3 255)
    (foc-hall-t4 255) (foc-hall-t5 255) (foc-hall-t6 255) (foc-hall-t7 255)
    (foc-openloop-rpm 1500.0) (foc-openloop-rpm-low 0.0)
    (foc-sl-openloop-time-lock 0.0) (foc-sl-openloop-time-ramp 0.1) (foc-sl-openloop-time 0.05)
    (foc-temp-comp 0) (foc-temp-comp-base-temp 25.0) (foc-offsets-cal-mode 1)
    (foc-fw-current-max 0.0) (foc-fw-duty-start 0.8) (foc-fw-ramp-time 0.0) (foc-fw-q-current-factor 0.05) (foc-fw-backoff 2.0)
    (foc-short-ls-on-zero-duty 0) (foc-overmod-factor 1.0) (foc-mag-vd-max 0.98)

    (app-to-use 3) (controller-id 10) (timeout-msec 1000) (can-baud-rate 2) (can-mode 0)
    (can-status-rate-1 50u) (can-status-msgs-r1 0u) (can-status-rate-2 5u) (can-status-msgs-r2 0u)

    (ppm-ctrl-type 0) (ppm-pulse-start 1.0) (ppm-pulse-end 2.0) (ppm-pulse-center 1.5)
    (ppm-ramp-time-pos 0.4) (ppm-ramp-time-neg 0.2) (ppm-hyst 0.15)

    (adc-ctrl-type 0) (adc-ramp-time-pos 0.3) (adc-ramp-time-neg 0.1) (adc-thr-hyst 0.15) (adc-tc 0) (adc-tc-max-diff 3000.0)
    (adc-v1-start 0.9) (adc-v1-end 3.0) (adc-v1-center 2.0) (adc-v1-min 0.0) (adc-v1-max 3.5) (adc-v2-start 0.9) (adc-v2-end 3.0)
    (pas-current-scaling 0.1)

    (vr-ctrl-type 0) (vr-hyst 0.15) (vr-ramp-time-pos 0.4) (vr-ramp-time-neg 0.2) (vr-cc-erpm-per-s 3000.0)
    (vr-throttle-exp 0.0) (vr-throttle-exp-brake 0.0) (vr-throttle-exp-mode 2) (vr-multi-esc 1) (vr-tc 0) (vr-tc-max-diff 3000.0)
    (vr-use-smart-rev 1) (vr-smart-rev-max-duty 0.07) (vr-smart-rev-ramp-time 3.0)
    (vr-coast-brake-level 0.0) (vr-coast-brake-ramp-time 1.0))

; The limits of speed are those of electrical turns, in another unit.
(def speed-settings '((min-speed . l-min-erpm) (max-speed . l-max-erpm)))
(defun erpm-per-speed ()
    (/ (* (get-setting 'si-motor-poles) 30.0 (get-setting 'si-gear-ratio)) (* (get-setting 'si-wheel-diameter) 3.14159265)))

(defun read-setting (name which)
    (match which
        (1 (default-setting name))
        (2 (or (second (entry 'setting name)) (get-setting name)))
        (_ (get-setting name))))

(function (conf-get setting (which 0)) "Returns a setting: with 1 its default, and with 2 the limit of the hardware."
    (var in-erpm (assoc speed-settings setting))
    (var choice (within which 0 2 "the second argument"))
    (if in-erpm (/ (read-setting in-erpm choice) (erpm-per-speed)) (read-setting setting choice)))

(defun hardware-limit (name) (second (entry 'setting name)))

(defun constrain (name x) {
        (var limit (hardware-limit name))
        (cond ((member name '(l-current-min-scale l-current-max-scale l-erpm-start)) (clamp x 0.0 1.0))
            ((eq name 'l-min-duty) (clamp x 0.0 0.1))
            ((eq name 'foc-overmod-factor) (clamp x 1.0 1.5))
            ((eq name 'foc-f-zv) (clamp x 6000.0 60000.0))
            ((eq name 'controller-id) (bitwise-and (to-i x) 255))
            ((member name '(l-min-vin l-max-vin)) (clamp x (or (hardware-limit 'l-min-vin) x) (or (hardware-limit 'l-max-vin) x)))
            (limit (clamp x (- (abs limit)) (abs limit)))
            (t x))
})

; A lower limit is negative, whichever sign it is given.
(function (conf-set setting x) "Changes a setting until the next restart, or for good after conf-store."
    (numbers x)
    (var in-erpm (assoc speed-settings setting))
    (var name (or in-erpm setting))
    (var amount (if in-erpm (* x (erpm-per-speed)) x))
    (var wanted (if (< (default-setting name) 0) (- (abs amount)) amount))
    (var allowed (constrain name wanted))
    (if (!= allowed wanted) (warn (str-merge (sym2str setting) " is beyond what the controller allows, and gets another value")))
    (set-setting name allowed))

(function (conf-get-limits) "Returns the least and the most motor current, and then battery current, that are allowed now."
    (list (* (get-setting 'l-current-min) (get-setting 'l-current-min-scale))
        (* (get-setting 'l-current-max) (get-setting 'l-current-max-scale))
        (get-setting 'l-in-current-min)
        (get-setting 'l-in-current-max)))

(defun motor-setting? (name) (member (car (str-split (sym2str name) "-")) '("l" "bms" "motor" "m" "si" "foc")))
(function (conf-restore-mc) "Gives the motor's settings their defaults."
    (setq settings (filter (fn (pair) (not (motor-setting? (car pair)))) settings))
    (tell 'settings))
(function (conf-restore-app) "Gives the other settings their defaults."
    (setq settings (filter (fn (pair) (motor-setting? (car pair))) settings)) t)
(function (store-backup) "Saves the odometer and the running time." (write-flash) t)

(on-boot
    (def offsets (list 2048.0 2048.0 2048.0 0.0 0.0 0.0 0.0 0.0 0.0))
    (def sin-cos-encoder (list 1.0 1.0 1.65 1.65 0.5 0.0)))

; Each number among the changes replaces the value at its place.
(defun amend (values changes) {
        (looprange i 0 (clamp (length changes) 0 (length values))
            (if (number? (ix changes i)) (setix values i (to-float (ix changes i)))))
        values
})

(function (conf-dc-cal (undriven)) "Returns the nine offsets of current and voltage, after measuring them if undriven is given."
    (flag undriven) offsets)
(function (conf-dc-cal-set . new-offsets) "Sets the offsets that are given and not nil." (amend offsets new-offsets) t)
(function (conf-enc-sincos . changes)
    "Sets and returns the amplitudes, offsets, filter and phase of a sine encoder. A nil changes nothing."
    (amend sin-cos-encoder changes))
(function (conf-set-pid-offset degrees (save)) "Makes the present position count as an angle."
    (typed-within degrees -360 360 "the angle") (flag save))
(function (conf-remap-as504x . pins) "Moves the select, clock, output and input pins of an AS504x encoder.")
(function (conf-remap-hall . pins) "Moves the hall sensors to other pins, or with none back." (if (filter identity pins) t nil))

(defun check-foc () { (numbers) (require (= (get-setting 'motor-type) 2) "the motor-type is not FOC") })
(defun check-test-current (amperes)
    (if (not (and (check-foc) (> amperes 0) (<= amperes (get-setting 'l-current-max))))
        (fail type_error "the current must be above 0, and at most l-current-max")))

; A measurement takes time, and finds the motor that the settings describe.
(function (conf-detect-foc over-can watts-lost least-in most-in open-loop-erpm sensorless-erpm)
    "Measures the motor and sets it up. It returns 0 for no sensors, 1 for hall sensors, 2 for an encoder, and below 0 for a failure."
    (numbers) (delay 10 0))
(function (conf-measure-res amperes (samples)) "Measures the motor's resistance, in ohms."
    (check-foc) (delay 0.5 (/ (get-setting 'foc-motor-r) 1000)))
(function (conf-measure-ind amperes (samples)) "Measures (inductance difference-of-axes current), in microhenries and amperes."
    (check-foc)
    (require (<= amperes (get-setting 'l-current-max)) "the current is above l-current-max")
    (delay 0.5 (list (get-setting 'foc-motor-l) (get-setting 'foc-motor-ld-lq-diff) (to-float amperes))))
(function (conf-detect-lambda-enc amperes duty erpm-a-second milliohms microhenries)
    "Measures (flux flux-undriven samples encoder-offset encoder-ratio encoder-inverted)."
    (check-test-current amperes)
    (if (not (and (> duty 0.02) (<= duty 0.9) (> erpm-a-second 0) (>= milliohms 0) (>= microhenries 0)))
        (fail type_error "the duty must be above 0.02 and at most 0.9, the rate above 0, and the others not negative"))
    (var flux (/ (get-setting 'foc-motor-flux-linkage) 1000))
    (delay 5 (append (list flux flux 2000.0) (map get-setting '(foc-encoder-offset foc-encoder-ratio foc-encoder-inverted)))))
(function (conf-detect-hall amperes) "Measures the angle of each state of the hall sensors, and returns a byte array."
    (check-test-current amperes) (delay 5 [255 0 67 33 133 167 100 255]))
