; The Dash16, for the package dash16.

(extends "boards/c3.lisp")

(symbols fact (hw-name "Dash16"))

(function (disp-init) "Loads the driver of the board's display." (load-panel 240 320 1 40))
(set-up disp-init)

(def pressed nil)
(input (button number down) "Presses button 1 or 2, or with nil lets it go." (store pressed (within number 1 2 "the button") (and down t)))
(function (bt1-pressed) "Tests whether button 1 is pressed." (assoc pressed 1))
(function (bt2-pressed) "Tests whether button 2 is pressed." (assoc pressed 2))
