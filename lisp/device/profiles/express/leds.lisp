; Colours, and strips of addressable LEDs.

; A colour is 32 bits: white, red, green and blue, from the top. Its parts are listed as red, green, blue and white.
(def part-shifts '(16 8 0 24))
(defun parts-of (colour) { (numbers colour) (map (fn (n) (to-i (bitwise-and (shr (to-u32 colour) n) 255))) part-shifts) })
(defun colour-of (parts) (foldl bitwise-or 0u32 (zipwith (fn (part n) (shl (to-u32 (clamp part 0 255)) n)) parts part-shifts)))

(defun each-colour (colours f)
    (if (list? colours) (map (fn (colour) (each-colour colour f)) (filter number? colours)) (colour-of (f (parts-of colours)))))

(function (color-make red green blue (white)) "Makes a colour of parts from 0 to 255, or of floats from 0 to 1."
    (numbers)
    (var colour (colour-of (map (fn (x) (if (and (eq (type-of x) type-float) (< x 1.001)) (* x 255.0) x))
                (list red green blue (or white 0)))))
    (if white colour (to-i colour)))

(function (color-split colour (mode 0)) "Returns (red green blue): with white too in modes 1 and 3, and as floats in modes 2 and 3."
    (numbers)
    (var parts (take (parts-of colour) (or (assoc '((0 . 3) (1 . 4) (2 . 3) (3 . 4)) (to-i mode)) 0)))
    (if (>= mode 2) (map (fn (part) (/ part 255.0)) parts) parts))

(function (color-mix colours other share) "Mixes a colour, or each of a list, with a share from 0 to 1 of another."
    (numbers share)
    (var k (clamp (to-float share) 0.0 1.0))
    (each-colour colours (fn (parts) (zipwith (fn (a b) (+ (* a (- 1.0f64 k)) (* b k))) parts (parts-of other)))))
(function (color-add colours other) "Adds a colour to another, or to each of a list."
    (each-colour colours (fn (parts) (zipwith + parts (parts-of other)))))
(function (color-sub colours other) "Takes a colour from another, or from each of a list."
    (each-colour colours (fn (parts) (zipwith - parts (parts-of other)))))
(function (color-scale colours factor) "Multiplies the parts of a colour, or of each of a list."
    (numbers factor)
    (each-colour colours (fn (parts) (map (fn (part) (* part (to-float factor))) parts))))

; A strip is a byte array: its kind, with 16 added for gamma correction, and then the parts of each LED in the order of that kind.
(def part-orders '((1 0 2) (0 1 2) (1 0 2 3) (0 1 2 3)))
(defun part-order (kind) (ix part-orders (within kind 0 3 "the kind of LED")))

; The firmware's correction follows this curve at all but a few points.
(defun gamma-corrected (part)
    (or (assoc '((16 . 1) (17 . 1) (38 . 4) (64 . 11) (134 . 60) (239 . 220)) (to-i part))
        (to-i (+ (* 255 (pow (/ part 255.0) 2.232)) 0.35))))

(on-boot (def strip-started nil))
(function (rgbled-init pin (timing)) "Starts driving a strip on a pin." (numbers) (pin-number pin) (setq strip-started t))
(function (rgbled-deinit (mode)) "Stops driving the strip." (setq strip-started nil) t)

(function (rgbled-buffer count (kind 0) (gamma 0) . ignored)
    "Makes the byte array for a strip whose kind is 0 (GRB), 1 (RGB), 2 (GRBW) or 3 (RGBW)."
    (numbers)
    (var strip (bufcreate (+ 1 (* (within count 0 1000000 "the number of LEDs") (length (part-order kind))))))
    (bufset-u8 strip 0 (+ kind (* 16 (level-of gamma))))
    strip)

(function (rgbled-color strip led colours (brightness 1.0)) "Gives an LED a colour, or the LEDs from there on those of a list."
    (bytes strip) (numbers led brightness)
    (var order (part-order (mod (bufget-u8 strip 0) 16)))
    (var at (+ 1 (* (to-i led) (length order))))
    (var scale (clamp (to-float brightness) 0.0 1.0))
    (var correct (if (>= (bufget-u8 strip 0) 16) gamma-corrected identity))
    (loopforeach colour (if (list? colours) colours (list colours))
        (if (and (> at 0) (<= (+ at (length order)) (buflen strip)))
            (let ((parts (parts-of colour)))
                (loopforeach i order {
                        (bufset-u8 strip at (correct (round (* (ix parts i) scale))))
                        (setq at (+ at 1))
    }))))
    t)

; A bit takes 1.25 µs, and an update waits for the one before.
(on-boot (def strip-free 0))
(function (rgbled-update strip) "Sends the colours to the strip."
    (require strip-started "call rgbled-init first")
    (bytes strip)
    (if (> strip-free (now)) (sleep (- strip-free (now))))
    (setq strip-free (+ (now) 0.0003 (* (buflen strip) 0.00001)))
    t)

(dropped (rgbled-init pin count kind (gamma)) "give only the pin, and make the strip with (rgbled-buffer count kind gamma)")
(dropped (rgbled-color led (colour)) "give the strip from rgbled-buffer first: (rgbled-color strip led colour)")
(dropped (rgbled-update) "give the strip from rgbled-buffer: (rgbled-update strip)")

(set-up rgbled-init)
