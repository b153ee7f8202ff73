package main

import (
	"context"
	"errors"
	"os"
	"syscall"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
)

// runBatch runs the command line, and then the processes that it spawned.
func runBatch(s *session) (exitCode int) {
	beforeDying(func() { s.console.flush() }, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := s.withTimeout(context.Background())
	defer cancel()
	defer enforce(ctx, s.console)()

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
