package vm

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// The parts of instructions that are too long to read in the dispatch loop. Go inlines most of them there.

// operandB returns the B operand of in, where that may be a global. It may be unbound.
func (m *Machine) operandB(in *code.Instr, regs *Value) *Value {
	if in.B >= 0 {
		return regs.At(in.B)
	}
	return m.firstValue.At(^in.B)
}

// operandY returns the Y operand of in. If it is a global, it may be unbound.
func (m *Machine) operandY(in *code.Instr, regs *Value) *Value {
	if in.C >= 0 {
		return regs.At(in.C)
	} else if in.C == code.ConstantY {
		return &in.K
	}
	return m.firstValue.At(in.D)
}

// calculate adds, subtracts, multiplies or divides.
func calculate[F float32 | float64](op code.Op, a, b F) F {
	switch op {
	case code.OpMul:
		return a * b
	case code.OpAdd:
		return a + b
	case code.OpSub:
		return a - b
	}
	return a / b
}

// compare makes the comparison that op stands for.
func compare[N int64 | float32 | float64](op code.Op, a, b N) bool {
	switch op {
	case code.OpLess:
		return a < b
	case code.OpGreater:
		return a > b
	case code.OpLessEq:
		return a <= b
	case code.OpGreaterEq:
		return a >= b
	}
	return a == b
}

// orders holds, for each comparison, the outcomes in which it is true.
var orders = [...]value.Order{
	code.OpLess: value.Below, code.OpLessEq: value.Below | value.Same, code.OpRange: value.Below,
	code.OpGreater: value.Above, code.OpGreaterEq: value.Above | value.Same, code.OpNumEq: value.Same,
}

// onAnyNumbers does arithmetic or a comparison on numbers of any type. It reports false if there is an error to raise.
func (m *Machine) onAnyNumbers(op code.Op, x, y Value) (Value, bool) {
	if !op.Jumps() {
		return m.Mode.Apply(operatorOf(op), x, y)
	} else if !x.IsNumber() || !y.IsNumber() {
		return value.Nil, false
	}
	return value.Bool(m.Mode.Compare(x, y)&orders[op] != 0), true
}

// operatorOf relies on both packages listing the operators in the same order.
func operatorOf(op code.Op) value.Operator { return value.Operator(op - code.OpAdd) }

// near is how far the dispatch loop walks along a list. A longer walk must poll.
const near = 32

// nearItem returns the place of item i of an array or a list, or nil if there is none or it is too far.
func nearItem(sequence *Value, i uint64) *Value {
	if sequence.IsArray() {
		return sequence.Element(i)
	}
	for ; i <= near && sequence.IsCons(); i-- {
		if i == 0 {
			return &sequence.AsCons().Car
		}
		sequence = &sequence.AsCons().Cdr
	}
	return nil
}

// nearWritableItem is nearItem, but returns nil for a place that is read-only.
func nearWritableItem(sequence *Value, i uint64) *Value {
	if sequence.IsWritableArray() {
		return sequence.Element(i)
	}
	for ; i <= near && sequence.IsWritableCons(); i-- {
		if i == 0 {
			return &sequence.AsCons().Car
		}
		sequence = &sequence.AsCons().Cdr
	}
	return nil
}

// nearLink returns the part of an association list that starts with the immediate key, or nil if there is none or it is too far.
func nearLink(list *Value, key Value) *Value {
	for n := near; n > 0 && list.IsCons(); n-- {
		link := list.AsCons()
		if !link.Car.IsCons() {
			break
		} else if link.Car.AsCons().Car.Is(key) {
			return list
		}
		list = &link.Cdr
	}
	return nil
}

// replacePair does OpSetAssoc at link, once the memory is accounted for. The old pair may be in another list, which keeps it.
func (m *Machine) replacePair(in *code.Instr, regs *Value, link *value.Cons, key Value) {
	pair := m.newPair()
	pair.Car, pair.Cdr = key, *regs.At(in.A)
	link.Car, *regs.At(in.A) = pair.Value(), *regs.At(in.B)
}

// makePair does an instruction that allocates one pair, whose memory is accounted for.
func (m *Machine) makePair(in *code.Instr, regs, y *Value) {
	cell, b := m.newPair(), regs.At(in.B)
	switch in.Op {
	case code.OpCons:
		cell.Car, cell.Cdr = *b, *y
		*regs.At(in.A) = cell.Value()
	case code.OpBox:
		cell.Car, cell.Cdr = *y, *b
		*b = cell.Value()
	default:
		end, last := regs.At(in.A), regs.At(in.A+value.Size)
		if cell.Car = *b; !last.IsNil() {
			end = &last.AsCons().Cdr
		}
		*end, *last = cell.Value(), cell.Value()
	}
}

// makeClosure does OpClosure.
func (m *Machine) makeClosure(p *Process) {
	site := p.pc.Site
	c := m.capture(&site.Lambda.Lambda, site.Captures)
	if site.Lambda.Expander {
		c.Rest = nil
	}
	if site.Lambda.Shared {
		c.OnExpose = &m.onExpose
	}
	*p.regs.At(p.pc.A) = c.Value()
}
