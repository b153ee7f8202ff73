package lisp_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
)

func mustEvalIn(b *testing.B, in *lisp.Interp, source string) {
	if _, err := in.Eval(b.Context(), source); err != nil {
		b.Fatal(err)
	}
}

func BenchmarkCallLisp(b *testing.B) {
	in := lisp.New(lisp.Options{})
	mustEvalIn(b, in, "(defun add (a b) (+ a b))")
	for i := 0; b.Loop(); i++ {
		if _, err := in.Call(context.Background(), "add", i, 3); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkCallGo(b *testing.B) {
	for _, host := range []struct {
		name string
		fn   any
	}{
		{"Func", func(_ context.Context, args []lisp.Value) (lisp.Value, error) { return args[0], nil }},
		{"ints", func(a, b int) int { return a + b }},
		{"reflected", func(a int32, b uint8) int { return int(a) + int(b) }},
	} {
		b.Run(host.name, func(b *testing.B) {
			in := lisp.New(lisp.Options{})
			if err := in.Register("host", host.fn); err != nil {
				b.Fatal(err)
			}
			mustEvalIn(b, in, fmt.Sprintf("(looprange i 0 %d (host i 3))", b.N))
		})
	}
}

// numbered joins format, filled in with each number below n.
func numbered(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

// BenchmarkLoad compares a script as text with the same as a blob.
func BenchmarkLoad(b *testing.B) {
	text := []byte(numbered(5000, "(defun step-%[1]d (speed limit) {\n  (var next (* speed 1.%[1]d))\n  (if (> next limit) (list 'over %[1]d) next)\n})\n"))
	blob, err := lbmz.Encode(text, lbmz.Options{})
	if err != nil {
		b.Fatal(err)
	}
	for i, script := range [][]byte{text, blob} {
		b.Run([]string{"text", "lbmz"}[i], func(b *testing.B) {
			for b.Loop() {
				if _, err := lisp.New(lisp.Options{}).Load(b.Context(), "script", bytes.NewReader(script)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkScaling runs each kind of work at two sizes, a factor of ten apart.
func BenchmarkScaling(b *testing.B) {
	withN := func(source string) func(int) string {
		return func(n int) string { return fmt.Sprintf("(def n %d) %s", n, source) }
	}
	repeated := func(before, each, after string) func(int) string {
		return func(n int) string { return before + numbered(n, each) + after }
	}
	for _, work := range []struct {
		name   string
		source func(n int) string
	}{
		{"forms", repeated("", "(+ %d 1)", "")},
		{"globals", repeated("", "(def g%[1]d %[1]d) g%[1]d ", "")},
		{"statements", repeated("{", "(identity %d)", "}")},
		{"locals", repeated("{", "(var v%[1]d %[1]d)", "0}")},
		{"calls-with-locals", repeated("(defun id (x) x) {", "(var v%[1]d (id %[1]d))", "0}")},
		{"clauses", repeated("(match -1", "(%d 0)", ")")},
		{"arguments", repeated("(defun f () (length (rest-args))) (f", " %d", ")")},
		{"applied", withN("(apply + (range n))")},
		{"list", withN("(foldl + 0 (reverse (sort > (map abs (append (range n) (range n))))))")},
		{"table-hot-key", withN("(def tab (table)) (looprange i 0 n (put tab (* i 7) i)) (looprange i 0 n { (delete tab 7) (put tab 7 i) })")},
		{"table-long-keys", withN("(def tab (table)) (def k (range 300)) (looprange i 0 (/ n 20) (put tab (append k (list i)) i))")},
		{"table-table-keys", withN(`(def tab (table)) (looprange i 0 n (put tab (table "id" (str-from-n i)) i))`)},
		{"table-nan-keys", withN("(def tab (table)) (def nan (sqrt -1)) (looprange i 0 n { (put tab nan i) (put tab (list nan) i) })")},
		{"table-escape-keys", withN("(def tab (table)) (looprange i 0 n (call-cc (fn (k) (put tab k i))))")},
		{"closures", repeated("{", "(var f%[1]d (fn () %[1]d))", "0}")},
		{"closures-that-capture", repeated("{", "(var v%[1]d (identity %[1]d)) (var f%[1]d (fn () v%[1]d))", "0}")},
		{"processes", withN("(map wait (map (fn (i) (spawn (fn () (yield 0)))) (range n)))")},
		{"sleepers", withN("(map wait (map (fn (i) (spawn (fn () (sleep (* (mod i 97) 0.000001))))) (range n)))")},
		{"messages", withN("(set-mailbox-size n) (looprange i 0 n (send (self) i)) (looprange i 0 n (recv ((? m) m)))")},
		{"depth", withN("(defun deep (n) (if (= n 0) 0 (+ 1 (deep (- n 1))))) (deep n)")},
		{"traps", withN("(defun deep (n) (if (= n 0) 0 { (trap (car n)) (+ 1 (deep (- n 1))) })) (deep n)")},
	} {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(work.name, "/", n), func(b *testing.B) {
				source := work.source(n)
				b.ReportAllocs()
				for b.Loop() {
					mustEvalIn(b, lisp.New(lisp.Options{Stdout: io.Discard}), source)
				}
			})
		}
	}
}
