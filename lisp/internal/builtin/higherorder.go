package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// relink is source that merges the cells of the lists a and b by the function before.
const relink = `(let ((head (cons nil nil)) (last head)) {
	(#while (and a b)
		(if (before (car a) (car b))
			{ (setcdr last a) (setq last a) (setq a (cdr a)) }
			{ (setcdr last b) (setq last b) (setq b (cdr b)) }))
	(setcdr last (or a b))
	(cdr head) })`

// inStep returns source that applies function to the items of the lists a and b, as far as both go.
func inStep(function string) string {
	return "(if (and a b) { (car b) (#collect x (take a (length b)) t (" + function + " x (let ((y (car b))) { (setq b (cdr b)) y }))) })"
}

func higherOrder() Family {
	return Family{"Functions over lists", "", []Entry{
		{
			Form:    "(map function list)",
			Doc:     "The results of `function` for each item.",
			Example: "(map (fn (x) (* x x)) '(1 2 3)) => (1 4 9)",
			fn:      mapList,
			traits:  makesList | control | badIsEval,
			source:  "(lambda (function items) (#collect x items t (function x)))",
		},
		{
			Form:   "(#map function list)",
			alias:  "map",
			fn:     listToMap,
			traits: badIsEval,
		},
		{
			Form:    "(filter test list)",
			Doc:     "The items for which `test` holds.",
			Example: "(filter number? '(1 a 2)) => (1 2)",
			source:  "(lambda (test items) { (setq items (#listed items)) (#collect x items (test x) x) })",
		},
		{
			Form:    "(foldl function start list)",
			Doc:     "Combines from the left, with `(function result item)`.",
			Example: "(foldl - 10 '(1 2)) => 7",
			source:  "(lambda (function result items) { (#each x items (setq result (function result x))) result })",
		},
		{
			Form:    "(foldr function start list)",
			Doc:     "Combines from the right, with `(function item result)`.",
			Example: "(foldr cons nil '(1 2)) => (1 2)",
			source: `(lambda (function result items)
				{ (#each x (reverse (#listed items)) (setq result (function x result))) result })`,
		},
		{
			Form:    "(zipwith function a b)",
			Doc:     "The results of `function` for the items of two lists, as far as both go.",
			Example: "(zipwith + '(1 2) '(10 20 30)) => (11 22)",
			source: "(lambda (function a b) " + inStep("function") + ")" +
				"}))))",
		},
		{
			Form:    "(zip a b)",
			Doc:     "Pairs the items of two lists.",
			Example: "(zip '(a b) '(1 2)) => ((a . 1) (b . 2))",
			source:  "(lambda (a b) " + inStep("cons") + ")",
		},
		{
			Form:    "(unzip pairs)",
			Doc:     "The pair of the list of first parts and the list of second parts.",
			Example: "(unzip '((a . 1) (b . 2))) => ((a b) 1 2)",
			source:  "(lambda (pairs) (cons (map car pairs) (map cdr pairs)))",
		},
		{
			Form:    "(sort before list)",
			Doc:     "A sorted copy. Equal items keep their order under `<=`, and swap under `<`.",
			Example: "(sort < '(3 1 2)) => (1 2 3)",
			fn:      sortList,
			traits:  makesList | control | countIsType,
			source: `(lambda (before items) {
				(var runs (#collect x items t (cons x nil)))
				(#while (cdr runs) (#for at runs at (cdr (cdr at)) {
					(var a (car at))
					(var b (car (cdr at)))
					(setcar at ` + relink + `)
					(setcdr at (cdr (cdr at))) }))
				(car runs) })`,
		},
		{
			Form:    "(merge before a b)",
			Doc:     "Merges two sorted lists into a new one.",
			Example: "(merge < '(1 3) '(2 4)) => (1 2 3 4)",
			fn:      mergeLists,
			traits:  makesList | control | countIsType,
			source:  "(lambda (before a b) " + relink + ")",
		},
	}}
}

var collectSymbol = value.Hide("#collect")

func listToMap(c vm.Call) Value {
	c.Args[1] = c.Listed(c.Args[1])
	return c.List(1)
}

func mapList(c vm.Call) Value {
	function, list := c.Args[0], listToMap(c)
	if list.IsNil() {
		return value.Nil
	} else if namesVariable(c, function) {
		return withNamedFunction(c, "map")
	}
	b := c.Builtin(function)
	if !function.HasHead(value.Macro) && !compile.IsSpecialForm(function) && (b == nil || !b.Control) {
		return handOver(c, "map", function, list)
	}
	// These may evaluate code, which must see the caller's variables.
	x := c.Intern("[item]")
	each := value.List(value.Apply, vm.Quote(function), value.List(value.ListSymbol, x))
	return c.Eval(value.List(collectSymbol, x, vm.Quote(list), value.T, each))
}

// namesVariable reports whether function is the name of a variable, which holds the function that is meant.
func namesVariable(c vm.Call, function Value) bool {
	return function.IsVariable() && !c.NamesBuiltin(function)
}

// withNamedFunction calls the built-in called name again, with the value of the variable that argument 0 names.
func withNamedFunction(c vm.Call, name string) Value {
	call := []Value{c.Intern(name), c.Args[0]}
	for _, arg := range c.Args[1:] {
		call = append(call, vm.Quote(arg))
	}
	return c.Eval(value.List(call...))
}

func sortList(c vm.Call) Value {
	c.Args[1] = c.Listed(c.Args[1])
	c.List(1)
	if count(c, 1) == 0 { // which also refuses a cycle
		return value.Nil
	}
	if namesVariable(c, c.Args[0]) && c.Args[1].Cdr().IsPair() {
		return withNamedFunction(c, "sort")
	}
	return handOver(c, "sort", c.Args...)
}

func mergeLists(c vm.Call) Value {
	if a, b := c.List(1), c.List(2); namesVariable(c, c.Args[0]) && a.IsPair() && b.IsPair() {
		return withNamedFunction(c, "merge")
	}
	return handOver(c, "merge", c.Args[0], c.NewList(items(c, 1)...), c.NewList(items(c, 2)...))
}
