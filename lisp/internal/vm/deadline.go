package vm

import (
	"context"
	"time"
)

// A borrowedDeadline is the context of a blocking function. It ends if the host's call that started the function times out,
// but not if that call returns in time and leaves the process running.
type borrowedDeadline struct {
	context.Context
	caller context.Context
}

func withDeadlineOf(caller, parent context.Context) (ctx context.Context, release func()) {
	if _, ok := caller.Deadline(); !ok {
		return parent, func() {}
	}
	inner, cancel := context.WithCancelCause(parent)
	stop := context.AfterFunc(caller, func() {
		if caller.Err() == context.DeadlineExceeded {
			cancel(context.DeadlineExceeded)
		}
	})
	return borrowedDeadline{inner, caller}, func() { stop() }
}

func (c borrowedDeadline) Deadline() (time.Time, bool) { return c.caller.Deadline() }

func (c borrowedDeadline) Err() error {
	if c.Context.Err() != nil && c.caller.Err() == context.DeadlineExceeded {
		return context.DeadlineExceeded
	}
	return c.Context.Err()
}
