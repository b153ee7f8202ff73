package testrun

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

// A test is what a deftest defines.
type test struct {
	name string
	pos  lisp.Position
	body lisp.Value
}

// An attempt is one run of a file of tests, and of at most one of them.
type attempt struct {
	*session.Session
	path    string
	tests   []test
	loaded  bool // the file has been read to its end
	ended   bool // the test has run to its end
	mocked  map[string]bool
	records map[string]*record
	log     log
	failed  bool
}

// attempt runs the file at path, and then the test called name unless that is empty.
func (r *runner) attempt(path, name string) *attempt {
	a := &attempt{path: path, mocked: map[string]bool{}, records: map[string]*record{}}
	if a.log.kept = keptBriefly; r.Verbose {
		a.log.kept = keptVerbosely
	}
	config, reporter := r.config, r.reporter.WritingTo(failureLog{&a.log})
	config.Testing, config.Main, config.OnCall, config.Options.OnWarning = true, session.Script{}, a.noteDeviceCall, r.warn
	var err error
	if a.Session, err = session.New(config, &a.log, reporter); err == nil {
		err = explain(a.run(name))
		a.Close()
	}
	if reporter.Summarise(); err != nil {
		reporter.Failure(err)
	}
	a.failed = a.failed || err != nil || reporter.AnyDied()
	return a
}

func (a *attempt) run(name string) error {
	ctx, cancel := a.WithTimeout(context.Background())
	defer cancel()
	if err := a.installWords(); err != nil {
		return err
	} else if err := a.RunCommandLine(ctx); err != nil {
		return err
	} else if _, err := a.Load(ctx, session.Script{Path: a.path}); err != nil {
		return err
	}
	if a.loaded = true; name == "" {
		return a.checkWords()
	}
	t := a.find(name)
	if t == nil {
		return errors.New("the file did not define this test when it was run again")
	} else if _, err := a.Interp().Apply(ctx, t.body); err != nil {
		if e := new(lisp.Error); errors.As(err, &e) && e.Pos.File == "" { // a lone name has no position
			e.Pos = t.pos
		}
		return err
	} else if !a.ended {
		a.fail(t.pos, "the test's process ended before the test did")
	}
	// What the test has just started gets its chance to fail.
	return cmp.Or(a.Settle(ctx), a.checkWords())
}

func (a *attempt) fail(pos lisp.Position, why string) {
	a.failed = true
	a.Reporter.Note(pos, why)
}

func (a *attempt) find(name string) *test {
	if i := slices.IndexFunc(a.tests, func(t test) bool { return t.name == name }); i >= 0 {
		return &a.tests[i]
	}
	return nil
}

// checkWords keeps a script that has its own use for these names from making tests pass in silence.
func (a *attempt) checkWords() error {
	globals, err := a.Interp().Globals()
	for _, name := range []string{"deftest", "expect"} {
		if slices.Contains(globals, name) {
			return fmt.Errorf("a script has defined %s, which tests need", name)
		}
	}
	return err
}

// explain adds to an error that ended the attempt what the user needs to mend it.
func explain(err error) error {
	const hint = "a script that never ends needs start-script, and a long test a higher"
	switch exit, e := new(lisp.ExitError), new(lisp.Error); {
	case errors.As(err, &e) && strings.HasPrefix(e.Message, "testing/") && len(e.Trace) > 0:
		// The message is to name the word that the user wrote, and not the host function behind it.
		_, cause, _ := strings.Cut(e.Message, ": ")
		if word := e.Trace[0]; word.Pos.File == "" {
			e.Message, e.Trace = word.Function+": "+cause, e.Trace[1:]
		} else {
			e.Message = "deftest: " + cause
		}
	case errors.As(err, &exit):
		return fmt.Errorf("(exit %d) was called during the test", exit.Code)
	case errors.Is(err, device.ErrTimeUp):
		return fmt.Errorf("%w; %s -for", err, hint)
	case errors.As(err, new(session.TimeoutError)):
		return fmt.Errorf("%w; %s -timeout", err, hint)
	}
	return err
}

func (a *attempt) noteDeviceCall(call device.Call) {
	if !a.mocked[call.Name] { // or the mock has passed on a call that it has recorded
		a.note(call.Name, call.Args)
	}
}

func (a *attempt) note(name string, args []lisp.Value) {
	if a.records[name] == nil {
		a.records[name] = new(record)
	}
	a.records[name].add(args)
}
