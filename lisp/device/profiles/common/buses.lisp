; Pins, the UART and the I2C bus. Each firmware says how it names pins and starts the buses.

(symbols pin-mode pin-mode-out pin-mode-od pin-mode-od-pu pin-mode-od-pd pin-mode-in pin-mode-in-pu pin-mode-in-pd pin-mode-analog)

(def driven-pins nil)
(def analog-inputs nil)
(on-boot (def pin-modes nil) (def written-pins nil))

(defun configure-pin (pin mode) (store pin-modes pin mode))
(defun level-of (x) { (numbers x) (if (= (to-i32 x) 0) 0 1) })
(defun write-pin (pin level) (store written-pins pin (level-of level)))
(defun drive-pin (pin level) (if level (store driven-pins pin (level-of level)) (forget driven-pins pin)))

; An open drain can only pull low. A pin that nothing drives follows its pull-up or pull-down.
(defun read-pin (pin) {
        (var mode (assoc pin-modes pin))
        (var written (assoc written-pins pin))
        (cond ((eq mode 'pin-mode-out) (or written 0))
            ((and (eq written 0) (member mode '(pin-mode-od pin-mode-od-pu pin-mode-od-pd))) 0)
            ((assoc driven-pins pin) (assoc driven-pins pin))
            ((member mode '(pin-mode-in-pu pin-mode-od-pu pin-mode-od)) 1)
            ((not mode) (or written 0))
            (t 0))
})

; A released hall throttle gives about 0.8 V.
(defun read-analog (channel) (or (assoc analog-inputs channel) 0.8))
(input (adc channel volts) "Sets the voltage at an analog input." (numbers) (store analog-inputs (to-i channel) (to-float volts)))

; Streams of bytes

(defun take-bytes (stream count) {
        (var head (slice stream 0 count))
        (bufcpy stream 0 stream count (- (buflen stream) count))
        (resize stream (- (buflen stream) count))
        head
})

(defun add-bytes (stream data) {
        (var end (buflen stream))
        (resize stream (+ end (buflen data)))
        (bufcpy stream end data 0 (buflen data))
})

; Returns how many bytes complete a read of count that ends early after the byte stop, or nil if too few have come.
(defunret complete-read (stream count stop) {
        (if stop
            (looprange i 0 (clamp count 0 (buflen stream))
                (if (= (bufget-u8 stream i) stop) (return (+ i 1)))))
        (and (>= (buflen stream) count) count)
})

; UART

; uart-due is when the last byte that was fed is off the wire, and uart-polled when the script last read, or t while it waits.
(on-boot (def uart-started nil) (def uart-input (bufcreate 0)) (def uart-rate 11520.0) (def uart-due 0) (def uart-polled nil))

; The bytes come at the baud rate for a script that is reading. One that is not finds them all there.
(defun feed-uart (data) {
        (var reading (or (eq uart-polled t) (and uart-polled (< (- (now) uart-polled) 0.1))))
        (setq uart-due (if reading (+ (max uart-due (now)) (/ (buflen data) uart-rate)) (now)))
        (add-bytes uart-input data)
})
(input (uart data) "Bytes arrive at the UART: a byte array or a list." (feed-uart (to-bytes data)))
(input (uart-text text) "A string arrives at the UART, without its zero byte." (bytes text) (feed-uart (slice text 0 (str-len text))))

; Drops what has come since the last read and found the buffer full.
(defun overflow-uart () {
        (var on-wire (clamp (to-i (* (- uart-due (now)) uart-rate)) 0 (buflen uart-input)))
        (var lost (- (buflen uart-input) on-wire uart-capacity))
        (if (> lost 0) {
                (warn (str-from-n uart-capacity "bytes are lost, since the UART holds only %d between two reads"))
                (bufcpy uart-input uart-capacity uart-input (+ uart-capacity lost) on-wire)
                (resize uart-input (+ uart-capacity on-wire))
        })
        (setq uart-polled t)
})

(defun start-uart (baud) { (within baud 10 10000000 "the baud rate") (setq uart-rate (/ baud 10.0)) (setq uart-started t) })
(function (uart-stop) "Stops the UART." (setq uart-started nil) t)
(defun check-uart-data (data) { (require data "the data is an empty list") (limit-list data 50) })

(defun read-uart (buffer count offset stop) {
        (var n (or (complete-read uart-input count stop) (buflen uart-input)))
        (setq uart-polled (now))
        (setq uart-due (max uart-due (+ (now) (/ (max 0 (- (buflen uart-input) n uart-capacity)) uart-rate))))
        (bufcpy buffer offset (take-bytes uart-input n) 0 n)
        n
})

(defun check-room (buffer count offset) {
        (bytes buffer)
        (typed-numbers count)
        (require (<= (+ (within count 0 512 "the count") offset) (buflen buffer)) "the array is too short")
        (if (and uart-started (> count 0)) (overflow-uart))
})

(function (uart-read buffer count (offset 0) (stop) (seconds 0))
    "Reads up to count bytes into a byte array, and returns how many. It ends after the byte stop, and waits at most the seconds."
    (if (not (number? offset)) (setq offset 0))
    (if (not (number? stop)) (setq stop nil))
    (if (not (number? seconds)) (setq seconds 0))
    (check-room buffer count offset)
    (cond ((or (not uart-started) (= count 0)) 0)
        ((<= seconds 0) (to-u (read-uart buffer (to-i count) offset stop)))
        (t (await seconds (complete-read uart-input count stop) (to-u (read-uart buffer (to-i count) offset stop))))))

(defun read-uart-string (buffer count offset stop) {
        (check-room buffer count offset)
        (await nil (and uart-started (complete-read uart-input count stop)) {
                (var end (+ offset (read-uart buffer (to-i count) offset stop)))
                (and (< end (buflen buffer)) (bufset-u8 buffer end 0))
        })
})

(function (uart-read-bytes buffer count offset) "Waits for count bytes, and puts them and a zero in a byte array."
    (read-uart-string buffer count offset nil))
(function (uart-read-until buffer count offset stop) "As uart-read-bytes, but ends early after the byte stop."
    (read-uart-string buffer count offset stop))
(rebindable uart-read-bytes uart-read-until)

; I2C. Every address answers, with zeros once what was fed to it is spent.

(symbols i2c-rate (rate-100k 100000) (rate-200k 200000) (rate-400k 400000) (rate-700k 700000))

(def i2c-replies nil)
(on-boot (def i2c-hertz nil))

(defun i2c-stream (address) {
        (numbers address)
        (if (not (assoc i2c-replies (to-i address))) (store i2c-replies (to-i address) (bufcreate 0)))
        (assoc i2c-replies (to-i address))
})
(input (i2c address data) "Adds to the bytes that the chip at an address will answer with."
    (add-bytes (i2c-stream address) (to-bytes data)))

(defun start-i2c (rate) {
        (require (or rate (not (arguments))) "the rate is nil")
        (setq i2c-hertz (car (entry 'i2c-rate (or rate 'rate-200k))))
        t
})
(defun check-i2c () (require i2c-hertz "call i2c-start first"))

(defun transfer-i2c (address data reply) {
        (check-i2c)
        (var stream (i2c-stream address))
        (var wanted (if reply { (bytes reply) (buflen reply) } 0))
        (var n (clamp wanted 0 (buflen stream)))
        (if reply { (bufclear reply) (bufcpy reply 0 (take-bytes stream n) 0 n) })
        (sleep (/ (* 9.0 (+ 1 (buflen (to-bytes data)) wanted)) i2c-hertz))
})

(function (i2c-detect-addr address) "Tests whether a chip answers at an address." (numbers) (check-i2c) t)

; The inertial sensor lies flat and still.
(function (get-imu-rpy) "Returns roll, pitch and yaw, in radians." '(0.0 0.0 0.0))
(function (get-imu-quat) "Returns the attitude as a quaternion." '(1.0 0.0 0.0 0.0))
(function (get-imu-acc) "Returns the acceleration along x, y and z, in g." '(0.0 0.0 1.0))
(function (get-imu-acc-derot) "Returns the acceleration relative to the horizon, in g." '(0.0 0.0 1.0))
(function (get-imu-gyro) "Returns the rates of turn about x, y and z, in degrees a second." '(0.0 0.0 0.0))
(function (get-imu-gyro-derot) "Returns the rates of turn relative to the horizon." '(0.0 0.0 0.0))
(function (get-imu-mag) "Returns the magnetic field along x, y and z, in µT." '(0.0 0.0 0.0))
