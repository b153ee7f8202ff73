#!/usr/bin/env lbm
; The source of the golden blobs. It has every kind of token, and must not change.
(import "lib/filter.lisp" 'filter-code)
(import "glyphs.bin" 'glyphs)
(import "noise.bin" 'noise)
(import "pkg@://example/remote.vescpkg" 'remote)
(read-eval-program filter-code)

@const-symbol-strings
@const-start
(define Numbers '(0 -1 255b 7i 7u 7i32 7u32 -7i64 7u64 0xFF 0XaBu32 1.5 -.5 2.0e-3 1.0f32 1.0f64))
(define characters (list \#a \#A \#" \#; \#( \#) \#  \#\n \#\\))
(define strings '("" "Mixed Case ; no comment" "a \"quote\"" "ends in \\" "två
lines" "(((("))
(define arrays (cons [0 1 2 3 0 1 2 3 0 1 2 3 0xFF] [| a (b . c) [| |] [] |]))
@const-end

(defmacro unless (test body) `(if ,test nil (progn ,@(list body))))
(define touching '(f(x)(y)?x 2-3 _ 1 e3))

(def motor-speed-limit 3000.0)
(def motor_temp_limit 85.0)
(def battery-speed-limit 1200.0)

(defun clamp-speed (wanted-speed motor-temp) {
    (var speed-limit (if (> motor-temp motor_temp_limit) battery-speed-limit motor-speed-limit))
    (cond ((> wanted-speed speed-limit) speed-limit)
          ((< wanted-speed (- speed-limit)) (- speed-limit))
          (t wanted-speed))
})

(defun pack-status (buffer) {
    (bufset-i16 buffer 0 (* 10 (get-temp-motor)))
    (bufset-i16 buffer 2 (* 10 (get-temp-board)))
    (bufset-i16 buffer 4 (* 10 (get-vin)))
    (bufset-i16 buffer 6 (* 10 (get-current)))
    (can-send-sid 0x123 buffer)
})

(defun event-handler ()
    (loopwhile t
        (recv ((event-can-sid (? id) . (? data)) (print (clamp-speed (bufget-f32 data 0) (get-temp-motor))))
              ((event-data-rx . (? data)) (pack-status data))
              (_ nil))))

(event-register-handler (spawn event-handler))
