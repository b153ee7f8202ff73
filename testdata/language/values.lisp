; Numbers promote, and wrap at each step.
(list (eq 1 1u) (< -1 1u) (+ 134217727 1) (bitwise-or 1 2u32)) ; => (nil nil -134217728 3)
(list (* 100000 100000) (+ 255b 1b) (- 0u 1) (+ 2147483647i32 1) (* 2 1.5f64)) ; => (67888128 0b 268435455u -2147483648i32 3.000000f64)
(list (/ -7 2) (mod -7 2) (/ 7 -2) (/ -134217728 -1) (/ (to-u64 -1) 2) (mod 5.5 2)) ; => (-3 -1 -3 -134217728 9223372036854775807u64 1.500000f32)
(list (shl 1 27) (shl 1u32 31) (shr -8 1) (shr 4294967295u32 31) (shl 1i64 40)) ; => (-134217728 2147483648u32 -4 1u32 1099511627776i64)
(list (+) (*) (- 2) (< 1) (= 1) (eq)) ; => (0b 1b -2 nil t t)
(defun mix (a b) (list (+ a b) (- a b) (* a b) (/ a b) (< a b) (= a b))) (list (mix 3 2.0) (mix 3u32 2) (mix 3b 3i32))
; => ((5.000000f32 1.000000f32 6.000000f32 1.500000f32 nil nil) (5u32 1u32 6u32 1u32 nil nil) (6i32 0i32 9i32 1i32 nil t))
(trap (/ 1.0 0)) ; => (exit-error division_by_zero)

; Strings are byte arrays, and literals are shared.
(list "" [65 0] (length "ab") (eq "A" [65 0 0]) "é") ; => ([0] "A" 3 nil "é")
(defun s () "ab") (bufset-u8 (s) 0 88) (s) ; => "Xb"
(list (str-from-n 255 "%#06x") (str-from-n -1 "%u") (str-from-n 1.0e10) (str-from-n 2 "%5.1f%%") (str-from-n 2.9 "%d")) ; => ("0x00ff" "4294967295" "1e+10" "  2.0%" "2")
(str-from-n 1 "%s") ; => ! eval_error: str-from-n: argument 2: expected a format with one conversion
(list (str-len (str-from-n 1 "%99d")) (str-len (str-from-n 1 "%100d"))) ; => (99 99)
(map (fn (n) (str-len (to-str (str-replicate n 65)))) '(300 301)) ; => (300 300)
(list (str-to-i " -12x") (str-to-i "99999999999") (str-to-i "z" 36) (str-to-f "-1e2e") (str-to-f "x")) ; => (-12i32 2147483647i32 35i32 -100.000000f32 0.000000f32)
(list (str-find "aaaa" "a" -1) (str-find "a-B" '("x" "b") 'nocase) (str-find "abab" "ab" 0 1) (str-find "ab" "c")) ; => (3 2 2 -1)
(def b (bufcreate 4)) (bufset-u32 b 0 258 'little-endian) (list b (bufget-u16 b 0 'little-endian)) ; => ([2 1 0 0] 258)
(bufget-u16 [1 2] 1) ; => ! eval_error: bufget-u16: argument 2: 2 bytes at offset 1 are not within the array's 2
(def b (bufcreate 4)) (free b) (bufget-u8 b 0) ; => ! type_error: bufget-u8: argument 1: expected a byte array, got <freed>

; In a const block, define makes a read-only copy. The name stays assignable.
@const-start (def c '(1 "a")) @const-end
(list (setcar c 2) (constant? c) (trap (bufset-u8 (ix c 1) 0 0)) (setq c 3)) ; => (nil t (exit-error type_error) 3)
(read-eval-program "@const-start (def a (list 1))") (def b (list 1)) (list (constant? a) (constant? b)) ; => (t nil)

; sort takes the right item when the test fails.
(list (sort < '(1 1u)) (sort <= '(1 1u)) (sort > '(2 5 1 4 3)) (sort < nil)) ; => ((1u 1) (1 1u) (5 4 3 2 1) nil)
(def xs (list 2 1)) (sort < xs) (merge < xs xs) xs ; => (2 1)

; flatten writes LispBM's bytes.
(flatten '(a . 1.0)) ; => [1 3 97 0 9 63 128 0 0]
(def all (list 1b -1 1u -1i32 1u32 -1i64 1u64 1.5 1.5f64 'a nil "s" (array 1 '(2)) 'type_error)) (eq all (unflatten (flatten all))) ; => t
(map unflatten '([] [1 5 0 0 0 1] [3 97] [13 255 255 255 255] [31 255 255 255 255] [99])) ; => (nil nil nil nil nil nil)

; Cyclic and very deep data end every operation.
(def ring (list 1)) (setcdr ring ring) (def other (list 1 1)) (setcdr (cdr other) other)
(list (eq ring other) (ix ring 1000) (trap (length ring)) (trap (flatten ring)) ring) ; => (t 1 (exit-error type_error) (exit-error eval_error) (1 . ...))
(def lasso (range 5)) (setcdr (drop lasso 4) (drop lasso 2)) (map (fn (i) (ix lasso i)) '(40 41 42 134217727)) ; => (4 2 3 4)
(def box (list nil)) (setcar box box) (eval box) ; => ! out_of_stack
(defun nest (n) (foldl (fn (inner i) (list inner)) nil (range n))) (def deep (nest 50000))
(eq deep (unflatten (flatten deep))) ; => t

; A pool bounds what is reachable in it.
(def pool (dm-create 40)) (def a (dm-alloc pool 20)) (list (trap (dm-alloc pool 20)) { (setq a nil) 0 }) ; => ((exit-error out_of_memory) 0)
(def pool (dm-create 40)) (dm-alloc pool 20) (buflen (dm-alloc pool 20)) ; => 20

; Errors name the function, the argument, and what came.
(+ 1 2 'a) ; => ! type_error: +: argument 3: expected a number, got a
(let ((x "s")) (* 2 x)) ; => ! type_error: *: argument 2: expected a number, got "s"
(< nil 1) ; => ! type_error: <: argument 1: expected a number, got nil
(cons 1) ; => ! eval_error: cons: expected 2 arguments, got 1
(def speed 1) (setq sped 2) ; => ! variable_not_bound: cannot assign sped, which was never defined; did you mean speed?
(lenght nil) ; => ! variable_not_bound: lenght is not bound; did you mean length?
(def a 1) (a 2) ; => ! eval_error: a is 1, which is not a function
(read " (1") ; => ! read_error: cannot read the string: unclosed (, at its line 1, column 2
