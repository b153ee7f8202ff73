package builtin

import "github.com/lbm-go/lbm/lisp/internal/vm"

func goObjects() Family {
	const intro = "A Go program can hand a script its own maps, slices and structs as [objects](go-data.md#hand-over-an-object). " +
		"`get`, `put` and the other words for collections reach their keys and fields."
	return Family{"Go objects", intro, []Entry{
		{
			Form:    "(invoke object method argument...)",
			Doc:     "Calls a method of a Go object, as in `(invoke player 'move-to 3 4)` for its method `MoveTo`.",
			Example: "(trap (invoke '(not an object) 'move-to 3 4)) => (exit-error type_error)",
			fn:      invoke,
			traits:  addition,
		},
	}}
}

func invoke(c vm.Call) Value {
	receiver, ok := c.Args[0].Object().(vm.Receiver)
	if !ok {
		c.Reject(0, "a Go object from lisp.Object")
	}
	return receiver.Invoke(c)
}
