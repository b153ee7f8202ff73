package testrun

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp"
)

// The words are an extension, so that scripts may use their names for other ends. Those that need the
// interpreter are written in Lisp, and call host functions whose names start with "testing/".
const (
	deftestSource = "(macro (name) `(testing/add ',name (lambda () (progn ,@(rest-args) (testing/end)))))"
	mockSource    = `(lambda (name x)
		(testing/mock name (if (testing/function? x)
			(lambda () (progn (testing/note name (rest-args)) (apply x (rest-args))))
			(lambda () (progn (testing/note name (rest-args)) x)))))`
	startSource = "(lambda (path) (progn (testing/start path) (testing/settle (self))))"
	feedSource  = "(lambda () (progn (testing/feed '%s (rest-args)) (testing/settle (self))))"
)

func (a *attempt) installWords() error {
	words := &lisp.Extension{Name: "testing", Functions: []lisp.Function{
		{Form: "(deftest name body...)", Source: deftestSource},
		{Form: "(expect got want [tolerance])", Run: a.expect},
		{Form: "(mock name x)", Source: mockSource},
		{Form: "(calls name)", Run: a.calls},
		{Form: "(last-call name)", Run: a.lastCall},
		{Form: "(clear-calls [name])", Run: a.clearCalls},
		{Form: "(start-script path)", Source: startSource},
		{Form: "(testing/add name body)", Run: a.add},
		{Form: "(testing/end)", Run: a.end},
		{Form: "(testing/note name arguments)", Run: a.noteMockCall},
	}}
	for _, input := range a.DeviceProfile().Inputs() {
		words.Functions = append(words.Functions, lisp.Function{Form: "(feed-" + input + " x...)", Source: fmt.Sprintf(feedSource, input)})
	}
	in := a.Interp()
	return errors.Join(
		in.Use(words),
		in.Register("testing/mock", a.mock),
		in.Register("testing/function?", a.isFunction),
		in.Register("testing/start", a.start),
		in.Register("testing/feed", a.feed),
		in.Register("testing/settle", a.settle),
	)
}

func (a *attempt) add(c lisp.Call) lisp.Value {
	name, ok := c.Arg(0).Symbol()
	if !ok {
		name, _ = c.Arg(0).Text()
	}
	if name == "" || c.Arg(0).IsNil() {
		c.Fail("type_error", "the name of a test must be a symbol or a string, not %s", c.Arg(0).Abbreviate(longestShown))
	} else if a.loaded {
		c.Fail("eval_error", "a test cannot define another")
	} else if other := a.find(name); other != nil {
		c.Fail("eval_error", "the test %s is defined already, at %v", name, other.pos)
	}
	a.tests = append(a.tests, test{name, c.Pos(), c.Arg(1)})
	return lisp.Bool(true)
}

// end follows the body of a test, which so makes no tail call, and keeps its place in a trace.
func (a *attempt) end(lisp.Call) lisp.Value {
	a.ended = true
	return lisp.Bool(true)
}

func (a *attempt) expect(c lisp.Call) lisp.Value {
	compared := comparison{call: c}
	if c.Len() > 2 {
		if compared.tolerance = c.Float(2); !(compared.tolerance >= 0) {
			c.Reject(2, "a tolerance of at least 0")
		}
	}
	d := compared.differ(c.Arg(0), c.Arg(1), 0)
	if d != nil {
		a.fail(c.Pos(), d.describe(compared, c.Arg(0), c.Arg(1)))
	}
	return lisp.Bool(d == nil)
}

func (a *attempt) mock(name lisp.Symbol, standIn lisp.Value) error {
	err := a.Device.Pin(string(name), standIn)
	if err == nil {
		a.mocked[string(name)] = true
	}
	return err
}

// isFunction knows a built-in function as a symbol that is its own value and has a call for its help.
func (a *attempt) isFunction(x lisp.Value) bool {
	if name, ok := x.Symbol(); ok {
		help, _ := a.Interp().Doc(name)
		v, err := a.Interp().Get(name)
		own, _ := v.Symbol()
		return err == nil && own == name && strings.HasPrefix(help, "(")
	}
	return strings.HasPrefix(x.Abbreviate(20), "(closure ")
}

func (a *attempt) noteMockCall(c lisp.Call) lisp.Value {
	a.note(c.Symbol(0), c.List(1))
	return lisp.Bool(true)
}

// recordOf returns the calls of the function that the first argument names.
func (a *attempt) recordOf(c lisp.Call) *record {
	name := c.Symbol(0)
	if r := a.records[name]; r != nil {
		return r
	} else if !a.mocked[name] && !a.DeviceProfile().Reports(name) {
		c.Fail("eval_error", "the calls of %s are not recorded, since it is not mocked and no device declares it", name)
	}
	return new(record)
}

func (a *attempt) calls(c lisp.Call) lisp.Value {
	r := a.recordOf(c)
	if r.overflowed {
		c.Fail("out_of_memory", "%s has had more calls than can be kept; use last-call, or clear-calls on the way", c.Symbol(0))
	}
	return copied{container: &container{items: r.calls}}.restore(c)
}

func (a *attempt) lastCall(c lisp.Call) lisp.Value {
	r := a.recordOf(c)
	if len(r.calls) == 0 {
		c.Fail("eval_error", "%s has not been called", c.Symbol(0))
	}
	return r.calls[len(r.calls)-1].restore(c)
}

func (a *attempt) clearCalls(c lisp.Call) lisp.Value {
	if c.Len() == 0 {
		clear(a.records)
	} else {
		*a.recordOf(c) = record{}
	}
	return lisp.Bool(true)
}

func (a *attempt) start(path string) error {
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(a.path), path)
	}
	return a.Start(session.Script{Path: path})
}

func (a *attempt) feed(input lisp.Symbol, values []lisp.Value) error {
	args := make([]any, len(values))
	for i, v := range values {
		args[i] = v
	}
	return a.Device.Feed(string(input), args...)
}

// settle holds up only the test's own process. A mock that feeds the script must not change its timing.
func (a *attempt) settle(ctx context.Context, caller int) error {
	const testProcess = 1
	if caller != testProcess {
		return nil
	}
	return a.Settle(ctx)
}
