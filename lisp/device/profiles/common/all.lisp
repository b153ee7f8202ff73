; What the motor controller and the Express share.

(extends "events.lisp" "system.lisp" "compute.lisp" "can.lisp" "buses.lisp" "bms.lisp" "telemetry.lisp")

(limits (stack 256) (gc-stack 160))
(libraries array bits dynamic math mutex string struct)

(set-up event-enable event-register-handler cmds-start-stop load-native-lib lbm-set-gc-stack-size)

(symbols array-type type-byte type-char type-i32 type-u32 type-float type-i64 type-u64 type-double)
(dropped (array-create array-type size) "firmware 6.05 and later has only byte arrays: leave the type out, and give the size in bytes")
(dropped array-read "firmware 6.05 and later has only byte arrays: use bufget-u8 and its kin")
(dropped array-write "firmware 6.05 and later has only byte arrays: use bufset-u8 and its kin")
(dropped array-size "use buflen")
(dropped array-clear "use bufclear")
(dropped buf-find "use str-find, whose third argument is the start and whose fourth is the occurrence")
