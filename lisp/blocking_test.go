package lisp_test

import (
	"context"
	"sync"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestBlockingFunctionBlocksOnlyItsProcess(t *testing.T) {
	r := newRig(t, lisp.Options{})
	gate := make(chan int, 1)
	r.must(r.RegisterBlocking("pass", func() int { return <-gate }))
	r.register("open", func(n int) { gate <- n })
	r.eval("(spawn-trap (fn () (+ 1 (pass)))) (yield 0)")
	wantSame(t, r.processes()[1].State, "waiting for a host function")
	r.gives("(open 41) (recv ((exit-ok _ (? v)) v))", "42")
}

func TestBlockingFunctionsRunInParallel(t *testing.T) {
	r := newRig(t, lisp.Options{})
	var all sync.WaitGroup
	all.Add(50)
	r.must(r.RegisterBlocking("meet", func(n int, name lisp.Symbol) (int, lisp.Symbol) {
		all.Done()
		all.Wait()
		return n, name + "-done"
	}))
	r.eval("(def sum 0) (looprange i 0 50 (spawn (fn (n) (match (meet n 'a) (((? v) a-done) (atomic (setq sum (+ sum v)))))) i))")
	r.must(r.Run(r.ctx))
	r.gives("sum", "1225")
}

func TestBlockingFunctionIsCancelledWithItsProcess(t *testing.T) {
	const spawned = "(def id (spawn (fn () (hang)))) (yield 0)"
	for name, end := range map[string]func(r *rig, started <-chan struct{}){
		"kill": func(r *rig, _ <-chan struct{}) { r.eval(spawned + "(kill id 0)") },
		"exit": func(r *rig, _ <-chan struct{}) {
			wantText(r.t, errorOf(r.Eval(r.ctx, spawned+"(exit 1)")), "exit status 1")
		},
		"Reset": func(r *rig, _ <-chan struct{}) { r.eval(spawned); r.Reset() },
		"Reset as the call ends": func(r *rig, _ <-chan struct{}) {
			r.Eval(r.ctx, spawned+"(print 'reset)")
		},
		"cancel": func(r *rig, started <-chan struct{}) {
			ctx, cancel := context.WithCancel(r.ctx)
			result := r.background(ctx, "(trap (hang))")
			await(r.t, started)
			cancel()
			wantIs(r.t, errorOf(result()), context.Canceled)
		},
	} {
		t.Run(name, func(t *testing.T) {
			var r *rig
			r = newRig(t, lisp.Options{Stdout: onPrint(func() { r.Reset() })})
			started, ended := make(chan struct{}), make(chan struct{})
			r.must(r.RegisterBlocking("hang", func(ctx context.Context) string {
				defer close(ended)
				close(started)
				<-ctx.Done()
				return "too late"
			}))
			end(r, started)
			await(t, ended)
			r.must(r.Run(r.ctx))
			r.gives("(yield 0) 'own", "own")
			wantSame(t, len(r.died), 0)
		})
	}
}

func TestBlockingFunctionOutlivesTheCallThatStartedIt(t *testing.T) {
	r := newRig(t, lisp.Options{})
	gate := make(chan struct{})
	r.must(r.RegisterBlocking("pass", func(ctx context.Context) error { <-gate; return ctx.Err() }))
	ctx, cancel := context.WithCancel(r.ctx)
	r.prints("t")(r.Eval(ctx, "(spawn (fn () (print (pass)))) (yield 0)"))
	cancel()
	close(gate)
	r.must(r.Run(r.ctx))
	wantSame(t, r.printed.String(), "t\n")
}

func TestMessagesDoNotWakeABlockedProcess(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.must(r.RegisterBlocking("notify", func() (int, error) { return 1, r.Send(1, "progress") }))
	r.gives("(list (notify) (recv ((? m) m)))", `(1 "progress")`)
}

func TestBlockingFunctionInAtomic(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.must(r.RegisterBlocking("slow", func() { t.Error("slow was called") }))
	r.raises("(atomic (slow))", "eval_error", "slow: cannot block in an atomic section")
}
