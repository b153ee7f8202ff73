package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func scripting() Family {
	const intro = "From an error, `get` reads `symbol`, `message`, `file`, `line`, `column` and `data`, which is what `raise` " +
		"or the host has attached.\n\n" +
		"A module is a file that runs once, however often it is used. The globals that it defines with `def`, `defun` and their kin are " +
		"its own, and its user reaches them as `name/global`. The functions of a `defstruct` are shared by all. A quoted symbol is " +
		"data, and is never renamed, except in the body of a macro."
	return Family{"Errors and modules", intro, []Entry{
		{
			Form:    "(try form handler)",
			Doc:     "Gives the value of `form` or, if that fails, of `handler` applied to the error.",
			Example: "(try (/ 1 0) (fn (e) (get e 'symbol))) => division_by_zero",
			source: `(macro (form handler)
				(list '(lambda (outcome handler) (if (list? outcome) (car (cdr outcome)) (handler outcome)))
					(list '#caught (list 'trap form)) handler))`,
			traits: addition,
		},
		{
			Form: "(#caught outcome)",
			fn: func(c vm.Call) Value {
				if c.Args[0].HasHead(value.ExitError) {
					return c.LastTrapped()
				}
				return c.Args[0]
			},
			traits: contained,
		},
		{
			Form:    "(raise symbol-or-error [message] [data])",
			Doc:     "Raises a new error, or one that `try` has caught, with all that it has.",
			Example: `(try (raise 'too-dear "over the limit" 250) (fn (e) (get e 'data))) => 250`,
			fn:      raiseError,
			traits:  contained | addition,
		},
		{
			Form:    "(use path name)",
			Doc:     "Runs a module unless it has run, and gives its globals as `name/global`. The path starts from the file that uses it.",
			Example: `(use "square.lisp" 'math) (math/square 3) => 9`,
			fn:      func(c vm.Call) Value { return c.Use(string(c.Text(0)), variable(c, 1).Name) },
			traits:  control | addition,
		},
		{
			Form:   "(#run-module module)",
			alias:  "use",
			fn:     func(c vm.Call) Value { return c.RunModule(c.Args[0]) },
			traits: control,
		},
		{
			Form:    "(between? low x high)",
			Doc:     "Tests whether `x` is from `low` to `high`. `(<= low x high)` does not: it compares `low` with both.",
			Example: "(between? 200 404 299) => nil",
			source:  "(lambda (low x high) (and (<= low x) (<= x high)))",
			traits:  addition,
		},
	}}
}

func raiseError(c vm.Call) Value {
	if caught, ok := c.Args[0].Object().(*vm.Caught); ok && !c.Has(1) {
		caught.Raise()
	} else if !c.Args[0].IsSymbol() || c.Args[0].IsNil() {
		c.Reject(0, "a symbol, or an error alone")
	}
	e := &vm.Error{Value: c.Args[0], Msg: "raised by the script"}
	if c.Has(1) {
		e.Msg = string(c.Text(1))
	}
	if c.Has(2) {
		e.Data = c.Args[2]
	}
	panic(e)
}
