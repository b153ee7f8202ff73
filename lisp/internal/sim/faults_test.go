package sim_test

import (
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp/internal/sim"
)

func TestFaults(t *testing.T) {
	// Each onDevice is what 32-bit LispBM 0.38 gives, except where the warning says that it is only told of.
	for _, c := range []struct{ src, usual, onDevice, warning string }{
		{"(/ 10000000000i64 2)", "5000000000i64", "705032704i64", "low 32 bits"},
		{"(// 10000000000u64 2)", "5000000000u64", "705032704u64", "low 32 bits"},
		{"(str-from-n 10000000000i64)", `"10000000000"`, `"1410065408"`, "as an i32"},
		{"(str-from-n 4000000000u32)", `"4000000000"`, `"-294967296"`, "as an i32"},
		{`(str-from-n 3 "%% %.1f")`, `"% 3.0"`, `"% 3.0"`, "unpredictable"},
		{"(str-len (to-str (str-replicate 400 65)))", "300", "298", "cuts"},
		{"(bufget-i32 [16 0 0 1] 0)", "268435457i32", "1", "28 bits"},
		{"(bits-dec-int 255 4 0)", "0", "15", "0 bits"},
		{"(< 2 3 1)", "nil", "t", "one of several"},
		{"(= (sqrt -1) 5)", "nil", "t", "NaN"},
		{"(if (>= (sqrt -1) 5) 'yes 'no)", "no", "yes", "NaN"},
		{"(loopforeach e '(1 nil 3) e)", "3", "1", "item 1"},
		{"(let ((a 0) (b 0)) { (sort (fn (a b) (< a b)) '(5 6 1 9 3)) (list a b) })", "(0 0)", "(5 3)", "overwrites the variable a"},
		{"(let ((y 1)) (match (abs 1) (_ nil 0) (_ y)))", "1", "1", "loses the local variables"},
		{"{ (spawn-trap (fn () (trap (car 1)))) (recv (((? k) _ _) k)) }", "exit-ok", "exit-error", "ignores trap"},
		{"{ (defun v () { 1 (var a 9) }) (trap (let ((y 1)) { (v) (list a y) })) }",
			"(exit-error eval_error)", "(exit-ok (9 1))", "in the caller"},
		{"{ (defmacro m () (list 'quote (rest-args))) (def g (fn () (m))) (list (g 1 2) (g)) }", "(nil nil)", "((1 2) nil)", "surplus"},

		{"{ (defun v () (var a 9)) (list (trap (+ 1 (v))) { (eval '(var b 2)) b }) }", "((exit-error eval_error) 2)", "", ""},
		{"(list (/ 10i64 2) (/ 7 2) (/ 1.0 4) (// 7.0 2i64) (< 1 2 3) (< 1) (<= 1))", "(5i64 3 0.250000f32 3 t nil t)", "", ""},
		{`(list (str-from-n 3u32 "%x") (str-from-n 1.5 "%.1f") (to-str "a" 1) (bufget-i32 [0 0 0 1] 0))`, `("3" "1.5" "a 1" 1)`, "", ""},
		{"(list (loopforeach e '(1 2) e) (foldr cons nil '(1 2)) (sort (fn (a b) (< a b)) '(2 1)))", "(2 (1 2) (1 2))", "", ""},
		{"(let ((y 1)) (list (match y (_ nil 0) (_ y)) (match (abs 1) (_ t y) (_ y)) (match (abs 1) (_ nil y) (_ 2))))",
			"(1 1 2)", "", ""},
	} {
		src := "(defun f () " + c.src + ") (f) (f)"
		plain, faulty := newRig(t, sim.Config{}), newRig(t, sim.Config{Faults: true})
		if plain.expect(src, c.usual); c.warning == "" {
			faulty.expect(src, c.usual)
			if faulty.warnings != nil {
				t.Errorf("%s warns: %q", c.src, faulty.warnings)
			}
			continue
		}
		faulty.expect(src, c.onDevice)
		if w := faulty.warnings; len(w) != 1 || !strings.HasPrefix(w[0], "<eval>:1:") || !strings.Contains(w[0], c.warning) {
			t.Errorf("%s warns %q, want one with %q", c.src, w, c.warning)
		}
	}
}
