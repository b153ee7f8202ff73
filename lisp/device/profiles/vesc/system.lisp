; What a motor controller says of itself, and its power switch.

(symbols fact (hw-name "60") (hw-type hw-esc) (has-phase-filters t) (uuid (1 2 3 4 5 6 7 8 9 10 11 12)) (compiler "7.3.1")
    runtime odometer)

(def odometer 0u64)
(function (set-odometer metres) "Sets the odometer." (numbers) (setq odometer (to-u64 metres)) t)
(function (sysinfo fact) "Returns a fact about the hardware or the firmware."
    (match fact (runtime (to-u64 (now))) (odometer odometer) (_ (look-up-fact fact))))

(symbols event event-shutdown)
(function (shutdown (save)) "Turns the controller off." (flag save) (power-off))
(function (shutdown-hold on) "With true, puts off a shutdown until it is called with false." (flag on))
(function (shutdown-btn-read) "Returns 1 while the power button is pressed, and else 0." 0)
