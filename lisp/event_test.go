package lisp_test

import (
	"context"
	"sync"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestEventsFromManyGoroutinesKeepTheirOrder(t *testing.T) {
	const senders, each = 8, 1000
	r := newRig(t, lisp.Options{AwaitEvents: true})
	got := make([][]int, senders)
	r.register("note", func(from, n int) { got[from] = append(got[from], n) })
	var all sync.WaitGroup
	for from := range senders {
		all.Add(1)
		go func() {
			defer all.Done()
			for n := range each {
				if err := r.Send(1, []any{lisp.Symbol("tick"), from, n}); err != nil {
					t.Error(err)
				}
			}
		}()
	}
	r.eval("(looprange i 0 8000 (recv ((tick (? from) (? n)) (note from n))))")
	all.Wait()
	want := make([]int, each)
	for n := range want {
		want[n] = n
	}
	for from := range senders {
		wantSame(t, got[from], want)
	}
	wantSame(t, r.processes()[0].Dropped, 0)
}

func TestEventBacklogLimit(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for n := range 65_536 {
		r.must(r.Send(1, n))
	}
	wantIs(t, r.Send(1, -1), lisp.ErrBacklog)
	r.gives("(looprange i 0 65536 (recv ((? n) (if (= n i) 'ordered (break i)))))", "ordered")
	r.must(r.Send(1, "more"))
	r.gives("(list (recv ((? m) m)) (recv-to 0 ((? m) m)))", `("more" timeout)`)
}

func TestUnwantedEventsAreDroppedAndCounted(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for n := range 25 {
		r.must(r.Send(1, n))
	}
	r.must(r.Send(1, lisp.Symbol("wanted")))
	r.gives("(recv (wanted 'found))", "found")
	wantSame(t, r.processes(), []lisp.Process{{ID: 1, Name: "main", State: "idle", Messages: 9, Dropped: 16}})
}

func TestEventHandler(t *testing.T) {
	r := newRig(t, lisp.Options{})
	wantIs(t, r.Send(lisp.EventHandler, 1), lisp.ErrNoProcess)
	wantIs(t, r.Send(2, 1), lisp.ErrNoProcess)
	wantIs(t, r.Send(-1, 1), lisp.ErrNoProcess)

	r.eval("(event-register-handler (spawn (fn () (loopwhile t (recv (stop (break)) ((? e) (print e)))))))")
	r.must(r.Send(lisp.EventHandler, position{1, 2}))
	r.must(r.Run(r.ctx))
	r.must(r.Send(2, "by id"))
	r.must(r.Send(lisp.EventHandler, lisp.Symbol("STOP")))
	r.must(r.Run(r.ctx))
	wantSame(t, r.printed.String(), "((x . 1) (y . 2))\nby id\n")
	wantIs(t, r.Send(lisp.EventHandler, 1), lisp.ErrNoProcess)
}

func TestAwaitEvents(t *testing.T) {
	waiting := make(chan struct{}, 1)
	r := newRig(t, lisp.Options{AwaitEvents: true, Stdout: onPrint(func() { waiting <- struct{}{} })})
	r.must(r.Run(r.ctx))

	result := r.background(r.ctx, "(print 1) (recv ((? m) m))")
	await(t, waiting)
	r.must(r.Send(1, 5))
	r.prints("5")(result())

	r.eval("(spawn (fn () (loopwhile t { (print 1) (recv (stop (break))) })))")
	ctx, cancel := context.WithCancel(r.ctx)
	go func() { <-waiting; cancel() }()
	wantIs(t, r.Run(ctx), context.Canceled)
	wantSame(t, len(r.processes()), 2)
	go r.Send(2, lisp.Symbol("stop"))
	r.must(r.Run(r.ctx))
	wantSame(t, len(r.processes()), 1)
}

func TestEventsReachABusyInterpreter(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval("(def done nil) (spawn (fn () (recv (stop (setq done t)))))")
	result := r.background(r.ctx, "(loopwhile (not done) 1) 'stopped")
	r.must(r.Send(2, lisp.Symbol("stop")))
	r.prints("stopped")(result())
}

func TestShortCallsDoNotStarveOtherProcesses(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval("(def got nil) (defun poll () got) (spawn (fn () (recv ((? m) (setq got m)))))")
	r.must(r.Send(2, 1))
	for range 10_000 {
		if v, err := r.Call(r.ctx, "poll"); err != nil || !v.IsNil() {
			r.prints("1")(v, err)
			return
		}
	}
	t.Error("the other process never ran")
}
