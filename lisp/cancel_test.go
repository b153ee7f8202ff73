package lisp_test

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/lisp"
)

// endlessScripts never end, and take steps all the while.
var endlessScripts = []string{
	"(loopwhile t 1)",
	"(loopwhile t (trap (loopwhile t 1)))",
	"(loopwhile t (trap (car 1)))",
	"(atomic (loopwhile t 1))",
	"(progn (defun f () (f)) (f))",
	"(progn (defun f () (+ 1 (f))) (loopwhile t (trap (f))))",
	"(progn (defmacro m () (loopwhile t 1)) (m))",
	"(progn (defmacro m () '(m)) (m))",
	"(progn (def form '(eval form)) (eval form))",
	"(let ((k (call-cc (fn (k) k)))) (k k))",
	"(sort (fn (a b) (loopwhile t 1)) '(1 2))",
	"(let ((ring (list 1))) { (setcdr ring ring) (loopforeach x ring x) })",
	"(let ((ring (list 1))) { (setcdr ring ring) (eval-program ring) })",
	"(loopwhile t (spawn (fn () 1)))",
	"(progn (defun f () (loopwhile t (trap (spawn f)))) (f))",
	"(wait (spawn (fn () (atomic (loopwhile t 1)))))",
	"(loopwhile t (yield 0))",
	"(loopwhile t { (send (self) 1) (recv (_ 1)) })",
}

// A slowScript repeats work that is long, and has few steps or none. Its setup may use n.
type slowScript struct{ name, setup, work string }

var slowScripts = func() []slowScript {
	const (
		list   = "(def x (range n))"
		text   = `(def x (str-replicate (* n 16) \#a))`
		table  = "(defun fill () (let ((x (table))) { (looprange i 0 (/ n 2) (put x (* i 7) i)) x })) (def x (fill))"
		shared = "(defun shared () (let ((x 1)) (looprange i 0 100 (setq x (cons x x))))) (def x (shared)) (def y (shared))"
		rings  = "(defun ring (n) (let ((x (map (fn (i) 1) (range n)))) { (setcdr (drop x (- n 1)) x) x })) (def x (ring (/ n 4))) (def y (ring (+ (/ n 4) 1)))"
	)
	return []slowScript{
		{"sleep", "", "(sleep 1000)"},
		{"range", "", "(range n)"},
		{"append", list, "(append x x)"},
		{"reverse", list, "(reverse x)"},
		{"length", list, "(length x)"},
		{"sort", list, "(sort > x)"},
		{"map", list, "(map - x)"},
		{"apply", list, "(apply + x)"},
		{"member", list, "(member -1 x)"},
		{"list-to-array", list, "(array-to-list (list-to-array x))"},
		{"flatten", list, "(unflatten (flatten x))"},
		{"freeze", list, "(progn (def y x) (move-to-flash y))"},
		{"gc", list, "(gc)"},
		{"print-list", list, "(print x)"},
		{"host-slice", list, "(take-slice x)"},
		{"table-growth", table, "(fill)"},
		{"table-keys", table, "(keys x)"},
		{"table-loop", table, "(loopforeach v x v)"},
		{"eq-tables", table + "(def y (fill))", "(eq x y)"},
		{"print-table", table, "(print x)"},
		{"host-table", table, "(take-map x)"},
		{"flatten-shared", shared, "(flatten x)"},
		{"print-shared", shared, "(print x)"},
		{"to-str-shared", shared, "(to-str x)"},
		{"eq-shared", shared, "(eq x y)"},
		{"host-shared", shared, "(take-any x)"},
		{"print-ring", rings, "(print x)"},
		{"eq-rings", rings, "(eq x y)"},
		{"bufcreate", "", "(bufcreate (* n 16))"},
		{"print-text", text, "(print x)"},
		{"str-join", text, "(str-join (list x x))"},
		{"str-split", text, "(str-split x 16)"},
		{"str-replace", text, `(str-replace x "a" "b")`},
		{"str-find", text, `(str-find x "aaaaaaaaaaaaaaab" 'nocase)`},
		{"str-find-many", text + "(def many (map (fn (i) x) (range 1000)))", `(str-find "a" many)`},
		{"str-to-upper", text, "(str-to-upper x)"},
		{"string?", text, "(string? x)"},
		{"to-str", text, "(to-str x)"},
		{"flatten-text", text, "(unflatten (flatten x))"},
		{"freeze-text", text, "(progn (def y x) (move-to-flash y))"},
		{"str-replace-nothing", text, `(str-replace x "b" "c")`},
		{"host-text", text, "(take-any x)"},
		{"mkarray", "", "(mkarray n)"},
		{"str-cmp", text, "(str-cmp x x)"},
		{"read-blanks", `(def x (str-replicate (* n 16) \#\s))`, "(read-program x)"},
		{"import", "", `(import "blanks.lisp" 'x)`},
		{"load", "", `(load "blanks.gz")`},
		{"compile-wide", "(def x (cons 'progn (map (fn (i) (list 'if 'n i 0)) (range (/ n 8)))))", "(eval x)"},
		{"compile-shared", "(def x 'n) (looprange i 0 100 (setq x (list '+ x x)))", "(eval x)"},
		{"deep-unwinding", "(defun f (n) (if (= n 0) (loopwhile t (trap (atomic (car 1)))) (+ 1 (f (- n 1)))))", "(f (/ n 20))"},
		{"recursion", "(defun f () (+ 1 (f)))", "(f)"},
	}
}()

// filesOfSize returns what slowScripts read.
func filesOfSize(t testing.TB, n int) fstest.MapFS {
	blanks := strings.Repeat(" ", n*16)
	return tree(map[string]string{"blanks.lisp": blanks, "blanks.gz": string(packed(t, compression.Gzip, blanks))})
}

// forEachUnruly prepares each script that resists being stopped, with data of about n items.
// It gives try a function that runs the script, cancels it after a delay, and returns how long it then took to end.
func forEachUnruly[T interface {
	testing.TB
	Run(string, func(T)) bool
}](t T, n int, try func(t T, cancelAfter func(time.Duration) time.Duration)) {
	scripts, files := slowScripts, filesOfSize(t, n)
	for _, src := range endlessScripts {
		scripts = append(scripts, slowScript{name: src, work: src})
	}
	for _, script := range scripts {
		t.Run(script.name, func(t T) {
			try(t, func(delay time.Duration) time.Duration {
				r := newRig(t, lisp.Options{Stdout: io.Discard, FS: files})
				ctx, cancel := context.WithCancel(r.ctx)
				defer cancel()
				var due time.Time
				r.register("begin-delay", func() {
					due = time.Now().Add(delay)
					time.AfterFunc(delay, cancel)
				})
				r.register("take-slice", func([]int) {})
				r.register("take-map", func(map[int]int) {})
				r.register("take-any", func(any) {})
				r.must(r.Set("n", n))
				r.eval(script.setup)
				_, err := r.background(ctx, "(begin-delay) (loopwhile t (trap "+script.work+"))")()
				latency := time.Since(due)
				wantIs(t, wantError(t, err, "fatal_error"), context.Canceled)
				r.Reset()
				return latency
			})
		})
	}
}

func TestCancellationEndsEveryScript(t *testing.T) {
	forEachUnruly(t, 20_000, func(_ *testing.T, cancelAfter func(time.Duration) time.Duration) { cancelAfter(5 * time.Millisecond) })
}

// BenchmarkCancellation reports the longest time from a cancellation to the return of the call,
// with lists of 4 million items and strings of 64 MB. It should be under 100 ms.
func BenchmarkCancellation(b *testing.B) {
	forEachUnruly(b, 4_000_000, func(b *testing.B, cancelAfter func(time.Duration) time.Duration) {
		var worst time.Duration
		for b.Loop() {
			for _, delay := range []time.Duration{3 * time.Millisecond, 60 * time.Millisecond, 400 * time.Millisecond} {
				runtime.GC()
				worst = max(worst, cancelAfter(delay))
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(worst.Seconds()*1000, "worst-ms")
	})
}

func TestCancelledContextRunsNothing(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval("(spawn (fn () { (yield 0) (print 'spawned) }))")
	reason := errors.New("shutting down")
	ctx, cancel := context.WithCancelCause(r.ctx)
	cancel(reason)
	for _, err := range []error{
		errorOf(r.Eval(ctx, "(print 1)")), errorOf(r.Load(ctx, "a", strings.NewReader("(print 1)"))), errorOf(r.Call(ctx, "print", 1)), r.Run(ctx),
	} {
		wantIs(t, err, context.Canceled)
		wantIs(t, err, reason)
	}
	wantSame(t, r.printed.String(), "")
	r.must(r.Run(r.ctx))
	wantSame(t, r.printed.String(), "spawned\n")
}

func TestCancellationKeepsDefinitionsAndOtherProcesses(t *testing.T) {
	r := newRig(t, lisp.Options{})
	ctx, cancel := context.WithCancel(r.ctx)
	r.register("cancel", cancel)
	_, err := r.Eval(ctx, "(def go-on t) (defun spin () (loopwhile t 1))\n(spawn-trap (fn () { (cancel) (loopwhile go-on 1) 'done }))\n(spin)")
	wantSame(t, wantError(t, err, "fatal_error", "context canceled").Trace[0].Function, "spin")
	r.gives("(setq go-on nil) (recv ((exit-ok _ (? v)) v))", "done")
}
