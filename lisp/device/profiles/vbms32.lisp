; The VBMS32, for the packages vbms_harmony32, vbms32 and vbms32_micro.

(extends "boards/bms.lisp")

(symbols fact (hw-name "VBMS32"))
(def chips 2)

(symbols bms-parameter (cells_ic2 16))
