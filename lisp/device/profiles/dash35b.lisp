; The VDisp 900, for the package dash35b. Its buttons are voltages that a converter on the I2C bus reads.

(extends "boards/c3.lisp")

(symbols fact (hw-name "VDisp 900"))
(on-boot (own-i2c) (setq panel (list 320 480 10000000.0)) (show-panel 0))

(function (i2c-start . ignored) "Does nothing: the board has started its bus.")
(function (disp-set-bl level) "Sets the backlight, from 0 to 7." (numbers))
(function (disp-cmd command . data) "Sends a command to the display." (numbers))
(function (disp-orientation turns) "Turns the picture by 0 to 3 quarters." (numbers) (show-panel (typed-within turns 0 3 "the orientation")))
(function (btn-pull-en on) "Switches the pull-ups of the buttons on, or with nil off.")
