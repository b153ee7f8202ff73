package stdio

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// patience is how long an ending process waits for work that may be blocked for ever.
const patience = 500 * time.Millisecond

// Attempt calls work, and gives up on it after half a second, since it may be blocked on a pipe or a terminal.
func Attempt(work func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
	case <-time.After(patience):
	}
}

// Enforce ends the process if release is not called soon after ctx is done. The run is then
// blocked in a system call, such as a read of standard input, which no context can cancel.
func (s *Streams) Enforce(ctx context.Context) (release func()) {
	released := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-released:
		case <-time.After(patience):
			Attempt(func() { s.Flush() })
			Attempt(func() { fmt.Fprintf(os.Stderr, "lbm: %v while waiting for input or output\n", context.Cause(ctx)) })
			os.Exit(cli.ExitFailure)
		}
	})
	return func() {
		stop()
		close(released)
	}
}
