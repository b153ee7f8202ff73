package lisp_test

import (
	"errors"
	"sync/atomic"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestResetKeepsOnlyHostFunctions(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("host", func() int { return 1 })
	r.must(r.RegisterBlocking("slow", func() int { return 2 }))
	r.must(r.Set("setting", 1))
	random := r.eval("(random)").String()
	old := r.eval("(defun abs (x) 'mine) (event-register-handler (spawn (fn () (recv (never 1))))) (send 1 'stale) (def data '(a 1))")
	r.must(r.Send(1, 1))

	r.Reset()
	globals, err := r.Globals()
	r.must(err)
	wantSame(t, globals, []string{"host", "slow"})
	wantSame(t, len(r.processes()), 1)
	wantIs(t, r.Send(lisp.EventHandler, 1), lisp.ErrNoProcess)
	r.gives("(list (host) (slow) (abs -3) (recv-to 0 ((? m) m)) (random))", "(1 2 3 timeout "+random+")")
	wantSame(t, len(r.died), 0)

	var data []any
	r.must(old.Decode(&data))
	wantSame(t, data, []any{lisp.Symbol("a"), int64(1)})
	wantError(t, r.Set("data", old), "type_error", "before it was reset")
}

func TestResetEndsARunningCall(t *testing.T) {
	for _, src := range []string{
		"(loopwhile t (trap (loopwhile t 1)))", "(atomic (loopwhile t 1))", "(sleep 1000)", "(recv (never 1))",
		"(ignoring (fn () (sleep 1000))) (sleep 1000)",
		"(def x 1) (looprange i 0 100 (setq x (cons x x))) (trap (print x))",
	} {
		t.Run(src, func(t *testing.T) {
			started := make(chan struct{})
			r := withCallback(t, lisp.Options{AwaitEvents: true, Stdout: onPrint(func() { close(started) })})
			result := r.background(r.ctx, "(print 'started)"+src)
			await(t, started)
			r.Reset()
			wantIs(t, errorOf(result()), lisp.ErrReset)
			r.usable()
		})
	}
}

func TestResetFromAHostFunction(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("reboot", func() {
		r.Reset()
		r.eval("(def generation 2)")
	})
	wantIs(t, r.raises("(trap (reboot)) (print 'survived)", "fatal_error"), lisp.ErrReset)
	r.gives("generation", "2")
	r.eval("(spawn (fn () { (sleep 0.001) (reboot) }))")
	wantIs(t, r.Run(r.ctx), lisp.ErrReset)
	wantSame(t, r.printed.String(), "")
	wantSame(t, len(r.died), 0)
}

func TestResetAtAnyMoment(t *testing.T) {
	r := newRig(t, lisp.Options{AwaitEvents: true})
	var done atomic.Bool
	inParallel(3, func(i int) {
		for i == 0 && !done.Load() {
			r.Reset()
		}
		for i == 1 && !done.Load() {
			if err := r.Send(1, lisp.Symbol("noise")); err != nil && !errors.Is(err, lisp.ErrBacklog) {
				t.Error(err)
			}
		}
		if i == 2 {
			defer done.Store(true)
			for range 100 {
				wantIs(t, errorOf(r.Eval(r.ctx, "(recv (never 1))")), lisp.ErrReset)
			}
		}
	})
}
