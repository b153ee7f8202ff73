; The VBMS16, for the packages vbms_harmony16.

(extends "boards/bms.lisp")

(symbols fact (hw-name "VBMS16"))
(def chips 1)

(symbols bms-parameter (cells_ic1 16) (temp_num 1) (batt_ah 10.0) (max_bal_ch 5) (soc_use_ah 0) (block_sleep 1) (vc_empty 3.1)
    (vc_full 4.2) (vc_balance_start 0.015) (vc_balance_end 0.008) (vc_charge_start 4.16) (vc_charge_end 4.21) (vc_charge_min 2.0)
    (vc_balance_min 3.5) (balance_max_current 1.0) (min_current_ah_wh_cnt 0.3) (min_current_sleep 0.3) (v_charge_detect 5.0)
    (t_charge_max 45.0) (t_charge_max_mos 85.0) (sleep_regular 10.0) (sleep_long 30.0) (min_charge_current 0.5)
    (max_charge_current 16.0) (soc_filter_const 0.00001) (t_bal_max_cell 45.0) (t_bal_max_ic 85.0) (t_charge_min 0.0)
    (t_charge_mon_en 0) (psw_t_pchg 3.0) (psw_scd_en 1) (psw_scd_tres 4) (t_psw_en 1) (t_psw_max_mos 105.0) (psw_wait_init 0))

(function (bms-get-vstack) "Returns the voltage of the whole battery." (* cell-count cell-volts))
