; The pins, buses and sensors of an Express.

(defun pin-number (pin) (within pin 0 54 "the pin"))

(function (gpio-configure pin pin-mode) "Makes a pin an input or an output."
    (require (not-eq pin-mode 'pin-mode-od) "the firmware refuses pin-mode-od: use pin-mode-od-pu")
    (configure-pin (pin-number pin) pin-mode))
(function (gpio-write pin level) "Sets an output to 0 or 1." (write-pin (pin-number pin) level))
(function (gpio-read pin) "Returns the level of a pin: 0 or 1." (read-pin (pin-number pin)))
(function (gpio-hold pin on) "With 1, has a pin keep its level through a restart." (numbers) (pin-number pin) t)
(function (gpio-hold-deepsleep on) "With 1, has the pins keep their levels in deep sleep." (numbers))
(input (pin pin level) "Holds a pin at 0 or 1 from outside, or with nil lets it go." (drive-pin (pin-number pin) level))

(function (get-adc (channel 0)) "Returns the voltage at an analog input." (numbers) (read-analog (within channel 0 4 "the channel")))

(on-boot (def pwm-steps nil))
(defun pwm-channel (channel) (typed-within channel 0 3 "the channel"))
(function (pwm-start hertz duty channel pin (bits 10)) "Starts a square wave on a pin, and returns its frequency."
    (numbers)
    (pin-number pin)
    (store pwm-steps (pwm-channel channel) (shl 1 (typed-within bits 2 14 "the number of bits")))
    (to-i hertz))
(function (pwm-stop channel) "Stops the square wave of a channel." (pwm-channel channel) t)
(function (pwm-set-duty duty channel) "Sets a channel's duty cycle, from 0 to 1, and returns it as it was rounded."
    (numbers)
    (var steps (require (assoc pwm-steps (pwm-channel channel)) "call pwm-start first"))
    (/ (floor (* (clamp (to-float duty) 0.0 1.0) steps)) steps))

(function (uart-start port receive-pin send-pin baud) "Starts a UART on two pins."
    (numbers) (within port -1 4 "the port") (start-uart baud))
(function (uart-write data) "Sends a byte array or a list of bytes. It returns nil if the UART is not started."
    (check-uart-data data) uart-started)
(function (uartcomm-start port receive-pin send-pin baud) "Lets VESC Tool connect through a UART." (numbers))
(function (uartcomm-stop port) "Undoes uartcomm-start." (numbers))

(function (i2c-start (i2c-rate) (data-pin) (clock-pin)) "Starts the I2C bus."
    (loopforeach pin (cdr (arguments)) (numbers pin))
    (start-i2c i2c-rate))
(function (i2c-tx-rx address data (reply)) "Sends bytes to a chip, fills the byte array reply from it, and returns 0 if it answered."
    (transfer-i2c address data reply) 0)

(function (can-start (send-pin) (receive-pin)) "Starts the CAN bus, on other pins if they are given." (numbers))
(function (can-stop) "Stops the CAN bus.")
(function (can-use-vesc on) "Says whether the firmware answers the VESC protocol on the CAN bus." (flag on))

(symbols event event-can2-sid event-can2-eid)
(function (can2-start send-pin receive-pin (kbits)) "Starts the second CAN bus of an ESP32-C6." (numbers))
(function (can2-stop) "Stops the second bus.")
(function (can2-use-vesc on) "As can-use-vesc, for the second bus." (flag on))
(function (can2-send-sid id data) "As can-send-sid, on the second bus." (send-frame id data))
(function (can2-send-eid id data) "As can-send-eid, on the second bus." (send-frame id data))
(function (can2-send-buffer id data (kind)) "Sends a packet of the VESC protocol on the second bus." (send-packet id data))
(function (can2-recv-sid (seconds)) "As can-recv-sid, on the second bus." (read-message 'event-can2-sid seconds))
(function (can2-recv-eid (seconds)) "As can-recv-eid, on the second bus." (read-message 'event-can2-eid seconds))
(input (can2-sid id data) "A frame with a standard id arrives on the second bus." (receive-frame 'event-can2-sid id data))
(input (can2-eid id data) "A frame with an extended id arrives on the second bus." (receive-frame 'event-can2-eid id data))

; Sensors

(function (imu-start-lsm6 (i2c-rate) (data-pin) (clock-pin)) "Starts the I2C bus and an LSM6 inertial sensor on it." (start-i2c i2c-rate))
(function (imu-stop) "Puts the inertial sensor to sleep.")

(function (bme280-start (i2c-rate) (data-pin) (clock-pin)) "Starts the I2C bus and a BME280 weather sensor on it." (start-i2c i2c-rate))
(function (bme280-stop) "Stops the weather sensor.")
(function (bme280-hum) "Returns the relative humidity, in percent." 40.0)
(function (bme280-temp) "Returns the temperature, in °C." 25.0)
(function (bme280-pres) "Returns the air pressure, in pascals." 101325.0)

(on-boot (def encoder-started nil))
(defun check-encoder () (require encoder-started "call as504x-init first"))
(function (as504x-init in-pin clock-pin select-pin (out-pin)) "Starts an AS504x encoder." (numbers) (setq encoder-started t))
(function (as504x-deinit) "Stops the encoder." (check-encoder) (setq encoder-started nil) t)
(function (as504x-angle) "Returns the encoder's angle, in degrees." (check-encoder) 0.0)

; Satellite positioning

(function (ublox-init (milliseconds) (port) (receive-pin) (send-pin)) "Starts a u-blox receiver." (numbers) (delay 0.5 t))
(function (set-pos-time (latitude) (longitude) (height) (speed) (hdop) (ms-today) (year) (month) (day))
    "Sets what the gnss functions report. A nil changes nothing."
    (update-gnss (list latitude longitude height speed hdop ms-today year month day)))

; NMEA writes an angle as dddmm.mmmm, a time as hhmmss.ss and a date as ddmmyy.
(defun nmea-number (text)
    (and text (> (str-len text) 0) {
            (var (whole fraction) (append (str-split text ".") '("")))
            (var size (+ (abs (to-double (str-to-i whole 10)))
                    (/ (to-double (str-to-i fraction 10)) (to-double (pow 10 (str-len fraction))))))
            (if (= (str-find text "-") 0) (- size) size)
}))
(defun nmea-angle (text side)
    (let ((x (nmea-number text)))
        (and x (* (if (member side '("S" "W")) -1 1) (+ (to-i (/ x 100)) (/ (- x (* 100 (to-i (/ x 100)))) 60))))))
(defun nmea-time (text)
    (let ((x (nmea-number text)))
        (and x (+ (* 3600000 (/ (to-i x) 10000)) (* 60000 (mod (/ (to-i x) 100) 100))
                (to-i (+ 0.5 (* 1000 (- x (* 100 (/ (to-i x) 100))))))))))

(function (nmea-parse sentence) "Takes in a GGA, RMC or GSV sentence of a receiver, and returns nil for any other."
    (bytes sentence)
    (var fields (str-split sentence ","))
    (var field (fn (i) (ix fields i)))
    (var kind? (fn (kind) (>= (str-find (field 0) kind) 0)))
    (cond ((kind? "GGA")
            (update-gnss (list (nmea-angle (field 2) (field 3)) (nmea-angle (field 4) (field 5))
                    (and (nmea-number (field 9)) (+ (nmea-number (field 9)) (or (nmea-number (field 11)) 0)))
                    nil (nmea-number (field 8)))))
        ((kind? "RMC") {
                (var (knots date) (map nmea-number (list (field 7) (field 9))))
                (update-gnss (append (list nil nil nil (and knots (* knots 0.51444)) nil (nmea-time (field 1)))
                        (and date (list (+ 2000 (mod (to-i date) 100)) (mod (/ (to-i date) 100) 100) (/ (to-i date) 10000)))))
        })
        (t (kind? "GSV"))))

(set-up gpio-configure uart-start uartcomm-start i2c-start pwm-start can-start can2-start imu-start-lsm6 bme280-start as504x-init ublox-init)
