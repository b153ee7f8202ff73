package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// patience is how long an ending process waits for work that may be blocked for ever.
const patience = 500 * time.Millisecond

// notify returns a channel of these signals, but for those that the parent has ignored, as nohup does.
func notify(signals ...os.Signal) chan os.Signal {
	caught := make(chan os.Signal, 1)
	for _, sig := range signals {
		if !signal.Ignored(sig) {
			signal.Notify(caught, sig)
		}
	}
	return caught
}

// beforeDying has cleanUp called on any of the signals. The process then
// dies of that signal, which is how a shell knows to stop a loop.
func beforeDying(cleanUp func(), signals ...os.Signal) {
	caught := notify(signals...)
	go func() {
		sig := <-caught
		signal.Stop(caught)
		attempt(cleanUp)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(sig) == nil {
			time.Sleep(patience) // for the signal to arrive
		}
		exitAs(sig.(syscall.Signal))
	}()
}

// exitAs exits with the code that shells give for death by sig.
func exitAs(sig syscall.Signal) { os.Exit(128 + int(sig)) }

// attempt calls work, and gives up on it when patience runs out.
func attempt(work func()) {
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

// enforce ends the process if release is not called soon after ctx is done. The run is then
// blocked in a system call, such as a read of standard input, which no context can cancel.
func enforce(ctx context.Context, console *console) (release func()) {
	released := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-released:
		case <-time.After(patience):
			attempt(func() { console.flush() })
			attempt(func() { fmt.Fprintf(os.Stderr, "lbm: %v while waiting for input or output\n", context.Cause(ctx)) })
			os.Exit(cli.ExitFailure)
		}
	})
	return func() {
		stop()
		close(released)
	}
}
