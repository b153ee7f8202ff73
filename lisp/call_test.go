package lisp_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestCall(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval("(defun pair (a b) (list a b (rest-args))) (def speed 3)")
	r.prints(`(1 "two" nil)`)(r.Call(r.ctx, "PAIR", 1, "two"))
	r.prints(`(a (b) (nil))`)(r.Call(r.ctx, "pair", lisp.Symbol("A"), []lisp.Symbol{"b"}, nil))
	r.prints("6")(r.Call(r.ctx, "+", 1, 2, 3))
	r.prints("2")(r.Call(r.ctx, "abs", -2))
	r.prints("(1 2)")(r.Call(r.ctx, "sort", lisp.Symbol("<"), []int{2, 1}))
	r.prints("3")(r.Call(r.ctx, "eval", lisp.Symbol("speed")))
	r.prints("t")(r.Call(r.ctx, "sleep", 0))
	r.prints("5000")(r.Apply(r.ctx, r.eval("(fn () (length (rest-args)))"), make([]any, 5000)...))

	wantError(t, errorOf(r.Call(r.ctx, "piar")), "variable_not_bound", "did you mean pair?")
	wantError(t, errorOf(r.Call(r.ctx, "pair", 1)), "eval_error", "pair: expected 2 arguments")
	wantError(t, errorOf(r.Call(r.ctx, "car", 1)), "type_error", "car: argument 1")
	wantError(t, errorOf(r.Apply(r.ctx, lisp.Value{})), "eval_error", "nil is not a function")
	for _, name := range []string{"speed", "if", "defun"} {
		wantError(t, errorOf(r.Call(r.ctx, name, 1, 2)), "eval_error")
	}
	r.usable()
}

func TestGetAndSet(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.must(r.Set("Limit", 1))
	r.gives("(defun over (x) (> x limit)) (over 2)", "t")
	r.must(r.Set("LIMIT", 3))
	r.gives("(over 2)", "nil")
	r.eval("(setq limit 4)")
	r.prints("4")(r.Get("Limit"))
	r.must(r.Set("limit", nil))
	r.prints("nil")(r.Get("limit"))
	wantError(t, errorOf(r.Get("limti")), "variable_not_bound", "did you mean limit?")
}

// withCallback returns a rig in which (back f) has the host call f, and (ignoring f) drops the error too.
func withCallback(t *testing.T, opts lisp.Options) *rig {
	r := newRig(t, opts)
	r.register("back", func(ctx context.Context, args []lisp.Value) (lisp.Value, error) { return r.Apply(ctx, args[0]) })
	r.register("ignoring", func(fn lisp.Value) { r.Apply(context.Background(), fn) })
	return r
}

func TestCallbacks(t *testing.T) {
	r := withCallback(t, lisp.Options{})
	r.register("everything", func(ctx context.Context, args []lisp.Value) (lisp.Value, error) {
		r.must(r.Set("x", args[0]))
		r.register("late", func(a, b, c int) int { return a + b + c })
		r.eval("(defun more (n) (late x n 0))")
		r.prints("3")(r.Call(ctx, "more", 2))
		r.prints("1")(r.Get("x"))
		wantSame(t, len(r.processes()), 1)
		wantText(t, r.Run(ctx), "a host function cannot call Run")
		return args[1], nil // which the calls above must not have disturbed
	})
	r.gives("(let ((a 5)) (list a (everything 1 'kept) a))", "(5 kept 5)")
	r.gives("(let ((n 1)) { (back (fn () (setq n 2))) n })", "2")
	r.gives("(back (fn () (back (fn () (self)))))", "1")
	r.gives("(defun deep (n) (if (= n 0) 0 (+ 1 (deep (- n 1))))) (+ 1 (back (fn () (deep 10000))))", "10001")
	r.gives("(def id (spawn-trap (fn () (back (fn () (self)))))) (recv ((exit-ok _ (? v)) (= v id)))", "t")
}

func TestCallbackBlocksWhileOthersRun(t *testing.T) {
	r := withCallback(t, lisp.Options{})
	r.gives("(spawn (fn () (send 1 'hi))) (back (fn () (recv ((? m) m))))", "hi")
	r.must(r.RegisterBlocking("slow", func() int { return 4 }))
	r.gives("(back (fn () (slow)))", "4")
	r.gives(`(def done nil)
		(def ids (map (fn (i) (spawn (fn () { (var v (back (fn () { (sleep 0.001) i }))) (setq done (cons v done)) }))) '(1 2 3)))
		(map wait ids) (sort < done)`, "(1 2 3)")
	wantIs(t, r.raises("(back (fn () (recv (never 1))))", "fatal_error"), lisp.ErrDeadlock)
	r.raises("(atomic (back (fn () (sleep 1))))", "eval_error", "atomic")
}

func TestErrorsPassThroughCallbacks(t *testing.T) {
	r := withCallback(t, lisp.Options{})
	e := r.raises("(defun inner () (+ 1 (car 1)))\n(defun outer () (+ 1 (back inner)))\n(outer)", "type_error", "<eval>:1:22: type_error: car:")
	wantSame(t, e.Backtrace(), "  in inner at <eval>:1:22\n  in outer at <eval>:2:22\n  at <eval>:3:1\n")
	r.gives("(trap (back (fn () (exit-error '(own 1)))))", "(exit-error (own 1))")
	r.gives("(back (fn () (trap (inner))))", "(exit-error type_error)")
	r.gives("(list (trap (ignoring inner)) 2)", "((exit-ok t) 2)")

	r.register("wrapping", func(fn lisp.Value) error { return fmt.Errorf("in the handler: %w", errorOf(r.Apply(r.ctx, fn))) })
	r.register("fail", func() error { return io.EOF })
	r.raises("(wrapping inner)", "type_error", "wrapping: in the handler", "car: argument 1")
	wantIs(t, r.raises("(back (fn () (wrapping fail)))", "eval_error"), io.EOF)
}

func TestHostReturnsAnOldErrorAgain(t *testing.T) {
	r := newRig(t, lisp.Options{})
	old := r.raises("(car 1)", "type_error")
	r.register("again", func() error { return old })
	wantSame(t, r.raises("\n(again)", "type_error").Trace, r.raises("\n(again)", "type_error").Trace)
}

func TestEscapesDoNotCrossTheHost(t *testing.T) {
	r := withCallback(t, lisp.Options{})
	r.raises("(loopwhile t (back (fn () (break 1))))", "eval_error", "break")
	r.gives("(back (fn () (call-cc (fn (k) (+ 1 (k 5))))))", "5")
}

func TestExitPassesThroughCallbacks(t *testing.T) {
	for _, via := range []string{"back", "ignoring"} {
		r := withCallback(t, lisp.Options{})
		_, err := r.Eval(r.ctx, "(trap ("+via+" (fn () (trap (exit 3))))) (print 'survived)")
		if exit := new(lisp.ExitError); !errors.As(err, &exit) || exit.Code != 3 {
			t.Errorf("through %s: got %v, want exit status 3", via, err)
		}
		wantSame(t, r.printed.String(), "")
		r.usable()
	}
}

func TestKillPassesThroughCallbacks(t *testing.T) {
	for _, via := range []string{"back", "ignoring"} {
		r := withCallback(t, lisp.Options{})
		r.eval("(defun victim (f) (spawn-trap (fn () { (trap (" + via + " f)) (print 'survived) })))")
		const outcome = "(recv ((exit-ok _ (? v)) v))"
		r.gives("(victim (fn () (exit-ok 'left)))"+outcome, "left")
		r.gives("(def id (victim (fn () { (send 1 'in) (recv (never 1)) }))) (recv (in (kill id 'killed)))"+outcome, "killed")
		r.gives("(def id (victim (fn () (back (fn () { (send 1 'in) (sleep 99) }))))) (recv (in (kill id 'killed)))"+outcome, "killed")
		wantSame(t, r.printed.String(), "")
		wantSame(t, len(r.processes()), 1)
	}
}

func TestCancellationPassesThroughCallbacks(t *testing.T) {
	for _, via := range []string{"back", "ignoring"} {
		r := withCallback(t, lisp.Options{})
		ctx, cancel := context.WithCancel(r.ctx)
		r.register("cancel", cancel)
		_, err := r.Eval(ctx, "(trap ("+via+" (fn () { (cancel) (loopwhile t 1) }))) (print 'survived)")
		wantIs(t, err, context.Canceled)
		wantSame(t, r.printed.String(), "")
		r.usable()
	}
}

func TestCallbackHasItsOwnContext(t *testing.T) {
	r := newRig(t, lisp.Options{})
	ctx, cancel := context.WithCancel(r.ctx)
	r.register("cancel", cancel)
	r.register("bounded", func(fn lisp.Value) bool { return errors.Is(errorOf(r.Apply(ctx, fn)), context.Canceled) })
	r.gives("(list (bounded (fn () { (cancel) (loopwhile t 1) })) 'after)", "(t after)")
}

func TestStepLimitPassesThroughCallbacks(t *testing.T) {
	r := withCallback(t, lisp.Options{MaxSteps: 10_000})
	wantIs(t, r.raises("(loopwhile t (trap (ignoring (fn () (loopwhile t 1)))))", "fatal_error"), lisp.ErrStepLimit)
	wantIs(t, r.raises("(loopwhile t (back (fn () 1)))", "fatal_error"), lisp.ErrStepLimit)
}

func TestCallbackDepthLimit(t *testing.T) {
	r := withCallback(t, lisp.Options{})
	r.eval("(defun dive (n) (if (= n 0) 'bottom (back (fn () (dive (- n 1))))))")
	r.gives("(dive 200)", "bottom")
	r.raises("(dive 201)", "out_of_stack", "limit of 200")
	r.gives("(trap (dive 201))", "(exit-error out_of_stack)")

	r = withCallback(t, lisp.Options{MaxDepth: 100})
	r.eval("(defun deep (n f) (if (= n 0) (f) (+ 1 (deep (- n 1) f)))) (defun zero () 0)")
	r.gives("(deep 45 (fn () (back (fn () (deep 45 zero)))))", "90")
	r.raises("(deep 55 (fn () (back (fn () (deep 55 zero)))))", "out_of_stack")
}
