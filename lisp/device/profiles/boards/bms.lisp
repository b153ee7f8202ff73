; What the official battery management boards share. Their battery rests at 25 °C.

(extends "c3.lisp")

(def cell-volts 3.9)
(def pack-amperes 0.0)
(def charger-volts 0.0)
(def button 0)
(def stored-parameters nil)
(on-boot (own-i2c) (def cell-count 0) (def balancing nil) (def output-on nil) (def parameters (copy-pairs stored-parameters)))

(input (battery volts (amperes 0) (charger 0)) "Sets the voltage of each cell, the current, and the voltage of a charger."
    (numbers) (setq cell-volts (to-float volts)) (setq pack-amperes (to-float amperes)) (setq charger-volts (to-float charger)))
(input (button down) "Presses the power button, or with nil lets it go." (setq button (if down 1 0)))

(function (i2c-start . ignored) "Does nothing: the board has started its bus.")
(function (bms-init (first-cells 16) (second-cells 16)) "Starts the chips that measure the cells."
    (numbers)
    (setq cell-count (+ (typed-within first-cells 3 16 "the number of cells") (if (= chips 2) (to-i second-cells) 0)))
    t)
(function (bms-sleep) "Switches the outputs off, and has the chips sleep." (setq output-on nil) (setq balancing nil) t)
(function (bms-fw-version) "Returns the version of these functions." 6)

(function (bms-get-vcells) "Returns the voltage of each cell." (map (fn (i) cell-volts) (range cell-count)))
(function (bms-get-temps) "Returns the temperatures of the chips and the sensors, in °C." (map (fn (i) 25.0) (range (+ 5 chips))))
(function (bms-get-current) "Returns the battery's current, in amperes." pack-amperes)
(function (bms-get-vout) "Returns the voltage at the output." (if output-on (* cell-count cell-volts) 0.0))
(function (bms-get-vchg) "Returns the voltage at the charging port." charger-volts)
(function (bms-get-btn) "Returns 1 while the power button is pressed, and else 0." button)

(function (bms-set-btn-wakeup-state level) "Sets the level of the button that ends a deep sleep." (numbers))
(function (bms-set-pchg on) "Switches the precharge of the output." (numbers) (if (!= on 0) (setq output-on t)) t)
(function (bms-set-out on) "Switches the output." (numbers) (setq output-on (!= on 0)) t)
(function (bms-set-chg on) "Switches the charging port." (numbers))
(function (bms-set-bal cell on) "Switches the balancing of a cell."
    (numbers) (store balancing (within cell 0 (- cell-count 1) "the cell") (level-of on)))
(function (bms-get-bal cell) "Returns 1 while a cell is balanced, 0 while it is not, and -1 if there is no such cell."
    (numbers) (if (and (>= cell 0) (< cell cell-count)) (or (assoc balancing (to-i cell)) 0) -1))

(function (bms-direct-cmd chip command) "Reads a chip's answer to a command, which here is 0." (numbers) 0)
(function (bms-subcmd-cmdonly chip command) "Sends a chip a command that has no answer." (numbers) 1)

; A register reads as it was written. Scripts look at 0x92fd, which sets up a temperature sensor, to see that a chip is awake.
(on-boot (def registers nil))
(function (bms-read-reg chip register size) "Reads a chip's register."
    (numbers) (to-u32 (or (assoc registers (cons (to-i chip) (to-i register))) (if (= register 0x92fd) 0x3b 0))))
(function (bms-write-reg chip register x size) "Writes a chip's register." (numbers) (store registers (cons (to-i chip) (to-i register)) x))

(symbols bms-parameter (cells_ic1 16) (temp_num 1) (batt_ah 10.0) (max_bal_ch 5) (soc_use_ah 0) (block_sleep 1) (vc_empty 3.1)
    (vc_full 4.2) (vc_balance_start 0.015) (vc_balance_end 0.008) (vc_charge_start 4.16) (vc_charge_end 4.21) (vc_charge_min 2.0)
    (vc_balance_min 3.5) (balance_max_current 1.0) (min_current_ah_wh_cnt 0.3) (min_current_sleep 0.3) (v_charge_detect 5.0)
    (t_charge_max 45.0) (t_charge_max_mos 85.0) (sleep_regular 10.0) (sleep_long 30.0) (min_charge_current 0.5)
    (max_charge_current 16.0) (soc_filter_const 0.00001) (t_bal_max_cell 45.0) (t_bal_max_ic 85.0) (t_charge_min 0.0)
    (t_charge_mon_en 0) (psw_t_pchg 3.0) (psw_scd_en 1) (psw_scd_tres 4) (t_psw_en 1) (t_psw_max_mos 105.0) (psw_wait_init 0))
(defun default-parameter (name) (car (entry 'bms-parameter name)))
(function (bms-get-param bms-parameter) "Returns a setting of the battery." (or (assoc parameters bms-parameter) (default-parameter bms-parameter)))
(function (bms-set-param bms-parameter x) "Changes a setting of the battery."
    (store parameters bms-parameter (typed-like (default-parameter bms-parameter) x)))
(function (bms-store-cfg) "Saves the settings of the battery." (setq stored-parameters (copy-pairs parameters)) t)
