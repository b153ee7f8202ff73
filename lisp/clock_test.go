package lisp_test

import (
	"context"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

func TestClockSkipsSleeps(t *testing.T) {
	clock := new(instantClock)
	r := newRig(t, lisp.Options{Clock: clock})
	r.gives("(def start (systime)) (sleep 600) (yield 500000) (list (systime) (secs-since start))", "(600500000u32 600.500000f32)")
	r.gives("(recv-to 3600 (never 1))", "timeout")
	wantSame(t, clock.now.Sub(time.Time{}), 4200500*time.Millisecond)

	r.Reset()
	r.eval(`(map (fn (s) (spawn (fn () { (sleep s) (print s " at " (systime)) }))) '(30 10 20 10))`)
	r.must(r.Run(r.ctx))
	wantSame(t, r.printed.String(), "10 at 10000000u32\n10 at 10000000u32\n20 at 20000000u32\n30 at 30000000u32\n")
}

// A stoppedClock tells of each wait, and lets none end.
type stoppedClock chan time.Duration

func (stoppedClock) Now() time.Time { return time.Time{} }

func (c stoppedClock) After(d time.Duration) <-chan time.Time {
	select {
	case c <- d:
	default:
	}
	return nil
}

func TestWaitsOnTheClockCanBeInterrupted(t *testing.T) {
	clock := make(stoppedClock, 1)
	r := newRig(t, lisp.Options{Clock: clock})
	ctx, cancel := context.WithCancel(r.ctx)
	result := r.background(ctx, "(sleep 2)")
	wantSame(t, await(t, clock), 2*time.Second)
	cancel()
	wantIs(t, errorOf(result()), context.Canceled)

	result = r.background(r.ctx, "(recv-to 5 ((? m) m))")
	await(t, clock)
	r.must(r.Send(1, 7))
	r.prints("7")(result())
}

func TestRealClockSleeps(t *testing.T) {
	start := time.Now()
	newRig(t, lisp.Options{}).eval("(sleep 0.015625)")
	if slept := time.Since(start); slept < time.Second/64 {
		t.Errorf("slept for only %v", slept)
	}
}
