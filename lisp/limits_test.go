package lisp_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
)

func bytesAllocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestAnInterpreterIsCheap(t *testing.T) {
	const runs = 100
	each := bytesAllocatedBy(func() {
		for range runs {
			if _, err := lisp.New(lisp.Options{}).Eval(context.Background(), "(defun f (x) (+ x 1)) (f 2)"); err != nil {
				t.Fatal(err)
			}
		}
	}) / runs
	if t.Logf("New and a first Eval allocate %d bytes", each); each >= 100_000 {
		t.Error("that is not under 100 KB")
	}
}

func TestMemoryLimit(t *testing.T) {
	const limit = 1 << 20
	r := newRig(t, lisp.Options{MaxMemory: limit})
	r.gives("(buflen (bufcreate 1000000))", "1000000")
	r.raises("(bufcreate 1048577)", "out_of_memory", "limit of 1048576")
	r.gives("(looprange i 0 100 (buflen (bufcreate 400000)))", "400000") // garbage does not count

	for name, src := range map[string]string{
		"consing":  "(let ((x nil)) (loopwhile t (setq x (cons 1 x))))",
		"doubling": `(let ((s "a")) (loopwhile t (setq s (str-merge s s))))`,
		"closures": "(let ((f nil)) (loopwhile t (setq f (let ((g f)) (fn () g)))))",
		"printing": "(let ((x 1)) { (looprange i 0 60 (setq x (cons x x))) (print x) })",
		"stack":    "(let ((f (fn () (+ 1 (f))))) (f))",
		"trapping": "(let ((x nil)) (loopwhile t (setq x (trap x))))",
		"host":     "(let ((x nil)) (loopwhile t (setq x (cons (page) x))))",
		"Func":     "(let ((x nil)) (loopwhile t (setq x (cons (fast-page) x))))",
		"blocking": "(let ((x nil)) (loopwhile t (setq x (cons (slow-page) x))))",
		"reading":  `(progn (def again "(read-eval-program again)") (read-eval-program again))`,
		"import":   `(import "big" 'big)`,
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, lisp.Options{MaxMemory: limit, FS: fstest.MapFS{"big": {Data: make([]byte, 2*limit)}}})
			page := func() string { return string(make([]byte, 4096)) }
			r.register("page", page)
			r.must(r.RegisterBlocking("slow-page", page))
			r.register("fast-page", func(context.Context, []lisp.Value) (lisp.Value, error) { return lisp.Text(page()), nil })
			if bytes := bytesAllocatedBy(func() { r.raises(src, "out_of_memory") }); bytes > 20*limit {
				t.Errorf("allocated %d bytes", bytes)
			}
			r.gives("(trap "+src+")", "(exit-error out_of_memory)")
			r.gives("(buflen (bufcreate 900000))", "900000")
		})
	}
}

func TestMemoryThatStaysReachable(t *testing.T) {
	for _, src := range []string{
		"(def x nil) (loopwhile t (setq x (cons 1 x)))",
		"(loopwhile t (spawn (fn () (recv (never 1)))))",
		"(looprange i 0 100000000 (eval (list 'define (str2sym (str-from-n i)) 1)))",
		"(set-mailbox-size 100000000) (loopwhile t (send 1 1))",
	} {
		r := newRig(t, lisp.Options{MaxMemory: 1 << 20})
		wantError(t, errorOf(r.Eval(r.ctx, src)), "out_of_memory")
		r.Reset()
		r.gives("(buflen (bufcreate 1000000))", "1000000")
	}
}

func TestHugeRequestsAreRefusedUnallocated(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for _, src := range []string{"(bufcreate 2000000000u32)", "(range 0 100000000)", "(iota 100000000)", "(mkarray 100000000)", "(str-replicate 2000000000u32 1)"} {
		if bytes := bytesAllocatedBy(func() { r.raises(src, "out_of_memory") }); bytes > 1<<20 {
			t.Errorf("%s allocated %d bytes", src, bytes)
		}
	}
	r.raises("(range 0 100000000)", "out_of_memory", "limit of 536870912")
}

func TestDepthLimit(t *testing.T) {
	for setting, limit := range map[int]int{100: 100, 0: 250_000, -1: 250_000} {
		r := newRig(t, lisp.Options{MaxDepth: setting})
		r.eval("(defun nest (n) (if (= n 1) 1 (+ 1 (nest (- n 1))))) (defun spin (n) (if (= n 0) 'done (spin (- n 1))))")
		r.prints(fmt.Sprint(limit))(r.Call(r.ctx, "nest", limit))
		wantError(t, errorOf(r.Call(r.ctx, "nest", limit+1)), "out_of_stack", fmt.Sprint("limit of ", limit))
		r.gives("(list (trap (nest 0)) (spin 300000))", "((exit-error out_of_stack) done)")
		r.gives("(spawn-trap nest 0) (recv ((exit-error _ (? e)) (list e)))", "(out_of_stack)")
	}
}

func TestProcessLimit(t *testing.T) {
	r := newRig(t, lisp.Options{MaxProcesses: 3})
	r.gives("(defun idle () (recv (never 1))) (list (spawn idle) (spawn idle) (spawn idle))", "(2 3 4)")
	r.raises("(spawn idle)", "out_of_memory", "the limit is 3 processes")
	r.gives("(kill 2 nil) (spawn idle)", "5")
}

func TestNestingLimit(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("(not ", n) + "t" + strings.Repeat(")", n) }
	for setting, limit := range map[int]int{4: 4, 0: 10_000, 1 << 30: 100_000} {
		r := newRig(t, lisp.Options{MaxNesting: setting})
		r.gives(nested(limit), "t")
		r.raises(nested(limit+1), "read_error", fmt.Sprint("limit of ", limit))
		r.must(r.Set("text", nested(limit+1)))
		r.raises("(read text)", "read_error")
	}
	r := newRig(t, lisp.Options{})
	for _, opening := range []string{"(", "{", "[|", "'", "`", "'("} {
		r.raises(strings.Repeat(opening, 1_000_000), "read_error", "nest")
	}
}

func TestTokenSizeLimit(t *testing.T) {
	for setting, limit := range map[int]int{10: 10, 0: 1 << 20} {
		r := newRig(t, lisp.Options{MaxTokenSize: setting})
		for _, token := range []func(n int) string{
			func(n int) string { return "'" + strings.Repeat("a", n) },
			func(n int) string { return strings.Repeat("0", n) },
			func(n int) string { return `"` + strings.Repeat("a", n-2) + `"` },
		} {
			r.eval(token(limit))
			r.raises(token(limit+1), "read_error", fmt.Sprint("limit of ", limit))
		}
	}
}

func TestFileSizeLimit(t *testing.T) {
	const limit = 1000
	script := func(size int) string { return `"` + strings.Repeat("word ", size)[:size-2] + `"` }
	for _, format := range detectedFormats {
		t.Run(string(format), func(t *testing.T) {
			fits, over := packed(t, format, script(limit)), packed(t, format, script(limit+1))
			r := newRig(t, lisp.Options{MaxFileSize: limit, FS: fstest.MapFS{"fits": {Data: fits}, "over": {Data: over}}})
			r.must(errorOf(r.load("fits", fits)))
			if len(fits) <= limit { // a format may make a file larger
				r.eval(`(load "fits")`)
			}
			wantIs(t, errorOf(r.Eval(r.ctx, `(load "over")`)), compression.ErrTooLarge)
			if err := errorOf(r.load("over", over)); format == compression.Plain {
				r.must(err) // it is never in memory, nor larger than what the host gave
			} else {
				wantIs(t, err, compression.ErrTooLarge)
			}
		})
	}

	files := fstest.MapFS{"fits": {Data: make([]byte, limit)}, "over": {Data: make([]byte, limit+1)}}
	r := newRig(t, lisp.Options{MaxFileSize: limit})
	_, err := r.load("bundle", blobOf(t, `(import "fits" 'a) (import "over" 'b)`, lbmz.Options{ReadFile: files.ReadFile}))
	wantIs(t, wantError(t, err, "eval_error", `"over"`, "limit of 1000 bytes"), compression.ErrTooLarge)

	blob := blobOf(t, "1", lbmz.Options{})
	r.must(errorOf(newRig(t, lisp.Options{MaxFileSize: int64(len(blob))}).load("blob", blob)))
	wantIs(t, errorOf(newRig(t, lisp.Options{MaxFileSize: int64(len(blob)) - 1}).load("blob", blob)), compression.ErrTooLarge)
}

func TestStepLimit(t *testing.T) {
	r := newRig(t, lisp.Options{MaxSteps: 10_000})
	r.eval("(defun spin (n) (looprange i 0 n i))")
	for range 3 {
		r.prints("9899")(r.Call(r.ctx, "spin", 9_900))
	}
	wantIs(t, errorOf(r.Call(r.ctx, "spin", 10_100)), lisp.ErrStepLimit)
	for _, src := range endlessScripts {
		t.Run(src, func(t *testing.T) {
			r := newRig(t, lisp.Options{MaxSteps: 10_000})
			wantIs(t, errorOf(r.Eval(r.ctx, src)), lisp.ErrStepLimit)
		})
	}
	r.eval("(spawn (fn () { (yield 0) (loopwhile t 1) }))")
	err := r.Run(r.ctx)
	if wantIs(t, err, lisp.ErrStepLimit); !strings.Contains(err.Error(), "<eval>:1:27: process 2: step limit") {
		t.Errorf("%q does not say where the limit was reached", err)
	}
}
