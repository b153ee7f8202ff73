package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/dap"
	"github.com/lbm-go/lbm/cmd/lbm/internal/lsp"
	"github.com/lbm-go/lbm/cmd/lbm/internal/repl"
	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/cmd/lbm/internal/testrun"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/pprof"
)

// runScripts does what the options ask for, other than to print the help or the version.
func runScripts(opts *options, streams *stdio.Streams) (exitCode int) {
	reporter := report.New(streams.Stderr(), stdio.Coloured())
	if err := opts.loadFiles(reporter); err != nil {
		return conclude(err, reporter, streams)
	} else if opts.lsp {
		return conclude(lsp.Serve(os.Stdin, os.Stdout, lsp.Settings{Device: opts.target.Device, Wide: opts.target.Wide}, opts.store()), reporter, streams)
	} else if opts.dap {
		return conclude(dap.Serve(os.Stdin, os.Stdout, opts.Config), reporter, streams)
	}
	saveProfile, err := opts.startProfile()
	if err != nil {
		return conclude(err, reporter, streams)
	} else if opts.Testing {
		exitCode = runTests(opts, reporter, streams)
		return cmp.Or(exitCode, conclude(saveProfile(), reporter, streams))
	} else if opts.link.address != "" {
		return conclude(runConnected(opts, reporter, streams), reporter, streams)
	}
	var debugger *repl.Debugger
	if opts.debug {
		debugger = repl.NewDebugger()
		opts.Attach = debugger.Attach
	}
	live := newLiveRun(opts)
	if opts.view {
		reporter = reporter.WritingTo(live.copying(streams.Stderr()))
	}
	s, err := session.New(opts.Config, live.copying(streams), reporter)
	var w *watcher
	if err == nil {
		w, err = newWatcher(opts.watch, s)
	}
	if err != nil {
		return conclude(err, reporter, streams)
	}
	wrapUp := sync.OnceValue(func() (exitCode int) {
		err := errors.Join(s.SavePicture(), w.close(reporter), saveProfile())
		if opts.peaks {
			printPeaks(s, streams.Stderr())
		}
		return conclude(err, reporter, streams)
	})
	run := func(ctx context.Context) error { return s.RunToEnd(ctx, opts.watch.interval, w.sampler()) }
	if live != nil {
		run = func(ctx context.Context) error { return live.run(ctx, s, w, streams) }
	}
	if opts.interactive {
		exitCode = conclude(repl.Run(s, debugger, streams), reporter, streams)
	} else if opts.peaks || opts.Picture != nil || w != nil || opts.cpuProfile != "" {
		exitCode = runBatch(s, run, streams, wrapUp)
	} else {
		exitCode = runBatch(s, run, streams, nil)
	}
	return cmp.Or(exitCode, wrapUp())
}

// startProfile has the scripts sampled if -cpuprofile asks for that, and returns what then writes the file.
func (o *options) startProfile() (save func() error, err error) {
	if o.cpuProfile == "" {
		return func() error { return nil }, nil
	}
	if err := cli.CanReplaceFile(o.cpuProfile); err != nil {
		return nil, cli.InFile(o.cpuProfile, err)
	}
	profiler := new(pprof.Profiler)
	o.Attach = profiler.Attach
	return func() error {
		var content bytes.Buffer
		if err := profiler.Write(&content); err != nil {
			return err
		} else if err := cli.ReplaceFile(o.cpuProfile, content.Bytes(), 0o666); err != nil {
			return cli.InFile(o.cpuProfile, err)
		}
		return nil
	}, nil
}

func printPeaks(s *session.Session, out io.Writer) {
	for _, node := range s.Rig.Nodes() {
		if s.Nodes != nil {
			fmt.Fprintf(out, "[%s]\n", node.Name)
		}
		fmt.Fprintln(out, cmp.Or(node.Peaks().String(), "lbm: the device has no limits, so no peaks are measured"))
	}
}

// endingSignals end a run that is not the REPL's.
var endingSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}

func runTests(opts *options, reporter *report.Reporter, streams *stdio.Streams) (exitCode int) {
	cli.BeforeDying(func() { stdio.Attempt(func() { streams.Flush() }) }, endingSignals...)
	if !testrun.Run(opts.tests, opts.Config, streams, reporter) {
		return cli.ExitFailure
	}
	return cli.ExitOK
}

// runBatch runs s to its end. On a signal it stops the scripts and calls wrapUp, if that is set, before lbm dies.
func runBatch(s *session.Session, run func(context.Context) error, streams *stdio.Streams, wrapUp func() int) (exitCode int) {
	timed, cancel := s.WithTimeout(context.Background())
	defer cancel()
	defer streams.Enforce(timed)()
	ctx, stop := context.WithCancel(timed)
	stopped := make(chan struct{})
	cli.BeforeDying(func() {
		if wrapUp != nil {
			stop()
			stdio.Attempt(func() { <-stopped })
			wrapUp()
		}
		stdio.Attempt(func() { streams.Flush() })
	}, endingSignals...)

	err := run(ctx)
	if close(stopped); ctx.Err() == context.Canceled {
		select {} // until the signal ends the process
	} else if exitCode = conclude(err, s.Reporter, streams); err == nil && s.Reporter.AnyDied() {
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
