package lisp_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestWideNumbers(t *testing.T) {
	for src, want := range map[string]string{
		"(list (* 2500000 100) 1073741824 (+ 134217727 1) (> 1700000000000 1800000000000))":                                              "(250000000 1073741824 134217728 nil)",
		"(list 9223372036854775807 -9223372036854775808 (type-of 9223372036854775807))":                                                  "(9223372036854775807 -9223372036854775808 type-i)",
		"(list (eq (- 1700000000000000001 1) 1700000000000000000) (eq (/ 1700000000000000000 1700000000000000000) 1))":                   "(t t)",
		"(list (match 1700000000000000000 (1700000000000000001 'no) (1700000000000000000 'yes)) (assoc '((5000000000 . a)) 5000000000))": "(yes a)",
		"(get (table 1700000000000000000 'a 1700000000000000001 'b) (+ 1700000000000000000 1))":                                          "b",
		"(list 4.99 (+ 0.1 0.2) 1.0 -0.0 1e6 1.5E+3 2e-7 1e21 1.5f32 (/ 1 3.0))":                                                         "(4.99 0.30000000000000004 1.0 -0.0 1000000.0 1500.0 2e-7 1e21 1.5f32 0.3333333333333333)",
		"(list (round 123456789.0) (sqrt 2) (to-i 1e15) (to-float 16777217) (// 1e12 2))":                                                "(123456789.0 1.4142135623730951 1000000000000000 16777217.0 500000000000)",
		"(list (= 9007199254740993 9007199254740992.0) (< 9007199254740992.0 9007199254740993) (< -1 1u) (< -1 1u64))":                   "(nil t t t)",
		"(list (+ 2147483647i32 1) (* 4294967295u32 2) (+ 9223372036854775807i64 1) (+ 255b 1b) (+ 255b 1))":                             "(-2147483648i32 4294967294u32 -9223372036854775808i64 0b 256)",
		"(list (shl 1 62) (shr -4611686018427387904 60) (bitwise-not 5000000000) (bitwise-and -1 4294967295u32))":                        "(4611686018427387904 -4 -5000000001 4294967295)",
		"(looprange i 18014398509481982 18014398509481986 i)":                                                                            "18014398509481985",
		"(trap (+ 9223372036854775807 1))": "(exit-error overflow)",
		"(- -9223372036854775808)":         "! overflow: -: the result does not fit in a plain integer",
		"(to-i 1e19)":                      "! overflow",
		"(shl 1 63)":                       "! overflow",
		"(/ 1 0)":                          "! division_by_zero",
		"9223372036854775808":              "! read_error: 9223372036854775808 does not fit in a plain integer: write 9223372036854775808u64",
		"'(1 e6 1e6 1 e-6 0x1e6)":          "(1 e6 1000000.0 1 e-6 486)",
	} {
		for _, route := range routes {
			if got := route.run(t, src, lisp.Options{Wide: true}).result; got != want && !(want[0] == '!' && strings.HasPrefix(got, want)) {
				t.Errorf("%s, %s:\n got %s\nwant %s", src, route.name, got, want)
			}
		}
	}
}

// TestWideArithmeticIsExact compares with math/big, around every size at which the machine changes its ways.
func TestWideArithmeticIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() int64 {
		n := int64(1)<<[]int{0, 4, 27, 28, 31, 32, 53, 54, 55, 56, 62, 63}[random.IntN(12)] + random.Int64N(5) - 2
		return n * (1 - 2*random.Int64N(2))
	}
	r := newRig(t, lisp.Options{Wide: true})
	for name, exact := range map[string]func(z, x, y *big.Int) *big.Int{
		"+": (*big.Int).Add, "-": (*big.Int).Sub, "*": (*big.Int).Mul, "/": (*big.Int).Quo, "mod": (*big.Int).Rem,
		"bitwise-and": (*big.Int).And, "bitwise-or": (*big.Int).Or, "bitwise-xor": (*big.Int).Xor,
	} {
		r.eval(fmt.Sprintf("(defun f (x y want) (match (trap (%s x y)) ((exit-ok (? z)) (list (eq z want) (< x y) (= x y))) ((_ (? e)) e)))", name))
		for range 1000 {
			x, y := number(), number()
			if y == 0 {
				continue
			}
			z, want := exact(new(big.Int), big.NewInt(x), big.NewInt(y)), "overflow"
			if z.IsInt64() {
				want = fmt.Sprint("(t ", lisp.Bool(x < y), " ", lisp.Bool(x == y), ")")
			}
			if got, err := r.Call(r.ctx, "f", x, y, z.Int64()); err != nil || got.String() != want {
				t.Fatalf("(%s %d %d): got %v, %v; want %s", name, x, y, got, err, want)
			}
		}
	}
}

func TestWideFloatsPrintExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	r := newRig(t, lisp.Options{Wide: true})
	for range 1000 {
		f := math.Float64frombits(random.Uint64())
		v, err := r.ValueOf(f)
		r.must(err)
		if back, _ := r.eval("'" + v.String()).Float(); back != f && !math.IsNaN(f) {
			t.Fatalf("%g prints as %s, which reads as %g", f, v, back)
		}
	}
}

func TestIntegersCrossBetweenModes(t *testing.T) {
	wide, narrow := newRig(t, lisp.Options{Wide: true}), newRig(t, lisp.Options{})
	narrow.must(narrow.Set("n", wide.eval("5000000000")))
	narrow.gives("n", "5000000000i64")
	wide.must(wide.Set("n", lisp.Int(5000000000)))
	wide.gives("(eq n 5000000000)", "t")
}
