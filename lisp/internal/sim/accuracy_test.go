package sim_test

import (
	"testing"
	"time"
)

const sampleFunctions = `
(defun sum (l) (if l (+ (car l) (sum (cdr l))) 0))
(defun fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(defun tak (x y z) (if (not (< y x)) z (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))))
(defun clamp (v lo hi) (cond ((< v lo) lo) ((> v hi) hi) (t v)))
(defun lowpass (a b k) (+ (* a (- 1.0 k)) (* b k)))
(defunret find (x l) { (loopforeach e l (if (= e x) (return t))) nil })
(defun ins (x l) (cond ((eq l nil) (list x)) ((< x (car l)) (cons x l)) (t (cons (car l) (ins x (cdr l))))))
(defun ev (e) (match e ((add (? a) (? b)) (+ (ev a) (ev b))) ((neg (? a)) (- (ev a))) ((? x) x)))
(defstruct pt (x y))
(def buf (bufcreate 16)) (def g 0.0)
(defun crc (b) {
  (var c 0)
  (looprange i 0 (buflen b) {
    (setq c (bitwise-xor c (shl (bufget-u8 b i) 8)))
    (looprange j 0 8 (setq c (if (= (bitwise-and c 0x8000) 0) (shl c 1) (bitwise-xor (shl c 1) 0x1021)))) })
  c })
`

// TestStackEstimate holds the estimate to the error that docs/simulator.md states. Each figure is
// the least stack on which 32-bit LispBM 0.38 ran the form, found by bisection with spawn-trap.
func TestStackEstimate(t *testing.T) {
	exact := 0
	for _, c := range []struct {
		least int
		form  string
	}{
		{8, "(+ 1 2)"},
		{73, "(sum (range 10))"},
		{613, "(sum (range 100))"},
		{60, "(fib 10)"},
		{52, "(tak 8 4 2)"},
		{39, "(looprange i 0 3 { (setq g (lowpass g (clamp (* 2.0 (- i 0.5)) 0 1) 0.1)) (sleep 0.001) })"},
		{21, "(find 3 '(1 2 3))"},
		{133, "(foldl (fn (l x) (ins x l)) nil (range 20))"},
		{25, "(ev '(add (neg (add 1 2)) (add 3 (neg 4))))"},
		{33, "(pt-x (make-pt 1 2))"},
		{36, "(crc buf)"},
		{26, `(map (fn (x) (str-merge "v=" (str-from-n (* x 1.5) "%.1f"))) (range 4))`},
		{18, "(filter (fn (x) (> (mod x 3) 0)) (range 9))"},
		{193, "(foldr (fn (x a) (+ x a)) 0 (range 30))"},
		{37, "(sort (fn (a b) (< (abs a) (abs b))) '(3 -1 2))"},
		{23, "(let ((a (list 1 2 3 4 5 6 7 8 9 10 11 12))) (length a))"},
		{21, "{ (send (self) '(v 1)) (recv ((v (? x)) (bufset-u8 buf 0 (clamp (+ x 1) 0 9)))) }"},
		{44, "{ (var n 0) (loopwhile (< n 3) { (if (and (> n 0) (or (= n 1) (= (fib n) 1))) (setq g n)) (setq n (+ n 1)) }) }"},
		{29, "(zip '(1 2 3) (iota 3))"},
		{41, "(eval `(+ ,(fib 3) (fib 4)))"},
		{33, "(apply + (range 30))"},
		{14, `(read "(a (b (c d)))")`},
	} {
		form, least, r := c.form, c.least, newRig(t, vesc)
		r.run(sampleFunctions+"(spawn 1000 (fn () "+form+"))", time.Second)
		estimate := r.Usage().Stacks[1].Peak
		if estimate > least+1 || estimate < least-20 || r.errors != nil {
			t.Errorf("%s: the estimate is %d words, and LispBM needs %d; errors: %q", form, estimate, least, r.errors)
		} else if estimate == least {
			exact++
		}
	}
	if exact < 16 {
		t.Errorf("only %d estimates are exact", exact)
	}
}

// TestMemoryCount compares with how many more pairs and words LispBM had in use after each script and a collection.
func TestMemoryCount(t *testing.T) {
	for script, want := range map[string][2]int{
		"(defun sum (l) (if l (+ (car l) (sum (cdr l))) 0))": {20, 0},
		"(def b (bufcreate 100))":                            {3, 27},
		"(def a (mkarray 100))":                              {3, 103},
		"(def n 1i64)":                                       {3, 2},
		"(def pool (dm-create 1000))":                        {3, 252},
		"(def rows (map (fn (i) (list i (* i 1.5) (str-from-n i))) (range 50)))": {302, 150},
	} {
		r := newRig(t, vesc)
		r.run(script, time.Second)
		if u := r.Usage(); u.Pairs > want[0] || u.Pairs < want[0]-1 || u.Bytes != 4*want[1] {
			t.Errorf("%s: got %d pairs and %d bytes, want %d and %d", script, u.Pairs, u.Bytes, want[0], 4*want[1])
		}
	}
}
