; The dashboard of an electric bike, on a screen of 480 x 240 pixels. It shows a made-up ride of three seconds.
;
;   lbm -screen dashboard.png dashboard.lisp    writes the last frame
;   lbm -screen dashboard.gif dashboard.lisp    writes all of them

; A pixel of this image takes four bits: an index into the palette, which is applied when the image is shown.
(def frame (img-buffer 'indexed16 480 240))

(def backdrop 0)
(def card 1)
(def track 2)
(def muted 3)
(def bright 4)
(def dial 5)
(def charge 6)
(def curve 7)
(def shade 8)

(def palette (list
        (img-color 'gradient_y 0x16203A 0x080C18 240)
        0x1C2745
        0x2B3859
        0x8796BC
        0xF4F7FF
        (img-color 'gradient_x 0x19E3C2 0x8A7CFF 230 16)
        0x4ADE80
        0xFFB347
        (img-color 'gradient_y 0x8A6438 0x1C2745 56 114)))

(defun label (x y text color size side)
    (img-text frame x y color -1 text (list 'magnify size) (list 'spacing size) (list 'align side)))

(defun slab (x y width height radius color)
    (img-rectangle frame x y width height color '(filled) (list 'rounded radius)))

; The seven bars of a large digit, each as x, y, width and height, and the bars that each digit lights.
(def bars '((7 0 22 7) (29 6 7 23) (29 34 7 23) (7 56 22 7) (0 34 7 23) (0 6 7 23) (7 28 22 7)))
(def digits [0x3F 0x06 0x5B 0x4F 0x66 0x6D 0x7D 0x07 0x7F 0x6F])

(defun draw-digit (x y n)
    (looprange i 0 7
        (let (((dx dy width height) (ix bars i))
                (lit (= 1 (bitwise-and 1 (shr (bufget-u8 digits n) i)))))
            (slab (+ x dx) (+ y dy) width height 3 (if lit bright card)))))

; The dial turns through 270 degrees, from 0 to 45 km/h.
(defun dial-angle (speed) (+ 135 (* 6 speed)))

(defun draw-tick (speed) {
        (var angle (deg2rad (dial-angle speed)))
        (var x (fn (radius) (+ 128 (* radius (cos angle)))))
        (var y (fn (radius) (+ 126 (* radius (sin angle)))))
        (img-line frame (x 86) (y 86) (x 79) (y 79) muted)
        (label (x 69) (- (y 69) 3) (str-from-n speed) muted 1 'center)
})

(defun draw-speed (speed) {
        (img-arc frame 128 126 108 135 45 track '(thickness 14) '(rounded))
        (img-arc frame 128 126 108 135 (dial-angle speed) dial '(thickness 14) '(rounded))
        (looprange i 0 10 (draw-tick (* 5 i)))
        (draw-digit 88 90 (/ (to-i speed) 10))
        (draw-digit 132 90 (mod (to-i speed) 10))
        (label 128 192 "km/h" muted 2 'center)
})

(defun draw-card (y height title reading) {
        (slab 260 y 204 height 10 card)
        (label 272 (+ y 16) title muted 1 'left)
        (label 452 (+ y 12) reading bright 2 'right)
})

(defun draw-battery (percent) {
        (draw-card 14 60 "BATTERY" (str-from-n (to-i percent) "%d%%"))
        (looprange i 0 10
            (slab (+ 272 (* 18 i)) 50 15 12 3 (if (< (* 10 i) percent) charge track)))
})

; The chart has the newest reading on the right.
(defun draw-power (history) {
        (draw-card 82 96 "POWER" (str-from-n (to-i (first history)) "%d W"))
        (var x 449)
        (var last-y nil)
        (loopforeach watts history {
                (var y (- 168 (/ watts 14)))
                (img-rectangle frame x y 3 (- 169 y) shade '(filled))
                (img-line frame (+ x 2) (or last-y y) x y curve '(thickness 2))
                (setq last-y y)
                (setq x (- x 3))
        })
})

(defun show (speed history battery trip) {
        (img-clear frame backdrop)
        (draw-speed speed)
        (draw-battery battery)
        (draw-power history)
        (draw-card 186 40 "TRIP" (str-from-n trip "%.2f km"))
        (disp-render frame 0 0 palette)
})

(def history nil)
(looprange step 1 61 {
        (var speed (* 34 (- 1 (exp (/ step -20.0)))))
        (setq history (cons (+ (* 11 speed) (* 130 (sin (/ step 4.0))) (* 50 (sin (/ step 1.7))) 110) history))
        (show speed history (- 80 (/ step 15.0)) (+ 12.4 (* step 0.001)))
        (sleep 0.05)
})
