package lisp_test

import (
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

// warningsOf returns the messages that Check gives for src, and requires the same of an interpreter that loads it.
func warningsOf(t *testing.T, src string) string {
	t.Helper()
	warnings, err := lisp.Check("a.lisp", strings.NewReader(src))
	var heard []lisp.Warning
	r := newRig(t, lisp.Options{OnWarning: func(w lisp.Warning) { heard = append(heard, w) }})
	r.must(err)
	r.must(errorOf(r.load("a.lisp", []byte(src))))
	wantSame(t, heard, warnings)
	var messages []string
	for _, w := range warnings {
		messages = append(messages, w.Message)
	}
	return strings.Join(messages, "\n")
}

func TestLiteralThatDoesNotFitIsWarnedOf(t *testing.T) {
	for literal, want := range map[string]string{
		"2147483647":              "-1: write 2147483647i32",
		"134217728":               "-134217728: write 134217728i32",
		"-134217729":              "134217727: write -134217729i32",
		"0xFFFFFFFF":              "-1: write 0xFFFFFFFFu32",
		"0x1bbbbbbb":              "-71582789: write 0x1bbbbbbbi32",
		"268435456u":              "0u: write 268435456u32",
		"-1u":                     "268435455u: write -1i32",
		"256b":                    "0b: write 256i32",
		"2147483648i32":           "-2147483648i32: write 2147483648u32",
		"4294967296u32":           "0u32: write 4294967296u64",
		"-2147483649i32":          "2147483647i32: write -2147483649i64",
		"9223372036854775808i64":  "-9223372036854775808i64: write 9223372036854775808u64",
		"-1u64":                   "18446744073709551615u64: write -1i32",
		"-9223372036854775809i64": "9223372036854775807i64: no suffix holds it",
		"18446744073709551617":    "1: no suffix holds it",
		"1.0e39":                  "inff32: write 1.0e39f64",
		"1.0e-46f32":              "0.000000f32: write 1.0e-46f64",
		"1.0e309f64":              "inff64: no suffix holds it",
	} {
		wantSame(t, warningsOf(t, "'(1 "+literal+")"), literal+" does not fit its type and becomes "+want)
	}
	wantSame(t, warningsOf(t, "[1 256]"), "256 does not fit in a byte and becomes 0: an array in [| |] holds larger numbers")
}

func TestLiteralThatFitsIsNotWarnedOf(t *testing.T) {
	wantSame(t, warningsOf(t, `'(134217727 -134217728 0x7FFFFFF 268435455u 255b \#x \#- -0u 000 0x0 2147483647i32 -2147483648i32
		4294967295u32 -9223372036854775808i64 18446744073709551615u64 0.1 -0.0 0.0e10 -.5 3.4e38 1.0e-45 1.0e39f64 [-128 255 \#a])
		(read "2147483647")`), "")
}

func TestVariableWithTheNameOfABuiltInIsWarnedOf(t *testing.T) {
	const (
		ignored    = " has the name of a built-in, so its argument is ignored: rename it"
		notBound   = " has the name of a built-in, so it is not bound: rename it"
		unbindable = " has the name of a built-in, and cannot be bound: rename it"
	)
	for src, want := range map[string]string{
		"(defun g (rest) rest)":              "the parameter cdr (or rest)" + ignored,
		"(defunret g (a t) a)":               "the parameter t (or true)" + ignored,
		"(defmacro g (list) list)":           "the parameter list" + ignored,
		"(map (fn (timeout) 1) nil)":         "the parameter timeout" + ignored,
		"(let ((length 1)) 1)":               "the variable length" + unbindable,
		"(let (((a . range) nil)) 1)":        "the variable range" + unbindable,
		"{ (var sort 1) 1 }":                 "the variable sort" + unbindable,
		"(loop ((mod 1)) nil 1)":             "the variable mod" + unbindable,
		"(looprange ix 0 1 1)":               "the variable ix" + unbindable,
		"(match 1 ((a . (? list)) 1))":       "the pattern variable list" + notBound,
		"(recv ((? self) 1))":                "the pattern variable self" + notBound,
		"(fn (_ abs filter defun exit) abs)": "",
		"(let (((_ nil) nil)) '(fn (t) t))":  "",
		"(match 1 ((list car) 1))":           "",
	} {
		wantSame(t, warningsOf(t, "(fn () "+src+")"), want)
	}
}

func TestWideLiteralIsWarnedOfOnlyPast64Bits(t *testing.T) {
	var heard []string
	r := newRig(t, lisp.Options{Wide: true, OnWarning: func(w lisp.Warning) { heard = append(heard, strings.Fields(w.Message)[0]) }})
	r.must(errorOf(r.load("a.lisp", []byte(`'(2147483647 9223372036854775807 -9223372036854775808 1.0e39 1e300 1e-300 0e5
		1e309 256b)`))))
	wantSame(t, heard, []string{"1e309", "256b"})
}
