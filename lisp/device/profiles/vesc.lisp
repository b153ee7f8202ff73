; A VESC motor controller, with the firmware bldc 7.

(extends "common/all.lisp" "vesc/motor.lisp" "vesc/config.lisp" "vesc/io.lisp" "vesc/system.lisp")

(limits (pairs 2750) (memory 28672) (upload 131066) (flash 131072))
(quirks reads-without-locals binds-only-by-import)

(def ticks-a-second 10000)
(def uart-capacity 128)
