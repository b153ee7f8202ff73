package session

import (
	"context"
	"errors"
	"fmt"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device/rig"
	"github.com/lbm-go/lbm/lisp/lisptest/harness"
)

// These words need a device or a rig. They are made in the same way as those of package harness.
const (
	feedSource  = "(lambda () (progn (testing/feed '%s (rest-args)) (testing/settle (self))))"
	cycleSource = "(lambda () (progn (testing/power-cycle) (testing/settle (self))))"
	onSource    = "(lambda (node form) (let ((result (testing/on node form))) (if (number? result) result (read result))))"
)

// equip gives a node the words by which a test, or the REPL's user, acts on it.
func (s *Session) equip(node *rig.Node, h *harness.Harness) error {
	h.Pin, h.Records = node.Pin, node.Profile().Reports
	h.Settle = func(ctx context.Context) error { return settle(ctx, node.Device) }
	words := &lisp.Extension{Name: "testing", Functions: []lisp.Function{
		{Form: "(power-cycle)", Source: cycleSource},
		{Form: "(set-slope slope)", Source: "(lambda (slope) (testing/set-slope (to-double slope)))"},
	}}
	for _, input := range node.Profile().Inputs() {
		words.Functions = append(words.Functions, lisp.Function{Form: "(feed-" + input + " x...)", Source: fmt.Sprintf(feedSource, input)})
	}
	in := node.Interp()
	return errors.Join(
		h.Install(in),
		in.Use(words),
		in.Register("testing/power-cycle", node.PowerCycle),
		in.Register("testing/set-slope", node.SetSlope),
		in.Register("testing/feed", func(input lisp.Symbol, values []lisp.Value) error {
			args := make([]any, len(values))
			for i, v := range values {
				args[i] = v
			}
			return node.Feed(string(input), args...)
		}),
		// Only the test's own process is held up. A mock that feeds the script must not change its timing.
		in.Register("testing/settle", func(ctx context.Context, caller int) error {
			if caller != 1 {
				return nil
			}
			return h.Settle(ctx)
		}),
	)
}

// equipDesk gives the interpreter outside a rig the words that reach its nodes.
func (s *Session) equipDesk() error {
	in := s.interp
	with := func(act func(*rig.Node) error) func(lisp.Symbol) error {
		return func(name lisp.Symbol) error {
			node, err := s.Node(string(name))
			if err != nil {
				return err
			}
			return act(node)
		}
	}
	return errors.Join(
		in.Use(&lisp.Extension{Name: "rig", Functions: []lisp.Function{
			{Form: "(on node form)", Doc: "Evaluates a form in a node, and returns a copy of its value.", Source: onSource},
			{Form: "(disconnect node)", Doc: "Cuts a node off the bus.", Source: "(lambda (node) (testing/disconnect node))"},
			{Form: "(reconnect node)", Doc: "Puts it back.", Source: "(lambda (node) (testing/reconnect node))"},
			{Form: "(power-cycle node)", Doc: "Switches a node off and on.", Source: "(lambda (node) (testing/power-cycle node))"},
		}}),
		in.Register("testing/on", s.evaluateOn),
		in.Register("testing/disconnect", with(func(n *rig.Node) error { n.Connect(false); return nil })),
		in.Register("testing/reconnect", with(func(n *rig.Node) error { n.Connect(true); return nil })),
		in.Register("testing/power-cycle", with(func(n *rig.Node) error { return n.PowerCycle() })),
	)
}

// evaluateOn returns a number as it is, and any other value as source.
func (s *Session) evaluateOn(ctx context.Context, name lisp.Symbol, form lisp.Value) (any, error) {
	node, err := s.Node(string(name))
	if err != nil {
		return nil, err
	}
	v, err := node.Interp().Eval(ctx, form.String())
	if e := new(lisp.Error); errors.As(err, &e) && e.Symbol != "fatal_error" {
		return nil, &lisp.Error{Symbol: e.Symbol, Message: "on " + node.Name + ": " + e.Message}
	} else if _, isNumber := v.Number(); isNumber || err != nil {
		return v, err
	}
	return v.String(), nil
}
