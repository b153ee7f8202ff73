; Events, and the reads that wait for a message.

(symbols event event-can-sid event-can-eid event-data-rx event-cmds-data-tx)

(on-boot
    (def enabled-events nil)
    ; Each reader is a channel and a cell, into which its message goes. A channel has one reader: the latest.
    (def readers nil)
    (def reads 0))

(function (event-enable event (on 1)) "Turns an event on, or with 0 off. It goes to the process given to event-register-handler."
    (if (cdr (arguments)) (numbers (second (arguments))))
    (store enabled-events event (!= (to-i32 on) 0)))

(defun event-name (message) (if (list? message) (car message) message))
(defun emit (message) (and (assoc enabled-events (event-name message)) (post message)))

(input (event message) "Sends an event as the firmware would, such as event-shutdown or (event-icu-width 1500 . 20000)."
    (require (assoc enabled-events (event-name message)) (str-merge "the script has not enabled " (to-str (event-name message))))
    (require (post message) "no living process is registered with event-register-handler"))

; Waits for a message on a channel. Without a time above 0 it waits for ever.
(defun read-message (channel seconds) {
        (if seconds (numbers seconds))
        (var cell (cons nil (setq reads (+ reads 1))))
        (store readers channel cell)
        (await (and seconds (> seconds 0) seconds) (car cell)
            (or (car cell) { (if (eq (assoc readers channel) cell) (forget readers channel)) 'timeout }))
})

; A message goes to the process that waits for it, or else is an event. The firmware keeps none for later.
(defun receive (channel message as-event)
    (cond ((assoc readers channel) { (setcar (assoc readers channel) message) (forget readers channel) })
        ((and as-event (emit as-event)) t)
        (t { (warn "it is lost, since no process waits for it and no event takes it") nil })))

; Checks the bytes to send. Of a list, the firmware takes only so many.
(defun limit-list (data most)
    (if (bytes? data)
        t
        {
            (to-bytes (if (list? data) (take data (clamp (length data) 0 most)) data))
            (if (> (length data) most) (warn (str-from-n most "only the first %d items of a list are sent: use a byte array")))
}))

(function (send-data data (interface) (can-id)) "Sends custom app data, as a byte array or a list, to VESC Tool or another device."
    (if (not data) (fail type_error "the data is an empty list"))
    (loopforeach x (cdr (arguments)) (typed-numbers x))
    (limit-list data 100)
    (if (and (bytes? data) (> (buflen data) 511)) (fail fatal_error "more than 511 bytes overrun a buffer of the firmware's"))
    t)
(function (recv-data (seconds)) "Waits for custom app data, and returns its bytes, or timeout." (read-message 'data seconds))
(input (data data) "Custom app data arrives, as from a page in VESC Tool."
    (receive 'data (to-bytes data) (cons 'event-data-rx (to-bytes data))))

(on-boot (def commands-started nil))
(function (cmds-start-stop . start) "Starts the interpreter of VESC Tool's commands, or with false stops it."
    (setq commands-started (or (not start) (and (flag (car start)) (car start))))
    t)
(function (cmds-proc data) "Gives bytes to the interpreter of commands, which does not answer here."
    (bytes data)
    (require commands-started "call cmds-start-stop first"))
