package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func expanders() Family {
	const intro = "LispBM's macros are made from these functions, each of which returns a form. " +
		"The forms of the loops use the variables `a01`, `a02` and `a04`. lbm's own macros have faster expansions."
	return Family{"Macro expanders", intro, []Entry{
		expander(Entry{
			Form:    "(me-defun name params body)",
			Doc:     "The form that `defun` stands for.",
			Example: "(me-defun 'f '(x) 'x) => (define f (lambda (x) x))",
			source:  "(lambda (name params body) `(define ,name (lambda ,params ,body)))",
		}),
		expander(Entry{
			Form:    "(me-defunret name params body)",
			Doc:     "The form that `defunret` stands for.",
			Example: "(eval (me-defunret 'f nil '{ (return 1) 2 })) (f) => 1",
			source:  "(lambda (name params body) `(define ,name (lambda ,params (call-cc-unsafe (lambda (return) ,body)))))",
		}),
		expander(Entry{
			Form:    "(me-loopwhile test body)",
			Doc:     "A form that does what `loopwhile` does.",
			Example: "(eval (me-loopwhile t '(break 1))) => 1",
			source:  recursiveLoop("test body", "(a01) (if ,test (a02 ,body) a01)", "nil"),
		}),
		expander(Entry{
			Form:    "(me-loopfor name start test step body)",
			Doc:     "A form that does what `loopfor` does.",
			Example: "(eval (me-loopfor 'i 1 '(< i 100) '(* i 3) 'i)) => 81",
			source:  recursiveLoop("name start test step body", "(,name a01) (if ,test (a02 ,step ,body) a01)", ",start nil"),
		}),
		expander(Entry{
			Form:    "(me-looprange name start end body)",
			Doc:     "A form that does what `looprange` does.",
			Example: "(eval (me-looprange 'i 0 3 'i)) => 2",
			source:  recursiveLoop("name start end body", "(,name a01) (if (< ,name ,end) (a02 (+ ,name 1) ,body) a01)", ",start nil"),
		}),
		expander(Entry{
			Form:    "(me-loopforeach name list body)",
			Doc:     "LispBM's form for `loopforeach`, which evaluates `list` twice and stops at an item that is nil.",
			Example: "(eval (me-loopforeach 'x ''(1 2) 'x)) => 2",
			source: recursiveLoop("name items body", "(,name a04 a01) (if (eq ,name nil) a01 (a02 (car a04) (cdr a04) ,body))",
				"(car ,items) (cdr ,items) nil"),
		}),
	}}
}

// expander makes e a built-in, which counts its arguments before it hands over to its source.
func expander(e Entry) Entry {
	name := code.ParseForm(e.Form).Name
	e.fn, e.traits = func(c vm.Call) Value { return handOver(c, name, c.Args...) }, control|rebindable
	return e
}

// recursiveLoop returns the source of an expander whose loop is the function a02, called first with args.
func recursiveLoop(params, function, args string) string {
	return "(lambda (" + params + ") `(call-cc-unsafe (lambda (break) (let ((a02 (lambda " + function + "))) (a02 " + args + ")))))"
}
