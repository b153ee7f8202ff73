package main

import (
	"cmp"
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
		exitCode = conclude(repl.Run(s, streams), reporter, streams)
	} else {
		exitCode = runBatch(s, streams)
	}
	return cmp.Or(exitCode, conclude(s.SavePicture(), reporter, streams))
}

func runBatch(s *session.Session, streams *stdio.Streams) (exitCode int) {
	cli.BeforeDying(func() {
		stdio.Attempt(func() { streams.Flush() })
		s.SavePicture()
	}, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := s.WithTimeout(context.Background())
	defer cancel()
	defer streams.Enforce(ctx)()
	err := s.RunCommandLine(ctx)
	if err == nil {
		err = s.Interp.Run(ctx)
	}
	if exitCode = conclude(err, s.Reporter, streams); err == nil && s.Reporter.AnyDied() {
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
