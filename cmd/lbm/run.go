package main

import (
	"context"
	"errors"
	"os"
	"syscall"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/repl"
	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/lisp"
)

// runScripts runs the command line, and then the REPL or the processes that were spawned.
func runScripts(opts *options, streams *stdio.Streams) (exitCode int) {
	reporter := report.New(streams.Stderr(), stdio.Coloured())
	s, err := session.New(opts.Config, streams, reporter)
	if err != nil {
		return conclude(err, reporter, streams)
	} else if opts.interactive {
		return conclude(repl.Run(s, streams), reporter, streams)
	}

	stdio.BeforeDying(func() { streams.Flush() }, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := s.WithTimeout(context.Background())
	defer cancel()
	defer streams.Enforce(ctx)()
	if err = s.RunCommandLine(ctx); err == nil {
		err = s.Interp.Run(ctx)
	}
	if exitCode = conclude(err, reporter, streams); err == nil && reporter.AnyDied() {
		return cli.ExitFailure
	}
	return exitCode
}

// conclude reports what ended the run, and returns the exit code for it.
func conclude(err error, reporter *report.Reporter, streams *stdio.Streams) (exitCode int) {
	reporter.Summarise()
	outputErr := streams.Flush()
	switch exit := new(lisp.ExitError); {
	case err == nil:
		return cli.ExitOK
	case errors.As(err, &exit):
		return exit.Code
	case !errors.Is(err, outputErr): // which Finish reports
		reporter.Failure(err)
	}
	return cli.ExitFailure
}
