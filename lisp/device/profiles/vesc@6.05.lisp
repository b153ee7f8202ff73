; A motor controller with the firmware 6.05, which lacks the names that its manual marks as later.

(extends "vesc@6.06")

(symbols fact (fw-ver (6 5 0)))

(lacks can-ping can-update-baud cmds-proc cmds-start-stop conf-dc-cal-set conf-detect-hall conf-detect-lambda-enc conf-enc-sincos
    enc-corr enc-corr-en foc-openloop-phase get-hfi-res get-rpm-set get-speed-set image-save mutex-create mutex-lock mutex-unlock
    override-speed phase-all set-kill-sw set-odometer set-print-prefix store-backup)
