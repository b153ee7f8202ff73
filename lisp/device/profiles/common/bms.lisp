; The battery management system, which reports a resting battery of 12 cells.

; An entry is a name, its value at rest and, if it is one of a row, how long that row can be.
(symbols bms-value
    (bms-v-tot 48.0) (bms-v-charge 0.0) (bms-i-in 0.0) (bms-i-in-ic 0.0) (bms-ah-cnt 0.0) (bms-wh-cnt 0.0)
    (bms-cell-num 12) (bms-v-cell 4.0 50) (bms-bal-state 0 50) (bms-v-cell-min 4.0) (bms-v-cell-max 4.0)
    (bms-temp-adc-num 5) (bms-temps-adc 25.0 50) (bms-temp-ic 25.0) (bms-temp-hum 25.0) (bms-temp-cell-max 25.0)
    (bms-hum 40.0) (bms-pres 101325.0) (bms-soc 0.8) (bms-soh 1.0) (bms-can-id 3) (bms-msg-age 0.1)
    (bms-ah-cnt-chg-total 0.0) (bms-wh-cnt-chg-total 0.0) (bms-ah-cnt-dis-total 0.0) (bms-wh-cnt-dis-total 0.0)
    (bms-chg-allowed 1) (bms-data-version 1) (bms-status ""))

(on-boot (def bms-values nil))

(defun bms-read (key) (or (assoc bms-values key) (car (entry 'bms-value (if (list? key) (car key) key)))))

(defun bms-key (name i)
    (if (second (entry 'bms-value name))
        (cons name (within i 0 (- (bms-read (if (eq name 'bms-temps-adc) 'bms-temp-adc-num 'bms-cell-num)) 1) "the index"))
        name))

(function (get-bms-val bms-value (i)) "Returns a value of the battery, or that of cell or sensor i." (bms-read (bms-key bms-value i)))
(function (set-bms-val bms-value x (x-at-index)) "Sets a value of the battery. For a cell or a sensor, its index comes before the value."
    (if (not-eq bms-value 'bms-status) (typed-numbers (or x-at-index x)))
    (if (member bms-value '(bms-cell-num bms-temp-adc-num)) (within x -1000 49 "the number"))
    (store bms-values (bms-key bms-value (and x-at-index x)) (typed-like (car (entry 'bms-value bms-value)) (or x-at-index x))))

(function (send-bms-can) "Sends the values of the battery on the CAN bus.")
(function (set-bms-chg-allowed allowed) "Allows charging with 1, or forbids it with 0."
    (numbers) (store bms-values 'bms-chg-allowed (level-of allowed)))
(function (bms-force-balance on) "Starts balancing the cells with 1, or stops with 0." (numbers))
(function (bms-zero-offset) "Takes the present reading of the battery's current as zero.")
