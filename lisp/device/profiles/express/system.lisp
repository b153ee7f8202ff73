; What an Express says of itself, its settings, sleep, stored keys, and updates of firmware.

(symbols fact (hw-name "Devkit") (hw-type hw-express) (hw-target "esp32c3") (part-running "ota_0") (cpu-freq 160))
(symbols event event-bms-chg-allow event-bms-bal-ovr event-bms-reset-cnt event-bms-force-bal event-bms-zero-ofs)

(function (set-fw-name text) "Sets the name that VESC Tool lists the device by." (bytes text))
(function (main-init-done) "Tests whether the firmware has finished starting.")
(function (bms-st (can-id)) "Has a battery management system test itself, and returns the results, or timeout."
    (numbers) (delay 10 'timeout))

(symbols setting
    (controller-id 2) (can-baud-rate 2) (can-status-rate-hz 0)
    (wifi-mode 1) (wifi-sta-ssid "") (wifi-sta-key "") (wifi-ap-ssid "VESC WiFi") (wifi-ap-key "")
    (use-tcp-local 1) (use-tcp-hub 0) (tcp-hub-url "") (tcp-hub-port 65101) (tcp-hub-id "") (tcp-hub-pass "")
    (ble-mode 3) (ble-name "Express") (ble-pin 123456u32) (ble-service-capacity 4) (ble-chr-descr-capacity 16))

(def longest-texts
    '((ble-name . 8) (wifi-sta-ssid . 35) (wifi-sta-key . 25) (wifi-ap-ssid . 35) (wifi-ap-key . 25)
        (tcp-hub-url . 35) (tcp-hub-id . 25) (tcp-hub-pass . 25)))

(function (conf-get setting (ignored)) "Returns a setting." (get-setting setting))
(function (conf-set setting x) "Changes a setting. Most take effect after conf-store and reboot."
    (var most (assoc longest-texts setting))
    (if (and most (bytes? x) (> (str-len x) most)) {
            (warn (str-from-n most "the setting keeps only %d characters"))
            (setq x (str-part x 0 most))
    })
    (set-setting setting x))

(function (eeprom-erase address) "Empties an address of the EEPROM."
    (require (assoc eeprom (eeprom-address address)) "nothing is stored at that address")
    (forget eeprom (eeprom-address address)))

(function (aes-ctr-crypt key counter data start count) "Encrypts or decrypts part of a byte array in place, and advances the counter."
    (aes-ctr key counter data start count))

; Sleep

; The firmware counts the microseconds in 32 bits.
(defun wake-after (seconds) {
        (if (> seconds 4294.967) (warn "the device sleeps for at most 4295 seconds"))
        (min seconds 4294.967)
})

(def rtc-memory (bufcreate 4096))
(function (rtc-data) "Returns a byte array of 4 KiB that outlasts deep sleep." (outside-memory rtc-memory))
(function (reboot) "Restarts the device." (restart 0.5))
(function (sleep-deep seconds) "Stops the processor, and restarts it after a time. Without a time above 0, only a pin wakes it."
    (numbers) (if (> seconds 0) (restart (wake-after seconds)) (power-off)))
(function (sleep-light seconds) "Stops the processor, and every process with it, for a time."
    (numbers) (if (> seconds 0) { (sleep (wake-after seconds)) t } (power-off)))
(function (sleep-config-wakeup-pin pin level) "Has a level at a pin end sleep." (numbers))

; Stored keys. The partition for QML holds them only after nvs-qml-init.

(def stored-keys nil)
(def qml-keys nil)
(on-boot (def qml-keys-ready nil))

(defun key-text (key) {
        (bytes key)
        (if (> (str-len key) 15) (fail type_error "a key has at most 15 characters"))
        (str-merge key)
})
(defun check-qml-keys () (require qml-keys-ready "call nvs-qml-init first"))

(function (nvs-read key) "Returns the bytes stored under a key, or nil." (assoc stored-keys (key-text key)))
(function (nvs-write key data) "Stores a byte array under a key." (bytes data) (store stored-keys (key-text key) (to-bytes data)))
(function (nvs-erase (key)) "Erases a key, or all." (if key (forget stored-keys (key-text key)) (setq stored-keys nil)) t)
(function (nvs-list) "Returns the stored keys." (map car stored-keys))

(function (nvs-qml-init) "Readies the partition for QML to store keys." (setq qml-keys-ready t))
(function (nvs-qml-read key) "As nvs-read, in that partition." (and qml-keys-ready (assoc qml-keys (key-text key))))
(function (nvs-qml-write key data) "As nvs-write, in that partition."
    (check-qml-keys) (bytes data) (store qml-keys (key-text key) (to-bytes data)))
(function (nvs-qml-erase (key)) "As nvs-erase, in that partition."
    (check-qml-keys) (if key (forget qml-keys (key-text key)) (setq qml-keys nil)) t)
(function (nvs-qml-list) "As nvs-list, in that partition." (and qml-keys-ready (map car qml-keys)))
(function (nvs-qml-erase-partition) "Erases that partition, so that it can hold QML again."
    (setq qml-keys nil) (setq qml-keys-ready nil) t)

; Updates. What is written is never run. A device that is not on the bus does not answer.

(def update-size 0x180000)
(def update-memory nil)
(defun update-buffer () (or update-memory { (setq update-memory (bufcreate update-size)) (bufclear update-memory 0xff) update-memory }))
(defun local? (can-id) (or (not can-id) { (numbers can-id) (< can-id 0) }))
(defun answer-from (can-id result) (if (or (local? can-id) (on-bus can-id)) result (delay 2 'timeout)))

(defun write-update (offset data) {
        (bytes data)
        (bufcpy (update-buffer) (within offset 0 (- update-size (buflen data)) "the offset") data 0 (buflen data))
})

(function (fw-erase size (can-id)) "Erases the room for new firmware, here or on another device."
    (numbers) (if (local? can-id) (setq update-memory nil)) (answer-from can-id t))
(function (fw-write offset data (can-id)) "Writes a piece of packed firmware." (numbers offset) (bytes data) (answer-from can-id t))
(function (fw-write-raw offset data) "Writes bytes to the room for new firmware as they are." (write-update offset data))
(function (fw-data (offset 0) (count)) "Returns the bytes of the room for new firmware."
    (var start (within offset 0 (- update-size 1) "the offset"))
    (outside-memory (slice (update-buffer) start (within (or count (- update-size start)) 0 (- update-size start) "the length"))))
(function (fw-reboot (can-id)) "Restarts a device into its new firmware." (if (local? can-id) (restart 0.5) t))
(function (fw-info (can-id)) "Returns the version and the commits of a device's firmware, or timeout."
    (var (major minor test) (map to-u (look-up-fact 'fw-ver)))
    (answer-from can-id `((version ,major ,minor) (test-version . ,test) (commit . ,(look-up-fact 'git-hash)) (user-commit))))

(function (lbm-erase (can-id)) "Erases a device's script." (answer-from can-id t))
(function (lbm-write offset data (can-id)) "Writes a piece of a packed script." (numbers offset) (bytes data) (answer-from can-id t))
(function (lbm-run on (can-id)) "Restarts a device's script with 1, or stops it with 0."
    (numbers)
    (cond ((not (local? can-id)) (answer-from can-id t)) ((= on 0) (power-off)) (t (restart 0.1))))
(function (qml-erase (can-id)) "Erases a device's page for VESC Tool." (answer-from can-id t))
(function (qml-write offset data (can-id)) "Writes a piece of a packed page." (numbers offset) (bytes data) (answer-from can-id t))
