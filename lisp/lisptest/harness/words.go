package harness

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/outward"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// The words are an extension, so that scripts may use their names for other ends. Those that need the
// interpreter are written in Lisp, and call host functions whose names start with "testing/".
const (
	deftestSource = "(macro (name) `(testing/add ',name (lambda () (progn ,@(rest-args) (testing/end)))))"
	mockSource    = `(lambda (name x)
		(testing/mock (testing/place name) (if (testing/function? x)
			(lambda () (progn (testing/note name (rest-args)) (apply x (rest-args))))
			(lambda () (progn (testing/note name (rest-args)) x)))))`
)

// Install gives an interpreter the words. If it was called before, the calls that were recorded stay.
func (h *Harness) Install(in *lisp.Interp) error {
	h.interp, h.mocked = in, map[string]bool{}
	if h.records == nil {
		h.records = map[string]*record{}
	}
	h.unused = map[string]lisp.Position{}
	h.machine().WatchTraps(func(raised *vm.Error) {
		e := outward.ErrorIn(in, raised)
		h.trapped = append(h.trapped, e.Error())
		if h.Trapped != nil {
			h.Trapped(e)
		}
	})
	words := &lisp.Extension{Name: "testing", Functions: []lisp.Function{
		{Form: "(deftest name body...)", Source: deftestSource},
		{Form: "(expect got want [tolerance])", Run: h.expect},
		{Form: "(mock name x)", Source: mockSource},
		{Form: "(calls name)", Run: h.calls},
		{Form: "(last-call name)", Run: h.lastCall},
		{Form: "(clear-calls [name])", Run: h.clearCalls},
		{Form: "(testing/add name body)", Run: h.add},
		{Form: "(trapped-errors)", Run: h.trappedErrors},
		{Form: "(testing/place name)", Run: h.placeMock},
		{Form: "(testing/end)", Run: h.end},
		{Form: "(testing/note name arguments)", Run: h.noteMockCall},
	}}
	return errors.Join(in.Use(words), in.Register("testing/mock", h.mock), in.Register("testing/function?", h.isFunction))
}

func (h *Harness) add(c lisp.Call) lisp.Value {
	name, ok := c.Arg(0).Symbol()
	if !ok {
		name, _ = c.Arg(0).Text()
	}
	if name == "" || c.Arg(0).IsNil() {
		c.Fail("type_error", "the name of a test must be a symbol or a string, not %s", c.Arg(0).Abbreviate(longestShown))
	} else if h.loaded {
		c.Fail("eval_error", "a test cannot define another")
	} else if other := h.find(name); other != nil {
		c.Fail("eval_error", "the test %s is defined already, at %v", name, other.pos)
	}
	h.tests = append(h.tests, test{name, c.Pos(), c.Arg(1)})
	return lisp.Bool(true)
}

// end follows the body of a test, which so makes no tail call, and keeps its place in a trace.
func (h *Harness) end(lisp.Call) lisp.Value {
	h.ended = true
	return lisp.Bool(true)
}

func (h *Harness) expect(c lisp.Call) lisp.Value {
	compared := comparison{call: c, keepsFalseApart: h.machine().Mode == value.Wide && !h.wantsLiteralNil()}
	if c.Len() > 2 {
		compared.tolerance = c.Float(2)
		if !(compared.tolerance >= 0) {
			c.Reject(2, "a tolerance of at least 0")
		}
	}
	d := compared.differ(c.Arg(0), c.Arg(1), 0)
	if d != nil {
		h.Fail(c.Pos(), d.describe(compared, c.Arg(0), c.Arg(1)))
	}
	return lisp.Bool(d == nil)
}

func (h *Harness) mock(name lisp.Symbol, standIn lisp.Value) error {
	pin := h.Pin
	if pin == nil {
		pin = h.pin
	}
	err := pin(string(name), standIn)
	if err == nil {
		h.mocked[string(name)] = true
	}
	return err
}

// pin defines a global, even that of a host's function, and keeps it so when a script defines it too.
func (h *Harness) pin(name string, v lisp.Value) error {
	m := h.machine()
	symbol := m.Intern(name)
	if !symbol.IsVariable() {
		return fmt.Errorf("the name %s is reserved", name)
	}
	m.DefineForGood(symbol.Symbol(), host.Value(v).Raw())
	return nil
}

// isFunction knows a built-in function as the name of a host's, or as a symbol that is its own value and has a call for its help.
func (h *Harness) isFunction(x lisp.Value) bool {
	if name, ok := x.Symbol(); ok {
		if h.machine().IsFixed(host.Value(x).Raw()) {
			return true
		}
		help, _ := h.interp.Doc(name)
		v, err := h.interp.Get(name)
		own, _ := v.Symbol()
		return err == nil && own == name && strings.HasPrefix(help, "(")
	}
	return strings.HasPrefix(x.Abbreviate(20), "(closure ")
}

func (h *Harness) noteMockCall(c lisp.Call) lisp.Value {
	h.checkArity(c, c.Symbol(0), len(c.List(1)))
	delete(h.unused, c.Symbol(0))
	h.note(c.Symbol(0), c.List(1))
	return lisp.Bool(true)
}

// recordOf returns the calls of the function that the first argument names.
func (h *Harness) recordOf(c lisp.Call) *record {
	name := c.Symbol(0)
	if r := h.records[name]; r != nil {
		return r
	} else if !h.mocked[name] && (h.Records == nil || !h.Records(name)) {
		c.Fail("eval_error", "the calls of %s are not recorded, since it is not mocked and no device declares it", name)
	}
	return new(record)
}

func (h *Harness) calls(c lisp.Call) lisp.Value {
	r := h.recordOf(c)
	if r.overflowed {
		c.Fail("out_of_memory", "%s has had more calls than can be kept; use last-call, or clear-calls on the way", c.Symbol(0))
	}
	return copied{container: &container{items: r.calls}}.restore(c)
}

func (h *Harness) lastCall(c lisp.Call) lisp.Value {
	r := h.recordOf(c)
	if len(r.calls) == 0 {
		c.Fail("eval_error", "%s has not been called", c.Symbol(0))
	}
	return r.calls[len(r.calls)-1].restore(c)
}

func (h *Harness) clearCalls(c lisp.Call) lisp.Value {
	if c.Len() == 0 {
		clear(h.records)
	} else {
		*h.recordOf(c) = record{}
	}
	return lisp.Bool(true)
}

func (h *Harness) machine() *vm.Machine { return (*host.Interp)(h.interp).Machine() }

func (h *Harness) trappedErrors(c lisp.Call) lisp.Value {
	texts := make([]lisp.Value, len(h.trapped))
	for i, text := range h.trapped {
		texts[i] = c.NewText(text)
	}
	return c.NewList(texts...)
}

// wantsLiteralNil reports whether the expect that is running has nil, or a quoted list, written as what it wants.
// That stands for the false of a test too.
func (h *Harness) wantsLiteralNil() bool {
	for in := range h.machine().Self().Calls() {
		want := in.Site.Form.Nth(2)
		return want == value.Nil || want.HasHead(value.Quote) || want.HasHead(value.ListSymbol)
	}
	return false
}
