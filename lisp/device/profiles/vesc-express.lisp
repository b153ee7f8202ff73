; A VESC Express, with the firmware vesc_express 7.

(extends "common/all.lisp" "express/system.lisp" "express/io.lisp" "express/files.lisp" "express/wireless.lisp"
    "express/display.lisp" "express/leds.lisp")

; The memory is the most that a chip without PSRAM gives: an ESP32-S3 with its radios off.
(limits (pairs 9216) (memory 88064) (upload 524282) (flash 524288))
(quirks upload-shares-flash needs-display-driver)
(libraries dynamic-array display)

(def ticks-a-second 1000)
(def uart-capacity 512)
