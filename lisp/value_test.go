package lisp_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestValueConstructors(t *testing.T) {
	wantSame(t, fmt.Sprint(lisp.Value{}, lisp.Bool(true), lisp.Bool(false), lisp.Int(-1), lisp.Int(1<<27), lisp.Int(math.MinInt64),
		lisp.Float32(1), lisp.Float(1), lisp.Text("a")),
		`nil t nil -1 134217728i32 -9223372036854775808i64 1.000000f32 1.000000f64 "a"`)
}

func TestValueAccessors(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for src, want := range map[string]string{
		"nil":                     `0 false, 0 false, "" false, [] false`,
		"'a":                      `0 false, 0 false, "" false, [] false`,
		"-3":                      `-3 true, -3 true, "" false, [] false`,
		"2.0":                     `2 true, 2 true, "" false, [] false`,
		"2.5":                     `0 false, 2.5 true, "" false, [] false`,
		"9007199254740993i64":     `9007199254740993 true, 0 false, "" false, [] false`,
		"9223372036854775808u64":  `0 false, 9.223372036854776e+18 true, "" false, [] false`,
		"18446744073709551615u64": `0 false, 0 false, "" false, [] false`,
		`"a"`:                     `0 false, 0 false, "a" true, [97 0] true`,
		"[97]":                    `0 false, 0 false, "a" true, [97] true`,
	} {
		v := r.eval(src)
		n, isInt := v.Int()
		f, isFloat := v.Float()
		text, isText := v.Text()
		data, isBytes := v.Bytes()
		wantSame(t, fmt.Sprintf("%v %v, %v %v, %q %v, %v %v", n, isInt, f, isFloat, text, isText, data, isBytes), want)
		wantSame(t, v.IsNil(), src == "nil")
	}
}

func TestAbbreviate(t *testing.T) {
	r := newRig(t, lisp.Options{})
	v := r.eval(`'(1 "é")`)
	for n, want := range map[int]string{-1: "...", 0: "...", 5: `(1 "...`, 7: `(1 "é"...`, 8: `(1 "é")`, math.MaxInt: `(1 "é")`} {
		wantSame(t, v.Abbreviate(n), want)
	}
	wantSame(t, r.eval("(def x 1) (looprange i 0 200 (setq x (cons x x)))").Abbreviate(4), "((((...")
	wantSame(t, r.eval("(def x (list 1)) (setcar x x) x").String(), "(...)")
}

func TestLargeDataIsWhole(t *testing.T) {
	r := newRig(t, lisp.Options{FS: tree(map[string]string{"big.lisp": strings.Repeat("a", 5_000_000)})})
	r.eval(`(import "big.lisp" 'text) (def items (mkarray 400000)) (setix items -1 text)`)
	r.gives(`(str-len (str-replace (ix (unflatten (flatten items)) -1) "a" "bc"))`, "10000000")
	r.eval(`(print "<" text (list text) ">")`)
	text := strings.Repeat("a", 5_000_000)
	if got := r.printed.String(); got != "<"+text+`("`+text+`")>`+"\n" {
		t.Errorf("printed %d bytes, starting %.10q", len(got), got)
	}
}
