; A tour of the language. Run it with: lbm tour.lisp

;;; Numbers. An integer has 28 bits, unless a suffix gives it another type. Case never counts.

(print "sum: " (+ 1 2 3))
(print "quotients: " (list (/ 7 2) (/ 7.0 2)))
(PRINT "wide: " (shl 1u32 31))

;;; Definitions. A body is one form; braces make one of several, and var names a value in them.

(def wheel-mm 254)

(defun km-per-hour (rpm) {
        (var metres (* wheel-mm 0.001 3.14159))
        (/ (* metres rpm 60) 1000)
})

(print "speed: " (str-from-n (km-per-hour 500) "%.1f km/h"))

;;; Choices. Only nil is false.

(defun describe (celsius)
    (cond ((< celsius 0) 'frozen)
        ((< celsius 60) 'fine)
        (t 'hot)))

(print "states: " (map describe '(-5 20 85)))

;;; Lists, and functions as values.

(def squares (map (fn (x) (* x x)) (range 1 6)))
(print "squares: " squares)
(print "odd ones: " (filter (fn (x) (= (mod x 2) 1)) squares))
(print "total: " (foldl + 0 squares))
(print "descending: " (sort > squares))

(defun make-counter ()
    (let ((n 0))
        (fn () (setq n (+ n 1)))))

(def next-id (make-counter))
(print "ids: " (list (next-id) (next-id) (next-id)))

;;; Loops. A tail call is one too, since it takes no stack.

(print "first square over 200: " (looprange i 0 100 (if (> (* i i) 200) (break (* i i)))))

(defun gcd (a b) (if (= b 0) a (gcd b (mod a b))))
(print "gcd: " (gcd 1071 462))

;;; Records: association lists and structs.

(def battery '((cells . 12) (chemistry . li-ion)))
(print "cells: " (assoc battery 'cells))

(defstruct point (x y))
(def corner (make-point 3 4))
(point-y corner 9)
(print "corner: " (point-x corner) ", " (point-y corner))

;;; Patterns take data apart.

(defun area (shape)
    (match shape
        ((square (? side)) (* side side))
        ((box (? w) (? h)) (* w h))
        (_ 'unknown)))

(print "areas: " (map area '((square 3) (box 2 5) (blob))))

;;; Strings and bytes.

(print "shouted: " (str-to-upper (str-join (str-split "one two three" " ") "-")))

(def frame (bufcreate 4))
(bufset-u8 frame 0 7)
(bufset-i16 frame 1 -2)
(print "frame: " frame " holds " (bufget-i16 frame 1))

;;; An error can be trapped, and is then a value.

(print "trapped: " (trap (/ 1 0)))
(print "not trapped: " (trap (/ 6 3)))

;;; Code is data. A macro makes a form from its arguments, which are not evaluated.

(print "evaluated: " (eval (read "(* 6 7)")))

(defmacro swap (a b) `(let ((old ,a)) { (setq ,a ,b) (setq ,b old) }))
(let ((left 1) (right 2)) {
        (swap left right)
        (print "swapped: " (list left right))
})
