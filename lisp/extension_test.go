package lisp_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

type counter struct {
	n      int64
	closed chan<- int64
}

func (c *counter) Close() error {
	if c.closed != nil {
		c.closed <- c.n
	}
	return nil
}

var counterExtension = &lisp.Extension{Name: "counter", Functions: []lisp.Function{
	{Form: "(next [step])", Doc: "Counts.", Example: "(next) => 1", Run: func(c lisp.Call) lisp.Value {
		state := lisp.State[counter](c)
		if state.n++; c.Len() > 0 {
			state.n += c.Int(0) - 1
		}
		return c.NewInt(lisp.TypeI, state.n)
	}},
	{Form: "(here)", Run: func(c lisp.Call) lisp.Value { return c.NewText(c.Pos().String()) }},
	{Form: "(next-twice)", Source: "(lambda () (list (next) (next)))"},
	{Form: "first-count", Source: "1"},
}}

func TestExtensionFunctions(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.must(r.Use(counterExtension))
	r.gives("(list (apply 'next nil) (next 10) (next-twice) first-count (eq next 'next) (map next '(1 1)))", "(1 11 (12 13) 1 t (14 15))")
	r.gives("(defun where ()\n  (here))\n(defun outer () (where)) (outer)", `"<eval>:2:3"`)
	r.raises("(next 1 2)", "eval_error", "next: expected 0 to 1 argument")
	r.raises("(next 'a)", "type_error", "next: argument 1: expected a number, got a")
	r.raises("(next-twise)", "variable_not_bound", "did you mean next-twice?")
	r.gives("(defun use () (next)) (use) (defun next () 'mine) (list (use) (let ((here 1)) here))", "(mine 1)")
	r.Reset()
	r.gives("(next)", "1")

	help, _ := r.Doc("NEXT")
	wantSame(t, help, "(next [step])\nCounts.\nExample: (next) => 1")
	wantSame(t, slices.Contains(r.Builtins(), "next") && !slices.Contains(lisp.Builtins(), "next"), true)
}

func TestLaterExtensionHidesEarlierNames(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.must(r.Use(counterExtension))
	r.gives("(def here 'mine) (defun use () (list (next) (abs -1) here)) (use)", "(1 1 mine)")
	later := &lisp.Extension{}
	for _, form := range []string{"(next)", "(abs x)", "(here)"} {
		later.Functions = append(later.Functions, lisp.Function{Form: form, Run: func(c lisp.Call) lisp.Value { return c.NewSymbol("Later") }})
	}
	r.must(r.Use(later))
	r.gives("(use)", "(later later mine)")
}

func TestResetClosesTheStateOfExtensions(t *testing.T) {
	closed := make(chan int64, 1)
	r := newRig(t, lisp.Options{})
	r.must(r.Use(counterExtension, &lisp.Extension{Functions: []lisp.Function{{Form: "(watch)", Run: func(c lisp.Call) lisp.Value {
		lisp.State[counter](c).closed = closed
		return lisp.Value{}
	}}}}))
	r.eval("(watch) (next 5)")
	r.Reset()
	wantSame(t, await(t, closed), 5)
}

func TestFaultyExtensionsAreRefused(t *testing.T) {
	run := func(lisp.Call) lisp.Value { return lisp.Value{} }
	for want, functions := range map[string][]lisp.Function{
		"reserved":            {{Form: "(car x)", Run: run}},
		"as one name":         {{Form: "(1st)", Run: run}},
		"given twice":         {{Form: "(f)", Run: run}, {Form: "(F)", Run: run}},
		"either Run or":       {{Form: "(f)"}},
		"cannot read the sou": {{Form: "(f)", Source: "(lambda ("}},
	} {
		err := lisp.New(lisp.Options{}).Use(&lisp.Extension{Name: "faulty", Functions: functions})
		wantText(t, err, want, "of the extension faulty")
	}
}

func TestExtensionsKeepToTheMemoryLimit(t *testing.T) {
	r := newRig(t, lisp.Options{MaxMemory: 1 << 20})
	r.must(r.Use(&lisp.Extension{Functions: []lisp.Function{{Form: "(pages n)", Run: func(c lisp.Call) lisp.Value {
		var pages []lisp.Value
		for range c.Int(0) {
			pages = append(pages, c.Convert(strings.Repeat("x", 100_000)))
		}
		return c.NewList(pages...)
	}}}}))
	r.gives("(length (pages 8))", "8")
	r.raises("(pages 12)", "out_of_memory")
}
