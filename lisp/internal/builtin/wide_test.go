package builtin_test

import (
	"errors"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestWideNumbers(t *testing.T) {
	for _, c := range []struct{ src, want string }{
		{"(list (+) (*) (abs -9000000000000000000) (abs -0.1))", "(0 1 9000000000000000000 0.1)"},
		{"(abs (- -9223372036854775807 1))", "overflow"},
		{"(list (// 1e15 2) (bitwise-not 5000000000) (mod 10000000001 10))", "(500000000000000 -5000000001 1)"},
		{"(list (sqrt 2) (pow 10 15) (floor 16777217.5))", "(1.4142135623730951 1000000000000000.0 16777217.0)"},
		{"(list (deg2rad 180) (rad2deg 0 3.141592653589793))", "(3.141592653589793 (0.0 180.0))"},
		{"(map type-of (list (random) (rand) (rand-max) (secs-since (systime))))", "(type-i type-i type-i type-double)"},

		{"(range 5000000000 5000000002)", "(5000000000 5000000001)"},
		{"(range 9223372036854775807 9223372036854775805)", "(9223372036854775806 9223372036854775805)"},
		{"(map (fn (x) x) (range 134217727 134217729))", "(134217727 134217728)"},
		{"(range -9223372036854775807 9223372036854775807)", "out_of_memory"},
		{"(range 1e30)", "overflow"},
		{"(looprange i 9000000000000000000 9000000000000000002 i)", "9000000000000000001"},
		{"(rotate '(1 2 3) 30000000001)", "(3 1 2)"},
		{"(list (ix '(1 2) 4294967296) (take '(1 2) 4294967296) (ix [|1 2|] 4294967296))", "(nil (1 2) nil)"},
		{"(bufget-u8 [1] 4294967296)", "eval_error"},
		{"(sort < '(9007199254740993 9007199254740992))", "(9007199254740992 9007199254740993)"},

		{"(list (bits-enc-int 1 40 3 2) (bits-dec-int 3298534883329 40 2) (bits-dec-int -1 0 32))", "(3298534883329 3 4294967295)"},
		{"(def b (bufcreate 4)) (bufset-i32 b 0 -2000000000) (bufget-i32 b 0)", "-2000000000"},

		{`(list (str-to-i "5000000000") (str-to-i "-9223372036854775808") (str-to-i "-") (str-to-i "ff" 16))`,
			"(5000000000 -9223372036854775808 0 255)"},
		{`(str-to-i "9223372036854775808")`, "overflow"},
		{`(list (str-to-f "0.1") (str-to-f "-1e300") (str-to-f "x"))`, "(0.1 -1e300 0.0)"},
		{"(map str-from-n '(5000000000 -9000000000000000000 1234567.891 2.0 0.1f32))",
			`("5000000000" "-9000000000000000000" "1234567.891" "2" "0.1")`},
		{`(list (str-from-n 5000000000 "%x") (str-from-n 5000000000 "%u") (str-from-n 0.1 "%.17f"))`,
			`("12a05f200" "5000000000" "0.10000000000000001")`},
		{`(list (to-str 5000000000 0.1) (read "5000000000") (to-i 5e9) (to-float 16777217))`,
			`("5000000000 0.1" 5000000000 5000000000 16777217.0)`},

		{"(def x '(1 -200000000 5000000000 -9000000000000000000 0.1 7i64)) (eq x (unflatten (flatten x)))", "t"},
	} {
		v, err := lisp.New(lisp.Options{Wide: true}).Eval(t.Context(), c.src)
		got := v.String()
		if e := new(lisp.Error); errors.As(err, &e) {
			got = e.Symbol
		}
		if got != c.want {
			t.Errorf("%s = %s, %v; want %s", c.src, got, err, c.want)
		}
	}
}
