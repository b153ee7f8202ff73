package testrun

import (
	"context"
	"errors"
	"fmt"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/header"
	"github.com/lbm-go/lbm/lisp/lisptest/harness"
)

// An attempt is one run of a file of tests, and of at most one of them.
type attempt struct {
	*session.Session
	harness harness.Harness
	path    string
	log     log
	failed  bool
	update  bool
}

// attempt runs the file at path, and then the test called name unless that is empty.
func (r *runner) attempt(path, name string) *attempt {
	a := &attempt{path: path, update: r.Update, log: log{kept: keptBriefly}}
	if r.Verbose {
		a.log.kept = keptVerbosely
	}
	config, reporter := r.config, r.reporter.WritingTo(failureLog{&a.log})
	config.Testing, config.Main, config.Options.OnWarning = true, session.Script{}, r.warn
	a.harness = harness.Harness{Fail: a.fail, Warn: r.warn}
	config.Harness = func() *harness.Harness {
		if config.Nodes != nil {
			return &harness.Harness{Fail: a.fail}
		}
		return &a.harness
	}
	target, err := session.TargetOf(path)
	if err == nil && target != (header.Target{}) {
		err = config.Aim(target)
	}
	if err == nil {
		a.Session, err = session.New(config, &a.log, reporter)
	}
	if err == nil {
		err = explain(a.run(name))
		a.Close()
	}
	reporter.Summarise()
	if err != nil {
		reporter.Failure(err)
	}
	a.failed = a.failed || err != nil || reporter.AnyDied()
	return a
}

func (a *attempt) run(name string) error {
	ctx, cancel := a.WithTimeout(context.Background())
	defer cancel()
	for _, node := range a.Rig.Nodes() {
		if err := a.installWords(node); err != nil {
			return err
		}
	}
	if a.Device == nil {
		a.harness.Settle = a.Settle
		if err := a.harness.Install(a.Interp()); err != nil {
			return err
		}
	}
	return a.harness.Run(ctx, a.load, name)
}

func (a *attempt) load(ctx context.Context) error {
	if err := a.RunCommandLine(ctx); err != nil {
		return err
	}
	_, err := a.Load(ctx, session.Script{Path: a.path})
	return err
}

func (a *attempt) fail(pos lisp.Position, why string) {
	a.failed = true
	if pos.File == "" || pos.File == "<eval>" { // as for what on evaluates
		pos = lisp.Position{File: a.path}
	}
	a.Reporter.Note(pos, why)
}

// explain adds to an error that ended the attempt what the user needs to mend it.
func explain(err error) error {
	const hint = "a script that never ends needs start-script, and a long test a higher"
	switch {
	case errors.Is(err, device.ErrTimeUp):
		return fmt.Errorf("%w; %s -for", err, hint)
	case errors.As(err, new(session.TimeoutError)):
		return fmt.Errorf("%w; %s -timeout", err, hint)
	}
	return err
}
