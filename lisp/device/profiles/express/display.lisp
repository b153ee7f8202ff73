; Displays and touch panels. A driver gives the screen the size of its panel.

(on-boot (def panel nil))

(defun show-panel (turns) {
        (var (width height hertz) panel)
        (if (= (mod turns 2) 0) (screen-size width height hertz) (screen-size height width hertz))
})

; A panel has its size at orientation 0, and starts in some orientation. A pixel is 16 bits on the wire.
(defun load-panel (width height turns megahertz) {
        (numbers)
        (setq panel (list width height (* (within megahertz 1 4000 "the speed") 62500.0)))
        (show-panel turns)
})

(function (disp-load-sh8501b data clock select reset megahertz) "Starts an SH8501B of 194 by 368." (load-panel 194 368 0 megahertz))
(function (disp-load-icna3306 data clock select reset megahertz) "Starts an ICNA3306 of 194 by 368." (load-panel 194 368 0 megahertz))
(function (disp-load-sh8601 data clock select reset dc megahertz) "Starts an SH8601 of 170 by 320." (load-panel 170 320 0 megahertz))
(function (disp-load-ili9341 data clock select reset dc megahertz) "Starts an ILI9341 of 320 by 240." (load-panel 240 320 1 megahertz))
(function (disp-load-ili9488 data clock select reset dc megahertz) "Starts an ILI9488 of 320 by 480." (load-panel 320 480 0 megahertz))
(function (disp-load-st7789 data clock select reset dc megahertz) "Starts an ST7789 of 320 by 240." (load-panel 240 320 1 megahertz))
(function (disp-load-st7789a data clock select reset dc megahertz) "Starts an ST7789A of 320 by 240." (load-panel 240 320 1 megahertz))
(function (disp-load-st7735 data clock select reset dc megahertz) "Starts an ST7735 of 132 by 162." (load-panel 132 162 0 megahertz))
(function (disp-load-ssd1351 data clock select reset dc megahertz) "Starts an SSD1351 of 128 by 128." (load-panel 128 128 0 megahertz))
(function (disp-load-gc9a01 data clock select reset dc megahertz) "Starts a GC9A01 of 240 by 240." (load-panel 240 240 0 megahertz))
(function (disp-load-jd9853 data clock select reset dc megahertz) "Starts a JD9853 of 172 by 320." (load-panel 172 320 0 megahertz))
(function (disp-load-axs15231 data0 data1 data2 data3 clock select reset megahertz) "Starts an AXS15231 of 320 by 480."
    (load-panel 320 480 0 (* 4 megahertz)))
(function (disp-load-st7701 reset megabits) "Starts an ST7701 of 480 by 800, on an ESP32-P4." (load-panel 480 800 0 megabits))
(function (disp-load-ssd1306 data clock hertz) "Starts an SSD1306 of 128 by 64, on I2C."
    (numbers)
    (setq panel (list 128 64 (within hertz 1 8000000 "the speed")))
    (show-panel 0))

(defun check-panel () (require panel "load the driver of a display first"))
(function (ext-disp-orientation turns) "Turns the picture by 0 to 3 quarters."
    (check-panel) (show-panel (within turns 0 3 "the orientation")))
(function (ext-disp-cmd command . data) "Sends a command and its bytes to the display." (numbers) (check-panel) t)
(function (ext-disp-set-spi-mode) "Puts an ICNA3306 in SPI mode." (check-panel) t)

(function (img-buffer-from-bin data) "Returns an imported image as it is, since that is an image buffer already." data)
(rebindable img-buffer-from-bin)

; Touch panels

(symbols event event-touch-int)
(on-boot (def touch-driver nil) (def touch-point nil))

(defun load-touch (driver) { (numbers) (setq touch-driver driver) t })
(defun check-touch () (require touch-driver "load the driver of a touch panel first"))

(function (touch-load-cst816s data clock reset interrupt width height (hertz)) "Starts a CST816S touch panel." (load-touch 'cst816s))
(function (touch-load-cst836u data clock reset interrupt width height (hertz)) "Starts a CST836U touch panel." (load-touch 'cst836u))
(function (touch-load-cst9217 data clock reset interrupt width height (hertz)) "Starts a CST9217 touch panel." (load-touch 'cst9217))
(function (touch-load-gt911 data clock reset interrupt width height (hertz)) "Starts a GT911 touch panel." (load-touch 'gt911))
(function (touch-load-axs15231 data clock reset interrupt width height (hertz)) "Starts an AXS15231 touch panel." (load-touch 'axs15231))
(function (touch-load-xpt2046 host out in clock select interrupt width height (hertz)) "Starts an XPT2046 touch panel."
    (load-touch 'xpt2046))
(function (touch-delete) "Stops the touch panel." (setq touch-driver nil) t)
(function (touch-apply-transforms swap mirror-x mirror-y) "Swaps or mirrors the panel's axes, to match the picture."
    (numbers) (check-touch) t)
(function (touch-read) "Returns (x y strength id) of a touch, or nil." (check-touch) touch-point)

(input (touch (x) (y)) "A finger touches a point of the picture or, with no point, lifts."
    (numbers)
    (check-touch)
    (setq touch-point (and y (map to-u (list x y 1 0))))
    (emit (append (list 'event-touch-int touch-driver (and y t)) (or touch-point '(0u 0u 0u 0u)))))

(set-up disp-load-sh8501b disp-load-icna3306 disp-load-sh8601 disp-load-ili9341 disp-load-ili9488 disp-load-st7789
    disp-load-st7789a disp-load-st7735 disp-load-ssd1351 disp-load-gc9a01 disp-load-jd9853 disp-load-axs15231 disp-load-st7701
    disp-load-ssd1306 touch-load-cst816s touch-load-cst836u touch-load-cst9217 touch-load-gt911 touch-load-axs15231
    touch-load-xpt2046)
