; Functions that only compute.

(defun leading (data count) {
        (bytes data)
        (if count (numbers count))
        (if (and count (< (to-u32 count) (buflen data))) (slice data 0 count) data)
})

(function (crc16 data (count)) "Returns the CRC-16/XMODEM of a byte array, or of its first bytes." (crc-16 (leading data count)))
(function (crc32 data initial (count)) "Returns the CRC-32 of a byte array, or of its first bytes, going on from an earlier one or 0."
    (crc-32 (leading data count) initial))

(function (buf-resize data change (size) (mode))
    "Changes the length of a byte array by some bytes or, if change is nil, to size. With 'copy last, it returns a new array."
    (bytes data)
    (if (not (or mode (number? size))) { (setq mode size) (setq size nil) })
    (if (not (member mode '(nil copy mut))) (fail type_error "expected 'copy or 'mut last"))
    (require (or change size) "give either a change or a size")
    (var n (if change { (numbers change) (+ (buflen data) (to-i32 change)) } (to-i32 size)))
    (require (>= n 0) "the length cannot be below 0")
    (resize (if (eq mode 'copy) (to-bytes data) data) n))

; Each curve maps x from 0..1 to 0..1, and sags more for a larger k. A rising curve is its mirror image.
; The caller gives 1 - x too, since to take it twice would round.
(defun sagging-curve (x complement k mode)
    (match mode
        (0 (pow x (+ 1.0 k)))
        (1 (/ (- (exp (* k x)) 1.0) (- (exp k) 1.0)))
        (2 (/ x (+ 1.0 (* k complement))))))

(function (throttle-curve x accelerate brake mode)
    "Bends a throttle value from -1 to 1. The mode is 0 for exponential, 1 for natural and 2 for polynomial."
    (numbers)
    (var size (clamp (abs (to-float x)) 0.0 1.0))
    (var k (to-float (if (< x 0) brake accelerate)))
    (var bent (cond ((not (member (to-i mode) '(0 1 2))) size)
            ((and (= (to-i mode) 1) (= (exp (abs k)) 1.0)) size)
            ((< k 0) (sagging-curve size (- 1.0 size) (- k) (to-i mode)))
            (t (- 1.0 (sagging-curve (- 1.0 size) size k (to-i mode))))))
    (if (< x 0) (- bent) bent))

; The generator is that of newlib, the firmwares' C library.
(on-boot (def random-state 1u64))
(function (rand (start)) "Returns a random i32 from 0 to (rand-max), after seeding the generator if start is given."
    (if start { (numbers) (setq random-state (to-u64 (to-u32 start))) })
    (setq random-state (+ (* random-state 6364136223846793005u64) 1u64))
    (to-i32 (bitwise-and (shr random-state 32) 0x7fffffffu64)))
(function (rand-max) "Returns the largest result of rand." 2147483647i32)
