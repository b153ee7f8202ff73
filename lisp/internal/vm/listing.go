package vm

import (
	"fmt"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/compile"
)

// Disassemble lists the instructions that the closure v runs, or would run if it were called now.
func (m *Machine) Disassemble(v Value) (listing string, err error) {
	if !v.IsClosure() {
		return "", fmt.Errorf("%s is not a function that is written in Lisp", v.Brief())
	}
	defer failureInto(&err)
	fn := code.FunctionOf(v.AsClosure())
	if c := v.AsClosure(); fn.Arity < 0 || c.Exposed {
		if fn = fn.Uncompiled(); c.Exposed {
			fn.Params, fn.Body = v.Nth(1), v.Nth(2)
		}
		compile.Compile(m, m.Compiler, fn)
	}
	return fn.Unit.Listing(m.Symbols.AtSlot), nil
}
