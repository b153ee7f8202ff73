; The VBMS16, for the packages vbms_harmony16.

(extends "boards/bms.lisp")

(symbols fact (hw-name "VBMS16"))
(def chips 1)

(function (bms-get-vstack) "Returns the voltage of the whole battery." (* cell-count cell-volts))
