package compile

import (
	"cmp"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// An operation is a call of a built-in that has an instruction of its own.
type operation struct {
	site    *code.Site
	op      code.Op
	negated bool
	swapped bool // the first two arguments have changed places
	args    []node
	// settled is how many arguments are copied to registers before any is used,
	// because evaluating one of them could change another, or come too late after an error.
	settled int
	// inPlace says that the first argument is a global which the instruction can read itself, after the second.
	inPlace bool
}

// instruction returns what stands for a built-in, whose Inline is op, when it has n arguments.
func instruction(op code.Op, n int) (code.Op, bool) {
	const longestChain = 16
	switch op {
	case code.OpMove:
		return op, false
	case code.OpAdd, code.OpSub, code.OpMul, code.OpDiv:
		return op, n >= 2 && n <= longestChain
	case code.OpRest:
		return op, n == 0
	case code.OpIf:
		return op, n == 1
	}
	return op, n == cmp.Or(op.Operands(), 2)
}

// preferConstantY swaps the operands if that lets the first be read in place.
func (n *operation) preferConstantY() {
	if n.op != code.OpAdd && n.op != code.OpMul && n.op != code.OpEq {
		return
	}
	_, isConstant := n.args[0].(*constant)
	_, isGlobal := n.args[0].(*global)
	_, besideLocal := n.args[1].(*local)
	if isConstant || (isGlobal && besideLocal) {
		n.args[0], n.args[1], n.swapped = n.args[1], n.args[0], true
		if n.settled == 2 {
			n.settled = 0
		}
	}
}

// start evaluates the settled arguments and the first, and returns an instruction with that as B.
func (n *operation) start(e *emitter) code.Instr {
	in := code.Instr{Op: n.op, B: e.top}
	for _, arg := range n.args[:n.settled] {
		e.push(arg)
	}
	if n.inPlace {
		in.B = code.GlobalB(n.args[0].(*global).name)
	} else if n.settled == 0 {
		in.B = e.operand(n.args[0])
	}
	return in
}

// withY makes argument i the Y operand of in. The settled arguments start at base.
func (n *operation) withY(e *emitter, in code.Instr, base code.Reg, i int) code.Instr {
	if in.Argument = uint8(i); i == 1 && n.swapped {
		in.Argument = 0
	}
	if _, isGlobal := unguarded(n.args[i]).(*global); i < n.settled {
		in.C = base + code.Reg(i)*value.Size
	} else if isGlobal && len(n.args) > 2 {
		in.C = e.push(n.args[i]) // it may be unbound
	} else {
		e.operandY(&in, n.args[i])
	}
	return in
}

func (n *operation) emit(e *emitter, dest code.Reg) {
	if n.op.Jumps() {
		e.truth(n, dest)
		return
	} else if len(n.args) == 0 {
		e.at(n.site).produce(code.Instr{Op: n.op}, dest)
		return
	}
	base := e.top
	defer e.releaseTo(base)
	in := n.start(e)
	register := func(i int, evaluate func(node) code.Reg) code.Reg {
		if i < n.settled {
			return base + code.Reg(i)*value.Size
		}
		return evaluate(n.args[i])
	}
	switch last := len(n.args) - 1; {
	case last == 0:
		in.C = code.ConstantY
		e.at(n.site).produce(in, dest)
	case n.op == code.OpSetIx || n.op == code.OpSetAssoc || n.op == code.OpQuick3:
		in = n.withY(e, in, base, 1)
		in.A = register(2, e.push)
		e.at(n.site).add(in)
		e.move(dest, in.A)
	case n.op == code.OpSetByte:
		in = n.withY(e, in, base, 1)
		in.A = register(2, e.operand)
		e.at(n.site).add(in)
		e.constant(value.T, dest)
	default:
		// Every argument is evaluated before a step can raise an error.
		steps := make([]code.Instr, 0, 2)
		for i := 1; i <= last; i++ {
			steps = append(steps, n.withY(e, in, base, i))
		}
		for i := 1; i < last; i++ {
			steps[i].B = e.top
			e.at(n.site).produce(steps[i-1], e.top)
		}
		e.at(n.site).produce(steps[last-1], dest)
	}
}

func (n *operation) branch(e *emitter, sense bool, to label) {
	base := e.top
	defer e.releaseTo(base)
	switch {
	case n.op == code.OpIf:
		e.branch(n.args[0], sense != n.negated, to)
	case n.op.Jumps():
		in := n.withY(e, n.start(e), base, 1)
		if k, ok := n.args[1].(*constant); ok && n.op == code.OpEq && k.value.IsImmediate() {
			in.Op, in.K = code.OpIs, k.value
		}
		in.A, in.Sense = to, sense != n.negated
		e.at(n.site).add(in)
	default:
		e.add(code.Instr{Op: code.OpIf, Sense: sense, A: to, B: e.push(n)})
	}
}
