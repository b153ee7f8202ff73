// Package harness gives an interpreter the words of tests, such as deftest, expect and mock, and runs one test.
//
// It is what package lisptest and lbm -test share, and serves those who write another runner.
// docs/testing.md describes the words.
package harness

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
)

// A Harness is one run of a file of tests, and of at most one of them. Set its fields, and call Install and then Run.
type Harness struct {
	// Fail hears of each expectation that does not hold. It must be set.
	Fail func(at lisp.Position, why string)
	// Pin, if set, defines the mocks, in place of the harness.
	Pin func(name string, mock lisp.Value) error
	// Records, if set, reports whether Record hears of the calls of a function.
	Records func(name string) bool
	// Warn, if set, hears of a mock that nothing defines or calls.
	Warn func(lisp.Warning)
	// Trapped, if set, hears of the first error at each place that a trap takes.
	Trapped func(*lisp.Error)
	// Settle, if set, lets the processes run that a test has started. By default each gets one turn.
	Settle func(context.Context) error

	interp  *lisp.Interp
	tests   []test
	loaded  bool // the file has been read to its end
	ended   bool // the test has run to its end
	mocked  map[string]bool
	records map[string]*record
	// unused holds the place of each mock that has not been called.
	unused  map[string]lisp.Position
	trapped []string
}

// A test is what a deftest defines.
type test struct {
	name string
	pos  lisp.Position
	body lisp.Value
}

// Run calls load, which must read the file of tests into the interpreter, and then runs the test called name,
// unless that is empty. The test has passed if there is no error, and Fail was not called.
func (h *Harness) Run(ctx context.Context, load func(context.Context) error, name string) error {
	if err := load(ctx); err != nil {
		return explain(err)
	}
	h.loaded = true
	if name != "" {
		if err := h.runTest(ctx, name); err != nil {
			return explain(err)
		}
	}
	h.checkMocks()
	return h.checkWords()
}

// Tests returns the names of those that the file has defined, in order.
func (h *Harness) Tests() []string {
	names := make([]string, len(h.tests))
	for i, t := range h.tests {
		names[i] = t.name
	}
	return names
}

// Record adds a call to what the words calls and last-call give.
func (h *Harness) Record(name string, args []lisp.Value) {
	if !h.mocked[name] { // or the mock has passed on a call that it has recorded
		h.note(name, args)
	}
}

func (h *Harness) note(name string, args []lisp.Value) {
	if h.records[name] == nil {
		h.records[name] = new(record)
	}
	h.records[name].add(args)
}

func (h *Harness) runTest(ctx context.Context, name string) error {
	t := h.find(name)
	if t == nil {
		return errors.New("the file did not define this test when it was run again")
	} else if _, err := h.interp.Apply(ctx, t.body); err != nil {
		if e := new(lisp.Error); errors.As(err, &e) && e.Pos.File == "" { // a lone name has no position
			e.Pos = t.pos
		}
		return err
	} else if !h.ended {
		h.Fail(t.pos, "the test's process ended before the test did")
	}
	// What the test has just started gets its chance to fail.
	if h.Settle != nil {
		return h.Settle(ctx)
	}
	_, err := h.interp.Call(ctx, "yield", 0)
	return err
}

func (h *Harness) find(name string) *test {
	if i := slices.IndexFunc(h.tests, func(t test) bool { return t.name == name }); i >= 0 {
		return &h.tests[i]
	}
	return nil
}

// checkWords keeps a script that has its own use for these names from making tests pass in silence.
func (h *Harness) checkWords() error {
	globals, err := h.interp.Globals()
	for _, name := range []string{"deftest", "expect"} {
		if slices.Contains(globals, name) {
			return fmt.Errorf("a script has defined %s, which tests need", name)
		}
	}
	return err
}

// explain words an error that ended the run in the terms of a test.
func explain(err error) error {
	switch exit, e := new(lisp.ExitError), new(lisp.Error); {
	case errors.As(err, &e) && strings.HasPrefix(e.Message, "testing/") && len(e.Trace) > 0:
		// The message is to name the word that the user wrote, and not the host function behind it.
		_, cause, _ := strings.Cut(e.Message, ": ")
		if word := e.Trace[0]; word.Pos.File == "" {
			e.Message, e.Trace = word.Function+": "+cause, e.Trace[1:]
		} else if strings.HasPrefix(e.Message, "testing/note") {
			e.Message = cause
		} else {
			e.Message = "deftest: " + cause
		}
	case errors.As(err, &exit):
		return fmt.Errorf("(exit %d) was called during the test", exit.Code)
	}
	return err
}
