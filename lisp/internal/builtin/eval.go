package builtin

import (
	"io"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/source"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

var evalOnSymbol = value.Hide("#eval-on")

func evaluation() Family {
	return Family{"Evaluation", "What is evaluated sees the local variables at the call.", []Entry{
		{
			Form:    "(eval [env] form)",
			Doc:     "Evaluates `form`. The association list `env` replaces the local variables.",
			Example: "(eval '((x . 2)) '(* x x)) => 4",
			fn:      evalForm,
			traits:  scoped,
		},
		{
			Form:    "(eval-program forms)",
			Doc:     "Evaluates a list of forms in order.",
			Example: "(eval-program '((def a 2) (* a a))) => 4",
			fn:      evalProgram,
			traits:  scoped,
		},
		{
			Form:   "(#eval-on forms last)",
			fn:     evalProgram,
			traits: control,
		},
		{
			Form:    "(apply function list)",
			Doc:     "Calls `function` with the items as its arguments.",
			Example: "(apply + '(1 2 3)) => 6",
			traits:  control | badIsEval,
			fn:      func(c vm.Call) Value { return c.Apply(c.Args[0], items(c, 1)...) },
		},
		{
			Form:    "(rest-args [i] ignored...)",
			Doc:     "The arguments beyond the function's parameters, or the one at `i`.",
			Example: "((fn (a) (rest-args)) 1 2 3) => (2 3)",
			fn:      restArgs,
			inline:  code.OpRest,
			traits:  contained | verbatim,
		},
		{
			Form:    "(set symbol value)",
			Doc:     "As `setq`, but the name is evaluated. Also `setvar`.",
			Example: "(let ((n 1)) { (set 'n 2) n }) => 2",
			fn:      setVariable,
			traits:  scoped | badIsEval | verbatim,
		},
		{
			Form:    "(undefine names)",
			Doc:     "Unbinds a global, or a list of them.",
			Example: "(def a 1) (undefine 'a) (trap a) => (exit-error variable_not_bound)",
			fn:      undefine,
			traits:  countIsType,
		},
		{
			Form:    "(read string)",
			Doc:     "The first form in the string.",
			Example: `(read "(+ 1 2)") => (+ 1 2)`,
			fn:      readForm,
			traits:  contained | verbatim | badIsEval,
		},
		{
			Form:    "(read-program string)",
			Doc:     "All the forms in the string.",
			Example: `(read-program "1 (a)") => (1 (a))`,
			fn:      readForms,
			traits:  contained | badIsEval,
		},
		{
			Form:    "(read-eval-program string)",
			Doc:     "Reads and evaluates the forms one at a time.",
			Example: `(read-eval-program "(def a 2) (* a a)") => 4`,
			traits:  scoped | badIsEval | verbatim,
			fn:      func(c vm.Call) Value { return c.ReadOn(value.NewObject(program(c, tokpar.NewTextStream)), value.Nil) },
		},
		{
			Form:   "(#read-on program last)",
			traits: control | verbatim,
			fn:     func(c vm.Call) Value { return c.ReadOn(c.Args[0], c.Args[1]) },
		},
		{
			Form:    "(exit-error x ignored...)",
			Doc:     "Raises `x`, which `trap` or the parent of the process gets.",
			Example: "(trap (exit-error 'oops)) => (exit-error oops)",
			fn:      exitError,
			traits:  contained,
		},
		{
			Form:   "(#call-cc function)",
			traits: control,
			fn: func(c vm.Call) Value {
				function := c.Args[0]
				return c.Apply(function, c.Continuation())
			},
		},
		{
			Form:   "(#to-flash name...)",
			fn:     moveToFlash,
			traits: contained | badIsEval,
		},
	}}
}

func evalForm(c vm.Call) Value {
	if c.Has(1) {
		return c.EvalIn(c.Args[0], c.Args[1])
	}
	return c.Eval(c.Args[0])
}

func evalProgram(c vm.Call) Value {
	forms := c.Args[0]
	switch {
	case !forms.IsPair():
		return forms
	case !forms.Cdr().IsPair():
		return c.Eval(forms.Car())
	}
	return c.Eval(value.List(evalOnSymbol, vm.Quote(forms.Cdr()), forms.Car()))
}

func exitError(c vm.Call) Value {
	c.Reserve(2 * value.ConsSize) // for the trap, which cannot fail as it wraps the value
	panic(&vm.Error{Value: c.Args[0], Msg: "raised by exit-error"})
}

func restArgs(c vm.Call) Value {
	if !c.Has(0) {
		return c.Surplus()
	} else if !c.Args[0].IsNumber() {
		return value.Nil
	}
	c.Args = []Value{c.Surplus(), c.Args[0]}
	return item(c)
}

// variable returns argument i, which names a global that scripts may change.
func variable(c vm.Call, i int) *value.Symbol {
	if !c.Args[i].IsVariable() || c.IsFixed(c.Args[i]) {
		c.Reject(i, "the name of a variable")
	}
	return c.Args[i].Symbol()
}

func setVariable(c vm.Call) Value {
	name, v := c.Args[0], c.Args[1]
	if !name.IsVariable() {
		c.Reject(0, "the name of a variable")
	}
	c.Set(name.Symbol(), v)
	return v
}

func undefine(c vm.Call) Value {
	unbind := func(name Value) bool {
		bound := name.IsVariable() && !c.IsFixed(name) && !c.Global(name.Symbol()).IsUnbound()
		if bound {
			c.Define(name.Symbol(), value.Unbound)
		}
		return bound
	}
	if c.Args[0].IsSymbol() {
		return value.Bool(unbind(c.Args[0]))
	}
	for _, name := range items(c, 0) {
		unbind(name)
	}
	return value.T
}

func moveToFlash(c vm.Call) Value {
	for i := range c.Args {
		s := variable(c, i)
		if c.Global(s).IsUnbound() {
			c.Reject(i, "a global that is bound")
		}
		c.Define(s, c.Freeze(c.Bound(s)))
	}
	return value.T
}

// program starts reading argument 0. If that was imported, positions refer to its file.
func program(c vm.Call, stream func(io.Reader) tokpar.CharStream) *vm.Program {
	text := c.Text(0)
	if len(c.Buffer(0).Data) == 0 {
		c.Reject(0, "a string")
	}
	c.Reserve(int64(len(text)))
	script := source.Script{Chars: stream(c.Files.CopyOf(text))}
	for name, buffer := range c.Imports {
		if buffer.Value() == c.Args[0].AsBuffer() {
			script.Name = name
		}
	}
	return c.NewProgram(script, len(text))
}

func readForm(c vm.Call) Value {
	form, _ := program(c, tokpar.NewByteStream).Read()
	return form
}

func readForms(c vm.Call) Value {
	var forms value.Builder
	p := program(c, tokpar.NewTextStream)
	for form, ok := p.Read(); ok; form, ok = p.Read() {
		forms.Add(form)
	}
	return forms.List()
}
