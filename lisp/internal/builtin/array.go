package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func arrays() Family {
	const intro = "An array `[|1 a|]` holds any values. `ix`, `setix` and `length` take one too."
	return Family{"Arrays", intro, []Entry{
		{
			Form:    "(array x...)",
			Doc:     "Makes an array of the arguments.",
			Example: "(array 1 'a) => [|1 a|]",
			fn:      func(c vm.Call) Value { return newArray(c, c.Args) },
			traits:  contained,
		},
		{
			Form:    "(mkarray n)",
			Doc:     "Makes an array of `n` nils.",
			Example: "(mkarray 2) => [|nil nil|]",
			fn:      makeArray,
			traits:  contained | countIsType,
		},
		{
			Form:    "(array? x)",
			Doc:     "Tests for an array.",
			Example: "(array? [|1|]) => t",
			source:  "(lambda (x) (eq (type-of x) type-lisparray))",
		},
		{
			Form:    "(list-to-array list)",
			Doc:     "Makes an array of a list's items.",
			Example: "(list-to-array '(1 2)) => [|1 2|]",
			source:  "(lambda (items) (apply array (append items nil)))",
		},
		{
			Form:    "(array-to-list array)",
			Doc:     "Makes a list of an array's items.",
			Example: "(array-to-list [|1 2|]) => (1 2)",
			source:  "(lambda (items) (#collect i (range (length items)) t (ix items i)))",
		},
		{
			Form:    "(flatten x)",
			Doc:     "Writes a value to a byte array, in LispBM's format.",
			Example: "(flatten 1) => [5 0 0 0 1]",
			fn:      flatten,
			traits:  contained | badIsEval | countIsType,
		},
		{
			Form:    "(unflatten bytes)",
			Doc:     "Reads what `flatten` wrote. Malformed bytes give nil.",
			Example: `(unflatten (flatten '(a "b"))) => (a "b")`,
			fn:      unflatten,
			traits:  contained | verbatim | countIsType,
		},
	}}
}

func newArray(c vm.Call, items []Value) Value {
	c.ReserveItems(int64(len(items)), int64(value.Size))
	return value.NewArray(value.Clone(items, c.Poll))
}

func makeArray(c vm.Call) Value {
	n := c.Int(0)
	c.ReserveItems(int64(n), int64(value.Size))
	return value.NewArray(value.Make[Value](n, c.Poll))
}
