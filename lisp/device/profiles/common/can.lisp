; The CAN bus. No other device is on it until the input can-device adds one, or a rig overrides these functions.

(def can-devices nil)
(input (can-device id) "A motor controller at rest joins the bus."
    (if (not (on-bus id)) (setq can-devices (sort < (cons (within id 0 253 "the id") can-devices)))))
(defun on-bus (id) { (numbers id) (member (to-i id) can-devices) })

(function (can-local-id) "Returns this device's id on the bus." (get-setting 'controller-id))
(function (can-list-devs) "Returns the ids of the devices whose status has been heard." can-devices)
(function (can-scan) "Asks every id, which takes seconds, and returns those that answer." (sleep 2.5) can-devices)
(function (can-ping id) "Returns 0, 1 or 2 for the kind of a device that answers, or nil."
    (if (on-bus (typed-within id 0 253 "the id")) 0 { (sleep 0.01) nil }))
(function (can-msg-age id message) "Returns the seconds since a device sent status message 1 to 6, or nil if it never has."
    (within message 1 6 "the message")
    (and (on-bus (within id 0 253 "the id")) 0.01))
(function (can-update-baud kbits) "Sets the speed of the bus, here and on every other device."
    (var rates '(125 250 500 1000 10 20 50 75 100))
    (var code (assoc (zip rates (range (length rates))) (to-i kbits)))
    (if (not code) (fail type_error (str-merge "the speed must be one of " (to-str rates))))
    (sleep 0.5)
    (store stored-settings 'can-baud-rate code)
    (set-setting 'can-baud-rate code))

(function (canset-current id amperes (off-delay)) "Sets the current of another controller's motor." (numbers))
(function (canset-current-rel id share (off-delay)) "Sets another motor's current, from -1 to 1 of its limit." (numbers))
(function (canset-duty id duty) "Sets another motor's duty cycle, from -1 to 1." (numbers))
(function (canset-brake id amperes) "Sets another motor's braking current." (numbers))
(function (canset-brake-rel id share) "Sets another motor's braking current, from 0 to 1 of its limit." (numbers))
(function (canset-rpm id erpm) "Sets another motor's speed, in electrical turns a minute." (numbers))
(function (canset-pos id degrees) "Sets another motor's position." (numbers))

(function (canget-current id) "Returns another controller's motor current, in amperes." (numbers) 0.0)
(function (canget-current-dir id) "Returns another controller's motor current, with the sign of its torque." (numbers) 0.0)
(function (canget-current-in id) "Returns another controller's battery current." (numbers) 0.0)
(function (canget-duty id) "Returns another controller's duty cycle." (numbers) 0.0)
(function (canget-rpm id) "Returns another motor's speed, in electrical turns a minute." (numbers) 0.0)
(function (canget-speed id) "Returns another motor's speed over the ground." (numbers) 0.0)
(function (canget-dist id) "Returns how far another motor has gone." (numbers) 0.0)
(function (canget-ppm id) "Returns another controller's PPM input, from -1 to 1." (numbers) 0.0)
(function (canget-temp-fet id) "Returns the temperature of another controller's transistors, in °C." (if (on-bus id) 25.0 0.0))
(function (canget-temp-motor id) "Returns the temperature of another motor, in °C." (if (on-bus id) 25.0 0.0))
(function (canget-vin id) "Returns another controller's battery voltage." (if (on-bus id) 48.0 0.0))
(function (canget-adc id (channel)) "Returns the volts at another controller's analog input, or -1 if it is silent."
    (numbers) (if (on-bus id) { (within (or channel 0) 0 2 "the channel") 0.8 } -1.0))

; A frame takes about this long on the wire at 500 kbit/s.
(defun send-frame (id data) {
        (numbers id)
        (cond ((list? data) (limit-list data 8))
            ((not (bytes? data)) (warn "the data is no byte array or list, so the frame is sent empty"))
            ((> (buflen data) 8) (warn "the byte array is longer than 8, so the frame is sent empty")))
        (sleep 0.00025)
        t
})
(defun receive-frame (event id data) {
        (numbers id)
        (var frame (to-bytes data))
        (require (<= (buflen frame) 8) "a frame holds at most 8 bytes")
        (receive event (list (to-i32 id) frame) (cons event (cons (to-i32 id) frame)))
})

(function (can-send-sid id data) "Sends a frame of up to 8 bytes with a standard id." (send-frame id data))
(function (can-send-eid id data) "Sends a frame of up to 8 bytes with an extended id." (send-frame id data))
(function (can-recv-sid (seconds)) "Waits for a frame with a standard id, and returns (id data), or timeout."
    (read-message 'event-can-sid seconds))
(function (can-recv-eid (seconds)) "Waits for a frame with an extended id, and returns (id data), or timeout."
    (read-message 'event-can-eid seconds))
(input (can-sid id data) "A frame with a standard id arrives." (receive-frame 'event-can-sid id data))
(input (can-eid id data) "A frame with an extended id arrives." (receive-frame 'event-can-eid id data))

(defun send-packet (id data) {
        (within id 0 255 "the id")
        (bytes data)
        (require (<= (buflen data) 500) "a message holds at most 500 bytes")
})
(defun message-slot (slot) (cons 'slot (typed-within slot 0 7 "the slot")))

(on-boot (def last-commands nil))
(function (can-cmd id source) "Has another device evaluate a string. That takes one command in half a second."
    (require (bytes? source) "the source must be a string")
    (send-packet id source)
    (if (< (- (now) (or (assoc last-commands (to-i id)) -1)) 0.5)
        (warn "the other device drops this command, since it took one less than half a second ago")
        (store last-commands (to-i id) (now))))
(function (canmsg-send id slot data) "Sends up to 500 bytes to one of the 8 slots of another device."
    (typed-within id 0 254 "the id") (message-slot slot) (bytes data) (typed-within (buflen data) 0 500 "the length") t)
(function (canmsg-recv slot seconds) "Waits for a message in a slot, and returns its bytes, or timeout. A negative time is for ever."
    (numbers)
    (if (= seconds 0) 'timeout (read-message (message-slot slot) seconds)))
(input (canmsg slot data) "A message arrives in a slot." (receive (message-slot slot) (to-bytes data) nil))

(function (ioboard-get-adc id channel) "Returns the volts at an input of an IO board, or -1 if there is none."
    (numbers) (typed-within channel 1 8 "the channel") -1.0)
(function (ioboard-get-digital id channel) "Returns the level at an input of an IO board, or -1 if there is none."
    (numbers) (typed-within channel 1 64 "the channel") -1)
(function (ioboard-set-digital id channel level) "Sets an output of an IO board to 0 or 1." (numbers))
(function (ioboard-set-pwm id channel duty) "Sets the duty cycle of an output of an IO board." (numbers))
