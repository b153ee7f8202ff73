; The clock, the EEPROM, settings, images and native libraries.

(defun ticks () (to-u32 (to-u64 (* (now) ticks-a-second))))
(function (systime) "Returns the ticks since the start, as a u32: 10,000 a second on a controller, and 1,000 on an Express." (ticks))
(function (secs-since time) "Returns the seconds since systime returned time."
    (numbers) (/ (to-float (- (ticks) (to-u32 time))) ticks-a-second))

(function (set-print-prefix text) "Sets what VESC Tool shows before each printed line." (bytes text))
(function (lbm-set-quota microseconds) "Sets how long a process runs before the next has its turn."
    (numbers) (require (!= (to-u32 microseconds) 0) "the quota must be above 0"))
(function (lbm-set-gc-stack-size words) "Sets the size of the garbage collector's stack." (typed-numbers words) (gc-stack-size words))

(symbols fact (hw-name) (hw-type) (fw-ver (7 0 0)) (git-branch "master") (git-hash "0000000"))
(defun look-up-fact (fact) (car (entry 'fact fact)))
(function (sysinfo fact) "Returns a fact about the hardware or the firmware." (look-up-fact fact))

(function (image-save) "Saves the globals, so that the next start calls main and does not read the script."
    (save-image))

(function (load-native-lib code) "Starts a library of machine code."
    (bytes code)
    (warn (str-merge "a native library cannot run here, so its functions are missing: "
            "declare them in a profile that extends this device's, as docs/profiles.md shows")))
(function (unload-native-lib code) "Stops a library of machine code.")

; The EEPROM holds 32 bits at an address, whichever type wrote them.
(def eeprom nil)
(defun eeprom-address (address) (within address 0 255 "the address"))
; A controller has more to do when it writes its flash.
(defun write-flash () t)
(defun eeprom-store (address setter x) {
        (eeprom-address address)
        (write-flash)
        (var word (bufcreate 4))
        (setter word 0 x)
        (store eeprom (eeprom-address address) word)
})
(defun eeprom-read (address getter) (let ((word (assoc eeprom (eeprom-address address)))) (and word (getter word))))

(function (eeprom-store-f address x) "Stores a float at an address from 0 to 255, where it outlasts the power."
    (numbers) (eeprom-store address bufset-f32 (to-float x)))
(function (eeprom-store-i address n) "Stores an i32 at an address from 0 to 255, where it outlasts the power."
    (numbers) (eeprom-store address bufset-i32 (to-i32 n)))
(function (eeprom-read-f address) "Returns the float at an address, or nil if nothing was stored there."
    (eeprom-read address (fn (word) (bufget-f32 word 0))))
(function (eeprom-read-i address) "Returns the i32 at an address, or nil if nothing was stored there."
    (eeprom-read address (fn (word) (to-i32 (bufget-u32 word 0)))))

; Returns x in the type of model.
(defun typed-like (model x)
    (if (bytes? model)
        { (bytes x) (to-bytes x) }
        {
            (numbers x)
            (match (type-of model) (type-float (to-float x)) (type-u (to-u x)) (type-u32 (to-u32 x)) (_ (to-i x)))
}))

; An entry of the set called setting is a name and its default. These lists hold only what a script has changed.
(def stored-settings nil)
(defun copy-pairs (pairs) (map (fn (pair) (cons (car pair) (cdr pair))) pairs))
(on-boot (def settings (copy-pairs stored-settings)) (tell 'settings) (tell 'start))

(defun default-setting (name) (car (entry 'setting name)))
(defun get-setting (name) (or (assoc settings name) (default-setting name)))
(defun set-setting (name x) { (tell 'settings) (store settings name (typed-like (default-setting name) x)) })
(input (setting setting x) "Gives a setting a value for good, as the device's owner would with VESC Tool."
    (set-setting setting x) (store stored-settings setting (get-setting setting)))

(function (conf-store) "Saves the settings, so that they outlast a restart."
    (write-flash) (setq stored-settings (copy-pairs settings)) t)
