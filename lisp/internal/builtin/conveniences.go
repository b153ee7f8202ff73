package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func conveniences() Family {
	return Family{"Conveniences", "", []Entry{
		{
			Form:    "(when test form...)",
			Doc:     "Evaluates the forms if `test` holds, and gives the value of the last. Otherwise gives nil.",
			Example: "(when (< 1 2) 'a 'b) => b",
			source:  "(macro (test) (list 'if test (cons 'progn (rest-args))))",
			traits:  addition,
		},
		{
			Form:    "(unless test form...)",
			Doc:     "As `when`, if `test` does not hold.",
			Example: "(unless (< 1 2) 'a) => nil",
			source:  "(macro (test) (list 'if test nil (cons 'progn (rest-args))))",
			traits:  addition,
		},
		{
			Form:    "(min x more...)",
			Doc:     "The least of some numbers, in its own type. If one is NaN, so is the result.",
			Example: "(min 3 1.5 2) => 1.500000f32",
			fn:      extreme(value.Below),
			quick:   extremeOfTwo(value.Below),
			traits:  addition | pure,
		},
		{
			Form:    "(max x more...)",
			Doc:     "The greatest of some numbers, as `min` finds the least.",
			Example: "(max 3 1.5 2) => 3",
			fn:      extreme(value.Above),
			quick:   extremeOfTwo(value.Above),
			traits:  addition | pure,
		},
	}}
}

func extreme(beyond value.Order) func(vm.Call) Value {
	return func(c vm.Call) Value {
		best := c.Number(0)
		for i := 1; i < len(c.Args); i++ {
			x := c.Number(i)
			if order := c.Mode.Compare(x, best); order == beyond || (order == 0 && c.Mode.Compare(x, x) == 0) {
				best = x
			}
		}
		return best
	}
}

func extremeOfTwo(beyond value.Order) quick {
	return quick{2, func(_ value.Mode, result, x, y *Value) bool {
		if !value.BothInt(x, y) {
			return false
		} else if (y.Rank() < x.Rank()) == (beyond == value.Below) {
			x = y
		}
		result.Set(*x)
		return true
	}}
}
