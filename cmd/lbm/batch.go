package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
)

// runBatch runs the command line, and then the processes that it spawned.
func runBatch(s *session) (exitCode int) {
	beforeDying(func() { s.console.flush() }, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := s.withTimeout(context.Background())
	defer cancel()
	defer context.AfterFunc(ctx, func() { abandon(s.console, context.Cause(ctx)) })()

	err := s.runCommandLine(ctx)
	if err == nil {
		err = s.interp.Run(ctx)
	}
	s.reporter.summarise()
	s.reporter.failure(err)
	s.console.flush() // while the timeout still holds
	if exit := new(lisp.ExitError); errors.As(err, &exit) {
		return exit.Code
	} else if err != nil || s.reporter.anyDied {
		return cli.ExitFailure
	}
	return cli.ExitOK
}

// abandon ends a run that outlives its timeout. It is then blocked in a
// system call, such as a read of standard input, which no context can cancel.
func abandon(console *console, cause error) {
	time.Sleep(patience)
	attempt(func() { console.flush() })
	attempt(func() { fmt.Fprintf(os.Stderr, "lbm: %v, waiting for input or output\n", cause) })
	os.Exit(cli.ExitFailure)
}
