package vm

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// operandY returns the Y operand of in. If it is a global, it may be unbound.
func operandY(in *code.Instr, regs *Value) *Value {
	if in.K != nil {
		return in.K
	}
	return regs.At(in.C)
}

// run executes instructions until it meets one that step must do, or until fuel,
// which calls and backward jumps burn, is below zero. It returns the fuel.
//
// It calls no function that is not inlined: that keeps its state in machine registers.
func (t *thread) run(fuel int32) int32 {
	in, regs := t.pc, t.regs
	for {
		var holds bool // the outcome of a test
		switch in.Op {
		case code.OpMove:
			*regs.At(in.A) = *regs.At(in.B)
		case code.OpConst:
			*regs.At(in.A) = *in.K
		case code.OpGlobal:
			if in.K.IsUnbound() {
				goto stop
			}
			*regs.At(in.A) = *in.K
		case code.OpSetGlobal:
			if in.K.IsUnbound() {
				goto stop
			}
			*in.K = *regs.At(in.B)
		case code.OpCell:
			*regs.At(in.A) = regs.At(in.B).AsCons().Cdr
		case code.OpSetCell:
			regs.At(in.A).AsCons().Cdr = *regs.At(in.B)
		case code.OpFree:
			v := regs.At(code.ClosureSlot).AsClosure().Cells[in.C].Cdr
			if v.Is(value.Placeholder) {
				goto stop
			}
			*regs.At(in.A) = v
		case code.OpSetFree:
			regs.At(code.ClosureSlot).AsClosure().Cells[in.C].Cdr = *regs.At(in.B)

		case code.OpAdd:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				*regs.At(in.A) = value.AddInt(x, y)
			} else if value.BothF32(x, y) {
				*regs.At(in.A) = value.F32(x.AsF32() + y.AsF32())
			} else {
				goto stop
			}
		case code.OpSub:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				*regs.At(in.A) = value.SubInt(x, y)
			} else if value.BothF32(x, y) {
				*regs.At(in.A) = value.F32(x.AsF32() - y.AsF32())
			} else {
				goto stop
			}
		case code.OpMul:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				*regs.At(in.A) = value.Int(x.AsInt() * y.AsInt())
			} else if value.BothF32(x, y) {
				*regs.At(in.A) = value.F32(x.AsF32() * y.AsF32())
			} else {
				goto stop
			}
		case code.OpDiv:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) && y.AsInt() > 0 {
				*regs.At(in.A) = value.Int(int(int32(x.AsInt()) / int32(y.AsInt())))
			} else if value.BothF32(x, y) && y.AsF32() != 0 {
				*regs.At(in.A) = value.F32(x.AsF32() / y.AsF32())
			} else {
				goto stop
			}
		case code.OpMod:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) || y.AsInt() <= 0 {
				goto stop
			}
			*regs.At(in.A) = value.Int(int(int32(x.AsInt()) % int32(y.AsInt())))
		case code.OpAnd:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) {
				goto stop
			}
			*regs.At(in.A) = value.Int(x.AsInt() & y.AsInt())
		case code.OpOr:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) {
				goto stop
			}
			*regs.At(in.A) = value.Int(x.AsInt() | y.AsInt())
		case code.OpXor:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) {
				goto stop
			}
			*regs.At(in.A) = value.Int(x.AsInt() ^ y.AsInt())
		case code.OpShl:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) {
				goto stop
			}
			*regs.At(in.A) = value.Int(x.AsInt() << (y.AsInt() & 31))
		case code.OpShr:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) {
				goto stop
			}
			*regs.At(in.A) = value.Int(x.AsInt() >> (y.AsInt() & 31))

		case code.OpCar:
			list := regs.At(in.B)
			if !list.IsCons() || list.AsCons().Car.IsError() {
				goto stop
			}
			*regs.At(in.A) = list.AsCons().Car
		case code.OpCdr:
			list := regs.At(in.B)
			if !list.IsCons() || list.AsCons().Cdr.IsError() {
				goto stop
			}
			*regs.At(in.A) = list.AsCons().Cdr
		case code.OpIx:
			item := nearItem(regs.At(in.B), operandY(in, regs))
			if item == nil || item.IsError() {
				goto stop
			}
			*regs.At(in.A) = *item
		case code.OpByte:
			buffer, i := regs.At(in.B), operandY(in, regs)
			if !buffer.IsBuffer() || !i.IsInt() || uint(i.AsInt()) >= uint(len(buffer.AsBuffer().Data)) {
				goto stop
			}
			*regs.At(in.A) = value.Int(int(buffer.AsBuffer().Data[i.AsInt()]))
		case code.OpSetByte:
			buffer, i, v := regs.At(in.B), regs.At(in.C), regs.At(in.A)
			if !buffer.IsWritableBuffer() || !value.BothInt(i, v) || uint(i.AsInt()) >= uint(len(buffer.AsBuffer().Data)) {
				goto stop
			}
			buffer.AsBuffer().Data[i.AsInt()] = byte(v.AsInt())

		case code.OpOperator:
			operator := regs.At(in.B + code.ClosureSlot)
			if in.K != nil {
				*operator = *in.K
			}
			if operator.IsCons() || operator.IsUnbound() {
				goto stop
			}
		case code.OpCall:
			callee := regs.At(in.B)
			operator := callee.At(code.ClosureSlot)
			if in.K != nil {
				*operator = *in.K
			}
			if !operator.IsClosure() {
				goto stop
			}
			fn, depth := code.FunctionOf(operator.AsClosure()), regs.At(code.LinkSlot).Count()
			if fn.Arity != in.C || operator.AsClosure().Exposed || depth <= 0 || callee.Addr()+uintptr(fn.FrameSize) > t.end {
				goto stop
			}
			*callee.At(code.LinkSlot) = value.Control(in, depth-1)
			in, regs = fn.Entry, callee
			goto burn
		case code.OpTailCall:
			operator := in.K
			if operator == nil {
				operator = regs.At(in.B + code.ClosureSlot)
			}
			if !operator.IsClosure() {
				goto stop
			}
			fn := code.FunctionOf(operator.AsClosure())
			if fn.Arity != in.C || operator.AsClosure().Exposed || regs.Addr()+uintptr(fn.FrameSize) > t.end {
				goto stop
			}
			*regs.At(code.ClosureSlot) = *operator
			for r := code.Reg(0); r < in.C*value.Size; r += value.Size {
				*regs.At(r) = *regs.At(in.B + r)
			}
			in = fn.Entry
			goto burn
		case code.OpReturn:
			result := *regs.At(in.B)
			in = value.Pointer[code.Instr](*regs.At(code.LinkSlot))
			regs = regs.At(-in.B)
			*regs.At(in.A) = result
		case code.OpLanding:

		case code.OpJump:
			goto jump
		case code.OpIf:
			holds = !regs.At(in.B).IsNil()
			goto branch
		case code.OpLess:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				holds = x.Rank() < y.Rank()
			} else if value.BothF32(x, y) {
				holds = x.AsF32() < y.AsF32()
			} else {
				goto stop
			}
			goto branch
		case code.OpLessEq:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				holds = x.Rank() <= y.Rank()
			} else if value.BothF32(x, y) {
				holds = x.AsF32() <= y.AsF32()
			} else {
				goto stop
			}
			goto branch
		case code.OpGreater:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				holds = x.Rank() > y.Rank()
			} else if value.BothF32(x, y) {
				holds = x.AsF32() > y.AsF32()
			} else {
				goto stop
			}
			goto branch
		case code.OpGreaterEq:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				holds = x.Rank() >= y.Rank()
			} else if value.BothF32(x, y) {
				holds = x.AsF32() >= y.AsF32()
			} else {
				goto stop
			}
			goto branch
		case code.OpNumEq:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) {
				goto stop
			}
			holds = x.Is(*y)
			goto branch
		case code.OpEq:
			x, y := regs.At(in.B), operandY(in, regs)
			if y.IsUnbound() || !(x.IsImmediate() || y.IsImmediate()) {
				goto stop
			}
			holds = x.Is(*y)
			goto branch
		case code.OpIs:
			holds = regs.At(in.B).Is(*in.K)
			goto branch
		case code.OpGuard:
			if *in.K != in.Site.Macro {
				goto stop
			}
			goto jump
		case code.OpUncons:
			list := regs.At(in.B)
			if list.IsClosure() {
				goto stop
			} else if !list.IsCons() {
				goto jump
			}
			cell := list.AsCons()
			*regs.At(in.C), *regs.At(in.C + value.Size) = cell.Car, cell.Cdr
		case code.OpHead:
			list := regs.At(in.B)
			if list.IsClosure() {
				goto stop
			} else if !list.HasHead(*in.K) {
				goto jump
			}
			*regs.At(in.C) = list.AsCons().Cdr
		case code.OpRange:
			counter, end := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(counter, end) {
				goto stop
			}
			if counter.Increment(); counter.Rank() < end.Rank() {
				*counter.At(value.Size) = *counter
				goto jump
			}
		case code.OpEach:
			if list := regs.At(in.B); list.IsCons() {
				cell := list.AsCons()
				*list.At(value.Size), *list = cell.Car, cell.Cdr
				goto jump
			} else if !list.IsNil() {
				goto stop
			}
		default:
			goto stop
		}
		in = in.Next()
		continue

	branch:
		if holds != in.Sense {
			in = in.Next()
			continue
		}
	jump:
		if in.A > 0 {
			in = in.Target()
			continue
		}
		in = in.Target()
	burn:
		if fuel--; fuel < 0 {
			break
		}
	}
stop:
	t.pc, t.regs = in, regs
	return fuel
}

// nearItem returns item i of an array, or of a list if it is near the front. Otherwise it returns nil.
func nearItem(sequence, i *Value) *Value {
	const near = 32
	n := uint(i.AsInt())
	if !i.IsInt() {
		return nil
	} else if sequence.Kind() == value.KindArray && n < uint(len(sequence.Elements())) {
		return &sequence.Elements()[n]
	}
	for ; n < near && sequence.IsCons(); n-- {
		if n == 0 {
			return &sequence.AsCons().Car
		}
		sequence = &sequence.AsCons().Cdr
	}
	return nil
}
