; lbm: -device vesc-express
; Shows the speed as a bar, with a mark at the target. A button switches the cruise control off and on.

(def esc 10)
(def button 4)
(def cruise-speed 6.0) ; m/s
(def top-speed 8.0) ; at the end of the bar

(def cruising t)
(def speed 0.0)
(def message (bufcreate 4))
(def gauge (img-buffer 'indexed4 280 60))

(disp-load-st7789 6 7 10 20 8 40)
(disp-clear)
(gpio-configure button 'pin-mode-in-pu)

(defun across (metres-a-second) (to-i (* 280 (/ metres-a-second top-speed))))

(defun draw () {
        (img-clear gauge)
        (img-rectangle gauge 0 10 280 40 1)
        (img-rectangle gauge 0 10 (across speed) 40 2 '(filled))
        (if cruising (img-rectangle gauge (- (across cruise-speed) 2) 0 4 60 3 '(filled)))
        (disp-render gauge 20 90 '(0x000000 0x808080 0x40c060 0xffffff))
})

(loopwhile-thd ("button" 100) t {
        (if (= (gpio-read button) 0) {
                (setq cruising (not cruising))
                (print (if cruising "cruise on" "cruise off"))
                (loopwhile (= (gpio-read button) 0) (sleep 0.05))
        })
        (sleep 0.05)
})

(loopwhile t {
        (bufset-f32 message 0 (if cruising cruise-speed 0))
        (canmsg-send esc 0 message)
        (setq speed (canget-speed esc))
        (draw)
        (sleep 0.2)
})
