package vm

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// step executes the instruction at which the dispatch loop stopped.
// What it leaves of an instruction's common cases, it does not repeat.
func (m *Machine) step(p *Process) {
	in, regs := p.pc, p.regs
	m.stepStart = m.allocated
	switch in.Op {
	case code.OpGlobal:
		p.deliver(m.load(in.K))
	case code.OpSetGlobal:
		m.assign(in.K.Symbol(), *regs.At(in.B))
		p.pc = in.Next()
	case code.OpDefine:
		v := *regs.At(in.B)
		if m.refuseFixed(in.K.Symbol()); p.constant {
			v = m.Freeze(v)
		}
		if _, isMocked := m.forGood[in.K.Symbol()]; isMocked {
			m.forGood[in.K.Symbol()] = v
		} else {
			m.Define(in.K.Symbol(), v)
		}
		p.deliver(v)
	case code.OpBox:
		m.box(regs.At(in.B), in.K)
		p.pc = in.Next()
	case code.OpFree:
		p.deliver(m.lookOutward(p.closure(), in.Site.Unit.Function.Free[:in.C+1]))
	case code.OpEscape:
		p.deliver(value.Escape(in.Site, p.id, p.base()))

	case code.OpAdd, code.OpSub, code.OpMul, code.OpDiv, code.OpMod, code.OpAnd, code.OpOr, code.OpXor, code.OpShl, code.OpShr:
		p.deliver(m.arithmetic(in, *regs.At(in.B), m.loadY(in, regs)))
	case code.OpCar, code.OpCdr, code.OpLength, code.OpSize, code.OpQuick1, code.OpSetCdr, code.OpIx, code.OpAssoc, code.OpByte,
		code.OpWord, code.OpGet, code.OpQuick2, code.OpSetIx, code.OpSetAssoc, code.OpQuick3:
		p.deliver(m.asBuiltin(in, regs))
	case code.OpSetByte:
		m.asBuiltin(in, regs)
		p.pc = in.Next()
	case code.OpCons, code.OpCollect:
		y := m.loadY(in, regs)
		m.Reserve(value.ConsSize)
		m.makePair(in, regs, &y)
		p.pc = in.Next()

	case code.OpOperator:
		if m.operator(in) {
			p.pc = in.Next()
		}
	case code.OpCall, code.OpTailCall:
		if m.operator(in) {
			m.apply(in.C)
		}
	case code.OpStart:
		m.apply(in.C)
	case code.OpExpand, code.OpTailExpand:
		m.Eval(m.formAt(in.Site, in.Site.Form))
	case code.OpTrap:
		p.deliver(m.NewList(value.ExitOK, *regs.At(in.B)))
	case code.OpFail:
		panic(&Error{Value: in.Site.Failure.Symbol, Msg: in.Site.Failure.Msg})
	case code.OpAtomic:
		if in.Sense && m.inAtomic() {
			Raise(value.EvalError, "atomic: sections cannot nest")
		}
		p.atomic, p.pc = in.Sense, in.Next()
	case code.OpReceiveFrom:
		m.beginReceive(p, in.Sense, *regs.At(in.B))
	case code.OpReceive:
		m.receive(p)
	case code.OpReceived:
		m.received(p)
	case code.OpHalt:
		m.finish(p, *regs, nil)

	default:
		if !m.test(in, regs) {
			p.pc = in.Next()
		} else if p.pc = in.BeforeTarget().Next(); in.JumpsBack() {
			m.fuel--
		}
	}
}

// test does the work of a jump, and reports whether it is taken.
func (m *Machine) test(in *code.Instr, regs *Value) bool {
	b := regs.At(in.B)
	switch in.Op {
	case code.OpEq:
		return value.Equal(*b, m.loadY(in, regs), m.Poll) == in.Sense
	case code.OpGuard:
		return !m.guardHolds(in)
	case code.OpUncons:
		*regs.At(in.C), *regs.At(in.C + value.Size) = b.Car(), b.Cdr()
		return false
	case code.OpHead:
		car, cdr := b.Car(), b.Cdr()
		*regs.At(in.C) = cdr
		return !car.Is(in.K)
	case code.OpRange:
		m.applying = builtinOf(in)
		next := m.Calculate(value.Add, *b, value.Int(1), 0, 1)
		again := m.compare(in, next, m.loadY(in, regs))
		if *b = next; again {
			*b.At(value.Size) = next
		}
		return again
	case code.OpEach:
		*b = m.Listed(*b)
		cell := b.Pair()
		if cell != nil {
			*b.At(value.Size), *b = cell.Car, cell.Cdr
		} else if !in.Sense {
			Raise(value.TypeError, "expected a list to loop over, got %s", b.Brief())
		}
		return cell != nil
	}
	return m.compare(in, *b, m.loadY(in, regs)) == in.Sense
}

func (m *Machine) compare(in *code.Instr, x, y Value) bool {
	if x.IsNumber() && y.IsNumber() {
		return m.Mode.Compare(x, y)&orders[in.Op] != 0
	}
	return m.invoke(builtinOf(in), []Value{x, y}).IsNil() == m.applying.Negated
}

func (m *Machine) arithmetic(in *code.Instr, x, y Value) Value {
	op := operatorOf(in.Op)
	m.applying = builtinOf(in)
	if in.Argument == 0 {
		return m.Calculate(op, y, x, 0, 1)
	}
	return m.Calculate(op, x, y, 0, int(in.Argument))
}

// loadY returns the Y operand of in, or raises variable_not_bound.
func (m *Machine) loadY(in *code.Instr, regs *Value) Value {
	if in.C == code.GlobalY {
		return m.load(in.K)
	}
	return *m.operandY(in, regs)
}

// asBuiltin applies the built-in that in stands for.
func (m *Machine) asBuiltin(in *code.Instr, regs *Value) Value {
	x := *m.operandB(in, regs)
	if in.B < 0 {
		x = m.load(m.Symbols.AtSlot(^in.B / value.Size))
	}
	m.operands = [...]Value{x, m.loadY(in, regs), *regs.At(in.A)}
	return m.invoke(builtinOf(in), m.operands[:in.Op.Operands()])
}

// Freeze returns a read-only copy of v.
func (m *Machine) Freeze(v Value) Value {
	if m.Observer != nil {
		m.Observer.Freezing(v)
	}
	return value.Freeze(v, m)
}
