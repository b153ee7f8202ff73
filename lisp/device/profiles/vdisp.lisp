; The VDisp, for the package vdisp.

(extends "boards/c3.lisp")

(symbols fact (hw-name "VDisp"))

(function (hw-init) "Starts the board's buttons, backlight and display." (own-i2c) (load-panel 240 320 1 40))
(set-up hw-init)
(function (hw-sleep) "Switches the board off until its button is pressed." (power-off))
(function (set-io pin level) "Sets output 0 to 7 of the board's expander." (typed-within pin 0 7 "the output") (typed-numbers level))

(def pressed nil)
(input (button number down) "Presses button 0 to 7, or with nil lets it go." (store pressed (within number 0 7 "the button") (and down t)))
(function (read-button number) "Tests whether a button is pressed." (typed-numbers number) (assoc pressed (bitwise-and (to-i number) 7)))
