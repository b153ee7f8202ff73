; WiFi, TCP, ESP-NOW and Bluetooth. Nothing reaches a real network: every connection succeeds, and is silent until it is fed.

(symbols event event-esp-now-rx event-ble-rx event-wifi-disconnect)

(function (connected-wifi) "Tests whether VESC Tool is connected over WiFi." nil)
(function (connected-hub) "Tests whether the device is connected to the TCP hub." nil)
(function (connected-ble) "Tests whether VESC Tool is connected over Bluetooth." nil)
(function (connected-usb) "Tests whether VESC Tool is connected over USB." nil)

; WiFi

(symbols waiting wait no-wait)
(on-boot (def wifi-connected nil) (def wifi-channel 1) (def wifi-megahertz 20) (def wifi-power 80) (def wifi-reconnects t))

(defun join-network (waiting) (if (eq waiting 'no-wait) (setq wifi-connected t) (delay 1 (setq wifi-connected t))))

(function (get-mac-addr) "Returns the device's MAC address, as a list." '(2 0 0 0 0 1))
(function (wifi-start) "Turns the radio on.")
(function (wifi-stop) "Turns the radio off." (setq wifi-connected nil) t)
(function (wifi-get-chan) "Returns the channel." wifi-channel)
(function (wifi-set-chan channel) "Sets the channel." (setq wifi-channel (within channel 0 14 "the channel")) t)
(function (wifi-get-bw) "Returns the bandwidth, in MHz." wifi-megahertz)
(function (wifi-set-bw megahertz) "Sets the bandwidth to 20 or 40 MHz."
    (numbers)
    (if (not (member (to-i megahertz) '(20 40))) (fail type_error "the bandwidth must be 20 or 40"))
    (setq wifi-megahertz (to-i megahertz))
    t)
(function (wifi-max-tx-power (power)) "Returns the sending power in quarters of a dBm, after setting it if it is given."
    (numbers) (setq wifi-power (to-i (or power wifi-power))))
(function (wifi-scan-networks (seconds 0.12) (channel 0) (hidden)) "Listens to one channel or all, and returns the networks."
    (numbers seconds channel) (delay (* seconds (if (= channel 0) 14 1)) nil))
(function (wifi-connect name password (waiting)) "Joins a network." (bytes name) (join-network waiting))
(function (wifi-connect-last (waiting)) "Joins the last network again." (join-network waiting))
(function (wifi-disconnect) "Leaves the network."
    (if wifi-connected (emit '(event-wifi-disconnect 8 t)))
    (setq wifi-connected nil)
    t)
(function (wifi-status) "Returns connected, connecting or disconnected." (if wifi-connected 'connected 'disconnected))
(function (wifi-auto-reconnect . on) "Returns whether a lost network is joined again, and then sets that if it is given."
    (var before wifi-reconnects)
    (if on { (flag (car on)) (setq wifi-reconnects (car on)) })
    before)
(function (wifi-ftm-measure peer channel (verbose)) "Returns the distance to another device in centimetres, or nil." (delay 0.1 nil))

; TCP. Sockets are numbered from 1, and each is the stream of bytes that has come.

(on-boot (def sockets nil) (def last-socket 0))
(defun socket-input (socket) { (numbers socket) (assoc sockets (to-i socket)) })
(input (tcp socket data) "Bytes arrive at a socket."
    (add-bytes (require (socket-input socket) "the script has no such socket") (to-bytes data)))

(defun read-socket (stream count as-string)
    (if (> count 0) (resize (take-bytes stream count) (if as-string (+ count 1) count)) 'no-data))

(function (tcp-connect host port) "Opens a connection, and returns its socket, or nil."
    (bytes host) (numbers port)
    (and (< (length sockets) 5) (store sockets (setq last-socket (+ last-socket 1)) (bufcreate 0)) last-socket))
(function (tcp-close socket) "Closes a socket." (and (socket-input socket) (forget sockets (to-i socket))))
(function (tcp-status socket) "Returns connected or disconnected, or nil for no socket." (and (socket-input socket) 'connected))
(function (tcp-send socket data) "Sends a byte array." (bytes data) (and (socket-input socket) t))

(function (tcp-recv socket count . options)
    "Returns up to count bytes, or no-data. The options are the seconds to wait, 1 or nil for none, and whether to add a zero byte."
    (numbers count)
    (var stream (socket-input socket))
    (var (seconds as-string) (append options (drop '(1 t) (length options))))
    (and stream (await (or seconds 0) (> (buflen stream) 0) (read-socket stream (clamp (buflen stream) 0 count) as-string))))

(function (tcp-recv-to-char socket count stop . options) "As tcp-recv, but waits for the byte stop, and ends after it."
    (numbers count stop)
    (var stream (socket-input socket))
    (var (seconds as-string) (append options (drop '(1 t) (length options))))
    (and stream (await (or seconds 0) (complete-read stream count stop)
            (read-socket stream (or (complete-read stream count stop) (buflen stream)) as-string))))

; ESP-NOW

(on-boot (def esp-now-started nil) (def peers nil))
(defun peer-key (peer) { (require esp-now-started "call esp-now-start first") (to-bytes peer) })

(function (esp-now-start) "Starts ESP-NOW." (setq esp-now-started t))
(function (esp-now-add-peer peer (rate)) "Adds a MAC address that can be sent to." (store peers (peer-key peer) t))
(function (esp-now-del-peer peer) "Removes such an address." (forget peers (peer-key peer)))
(function (esp-now-send peer data) "Sends a byte array to a peer, and tests whether it arrived."
    (bytes data) (and (assoc peers (peer-key peer)) (delay 0.001 t)))
(function (esp-now-recv (seconds)) "Waits for a packet, and returns (sender receiver data strength), or timeout."
    (peer-key nil) (read-message 'esp-now seconds))
(input (esp-now sender data (strength -40)) "A packet is broadcast by the device whose MAC address is the list sender."
    (var packet (list sender '(255 255 255 255 255 255) (to-bytes data) strength))
    (receive 'esp-now packet (cons 'event-esp-now-rx packet)))

; Bluetooth. A service is the list of its own handle and those of its attributes.

(on-boot (def ble-started nil) (def services nil) (def attributes nil) (def last-attribute 39u))

(defun add-attribute (description) {
        (setq last-attribute (+ last-attribute 1u))
        (store attributes last-attribute (to-bytes (assoc description 'default-value)))
        last-attribute
})

; A characteristic takes two handles, of which the second is that of its value.
(defun add-characteristic (description) {
        (require (and (list? description) (assoc description 'uuid)) "a characteristic is an association list with a uuid")
        (setq last-attribute (+ last-attribute 1u))
        (cons (add-attribute description) (map add-attribute (assoc description 'descr)))
})

(defun attribute (handle) { (numbers handle) (require (assoc attributes (to-u handle)) "there is no such attribute") })

(function (ble-start-app) "Starts the server. It returns nil if that is running already." (and (not ble-started) (setq ble-started t)))
(function (ble-set-name name) "Sets the name that is advertised. It returns nil once the server is running."
    (bytes name) (require (<= (str-len name) 30) "a name has at most 30 characters") (not ble-started))
(function (ble-conf-adv custom (advertisement) (scan-response)) "Chooses the standard packets for advertising, or gives others."
    (flag custom))
(function (ble-conf-adv-set-channels channels) "Chooses among the channels 37, 38 and 39 for advertising."
    (loopforeach channel channels (within channel 37 39 "a channel")) t)
(function (ble-conf-adv-set-interval least most) "Sets the time between advertisements, in units of 0.625 ms."
    (within least 32 16384 "an interval") (within most 32 16384 "an interval") t)
(function (ble-add-service uuid characteristics) "Adds a service, and returns its handle and those of its attributes."
    (bytes uuid)
    (require ble-started "call ble-start-app first")
    (var handle (setq last-attribute (+ last-attribute 1u)))
    (car (setq services (cons (foldl append (list handle) (map add-characteristic characteristics)) services))))
(function (ble-remove-service handle) "Removes the service that was added last."
    (numbers)
    (require (eq (to-u handle) (car (car services))) "only the last service can be removed")
    (loopforeach old (car services) (forget attributes old))
    (setq services (cdr services))
    t)
(function (ble-get-services) "Returns the handles of the services, oldest first." (reverse (map car services)))
(function (ble-get-attrs handle) "Returns the handles of a service's attributes."
    (numbers) (require (member (to-u handle) (map car services)) "there is no such service") (assoc services (to-u handle)))
(function (ble-attr-get-value handle) "Returns the bytes of an attribute." (attribute handle))
(function (ble-attr-set-value handle data) "Sets the bytes of an attribute."
    (attribute handle) (bytes data) (store attributes (to-u handle) (to-bytes data)))
(input (ble handle data) "A client writes to an attribute."
    (attribute handle)
    (store attributes (to-u handle) (to-bytes data))
    (emit (list 'event-ble-rx (to-u handle) (to-bytes data))))
