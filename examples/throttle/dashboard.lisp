; The picture: the speed in large digits, a bar each for power and charge, and a dot for each step of the mode.

(def picture (img-buffer 'indexed4 320 240))
(def grey 1)
(def white 2)
(def accent 3)

; The seven segments of a digit, as x, y, width and height, and for each digit a bit for each segment that is lit.
(def segments '((12 0 46 12) (58 12 12 44) (58 68 12 44) (12 112 46 12) (0 68 12 44) (0 12 12 44) (12 56 46 12)))
(def digit-shapes [0x3f 0x06 0x5b 0x4f 0x66 0x6d 0x7d 0x07 0x7f 0x6f])

(defun draw-digit (left top digit)
    (looprange i 0 7 {
            (var (x y width height) (ix segments i))
            (var lit (= (bits-dec-int (bufget-u8 digit-shapes digit) i 1) 1))
            (img-rectangle picture (+ left x) (+ top y) width height (if lit white grey) '(filled))
}))

(defun draw-bar (top share colour) {
        (img-rectangle picture 20 top 280 20 grey '(filled))
        (img-rectangle picture 20 top (* 280 share) 20 colour '(filled))
})

(defun start-dashboard () {
        (disp-load-st7789 6 7 10 20 8 40)
        (disp-reset)
        (ext-disp-orientation 1)
})

; The accent is green while the throttle works, and red while it is locked.
(defun draw-dashboard (speed power charge mode armed) {
        (var shown (if (< speed 99) (to-i (round speed)) 99))
        (img-clear picture)
        (draw-digit 80 24 (/ shown 10))
        (draw-digit 170 24 (mod shown 10))
        (looprange i 0 3 (img-circle picture 288 (- 130 (* i 44)) 12 (if (<= i mode) accent grey) '(filled)))
        (draw-bar 170 power accent)
        (draw-bar 202 charge white)
        (disp-render picture 0 0 (list 0x101418 0x242c34 0xf0f0f0 (if armed 0x30d070 0xe04040)))
})
