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

// dispatch executes instructions until it meets one that step must do, or until fuel,
// which calls and backward jumps burn, is below zero.
//
// Go would keep the loop's state in memory if it were live across calls in more than one
// place. So every call that is not inlined, but that of rarerCase, saves and reloads it.
func (m *Machine) dispatch(t *thread) {
	in, regs, fuel := t.pc, t.regs, m.fuel
	for {
		var holds bool       // the outcome of a test
		var builtin *Builtin // to invoke
		var result Value     // of that
		switch in.Op {
		case code.OpMove:
			regs.At(in.A).Set(*regs.At(in.B))
		case code.OpConst:
			regs.At(in.A).Set(*in.K)
		case code.OpGlobal:
			if in.K.IsUnbound() {
				goto stop
			}
			regs.At(in.A).Set(*in.K)
		case code.OpSetGlobal:
			if in.K.IsUnbound() {
				goto stop
			}
			in.K.Set(*regs.At(in.B))
		case code.OpCell:
			regs.At(in.A).Set(regs.At(in.B).AsCons().Cdr)
		case code.OpSetCell:
			regs.At(in.A).AsCons().Cdr.Set(*regs.At(in.B))
		case code.OpFree:
			v := regs.At(code.ClosureSlot).AsClosure().Cells[in.C].Cdr
			if v.Is(value.Placeholder) {
				goto stop
			}
			regs.At(in.A).Set(v)
		case code.OpSetFree:
			regs.At(code.ClosureSlot).AsClosure().Cells[in.C].Cdr.Set(*regs.At(in.B))

		case code.OpAdd:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				regs.At(in.A).Set(value.AddInt(x, y))
			} else if value.BothF32(x, y) {
				regs.At(in.A).Set(value.F32(x.AsF32() + y.AsF32()))
			} else if value.AsF32s(x, y) {
				regs.At(in.A).Set(value.F32(x.ToF32() + y.ToF32()))
			} else if value.AsU32s(x, y) {
				regs.At(in.A).Set(value.U32(x.ToU32() + y.ToU32()))
			} else {
				goto rarer
			}
		case code.OpSub:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				regs.At(in.A).Set(value.SubInt(x, y))
			} else if value.BothF32(x, y) {
				regs.At(in.A).Set(value.F32(x.AsF32() - y.AsF32()))
			} else if value.AsF32s(x, y) {
				regs.At(in.A).Set(value.F32(x.ToF32() - y.ToF32()))
			} else if value.AsU32s(x, y) {
				regs.At(in.A).Set(value.U32(x.ToU32() - y.ToU32()))
			} else {
				goto rarer
			}
		case code.OpNegate:
			if x := regs.At(in.B); x.IsInt() {
				regs.At(in.A).Set(value.Int(-x.AsInt()))
			} else if value.BothF32(x, x) {
				regs.At(in.A).Set(value.F32(0 - x.AsF32()))
			} else {
				goto stop
			}
		case code.OpMul:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				regs.At(in.A).Set(value.Int(x.AsInt() * y.AsInt()))
			} else if value.BothF32(x, y) {
				regs.At(in.A).Set(value.F32(x.AsF32() * y.AsF32()))
			} else if value.AsF32s(x, y) {
				regs.At(in.A).Set(value.F32(x.ToF32() * y.ToF32()))
			} else if value.AsU32s(x, y) {
				regs.At(in.A).Set(value.U32(x.ToU32() * y.ToU32()))
			} else {
				goto rarer
			}
		case code.OpDiv:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) && y.AsInt() != 0 {
				regs.At(in.A).Set(value.Int(int(int32(x.AsInt()) / int32(y.AsInt()))))
			} else if value.BothF32(x, y) && y.AsF32() != 0 {
				regs.At(in.A).Set(value.F32(x.AsF32() / y.AsF32()))
			} else if value.AsF32s(x, y) && y.ToF32() != 0 {
				regs.At(in.A).Set(value.F32(x.ToF32() / y.ToF32()))
			} else {
				goto rarer
			}
		case code.OpMod:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) || y.AsInt() <= 0 {
				goto rarer
			}
			regs.At(in.A).Set(value.Int(int(int32(x.AsInt()) % int32(y.AsInt()))))
		case code.OpAnd:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				regs.At(in.A).Set(value.Int(x.AsInt() & y.AsInt()))
			} else if value.AsU32s(x, y) {
				regs.At(in.A).Set(value.U32(x.ToU32() & y.ToU32()))
			} else {
				goto rarer
			}
		case code.OpOr:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				regs.At(in.A).Set(value.Int(x.AsInt() | y.AsInt()))
			} else if value.AsU32s(x, y) {
				regs.At(in.A).Set(value.U32(x.ToU32() | y.ToU32()))
			} else {
				goto rarer
			}
		case code.OpXor:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				regs.At(in.A).Set(value.Int(x.AsInt() ^ y.AsInt()))
			} else if value.AsU32s(x, y) {
				regs.At(in.A).Set(value.U32(x.ToU32() ^ y.ToU32()))
			} else {
				goto rarer
			}
		case code.OpShl:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				regs.At(in.A).Set(value.Int(x.AsInt() << (y.AsInt() & 31)))
			} else if value.AsU32s(x, y) {
				regs.At(in.A).Set(value.U32(x.ToU32() << (y.ToU32() & 31)))
			} else {
				goto rarer
			}
		case code.OpShr:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				regs.At(in.A).Set(value.Int(x.AsInt() >> (y.AsInt() & 31)))
			} else if value.AsU32s(x, y) {
				regs.At(in.A).Set(value.U32(x.ToU32() >> (y.ToU32() & 31)))
			} else {
				goto rarer
			}

		case code.OpCar:
			list := regs.At(in.B)
			if !list.IsCons() || list.AsCons().Car.IsError() {
				goto stop
			}
			regs.At(in.A).Set(list.AsCons().Car)
		case code.OpCdr:
			list := regs.At(in.B)
			if !list.IsCons() || list.AsCons().Cdr.IsError() {
				goto stop
			}
			regs.At(in.A).Set(list.AsCons().Cdr)
		case code.OpSetCdr:
			list, y := regs.At(in.B), operandY(in, regs)
			if !list.IsCons() || list.IsConst() || y.IsUnbound() {
				goto stop
			}
			list.AsCons().Cdr = *y
			regs.At(in.A).Set(value.T)
		case code.OpRest:
			regs.At(in.A).Set(regs.At(code.ClosureSlot).AsClosure().Surplus())
		case code.OpIx:
			var item *Value
			if sequence, i := regs.At(in.B), operandY(in, regs).Index(); sequence.IsArray() {
				item = sequence.Element(i)
			} else if pair := nearPair(*sequence, i); pair.IsCons() {
				item = &pair.AsCons().Car
			}
			if item == nil || item.IsError() {
				goto stop
			}
			regs.At(in.A).Set(*item)
		case code.OpSetIx:
			var item *Value
			sequence, i := regs.At(in.B), regs.At(in.C).Index()
			if sequence.IsArray() {
				item = sequence.Element(i)
			} else if pair := nearPair(*sequence, i); pair.IsCons() && !pair.IsConst() {
				item = &pair.AsCons().Car
			}
			if item == nil || sequence.IsConst() {
				goto stop
			}
			item.Set(*regs.At(in.A))
			regs.At(in.A).Set(*sequence)
		case code.OpAssoc:
			goto rarer
		case code.OpLength:
			array := regs.At(in.B)
			if !array.IsArray() {
				builtin = m.builtin(in.Site.Native)
				goto invoke
			}
			regs.At(in.A).Set(value.Int(len(array.Elements())))
		case code.OpSize:
			buffer := regs.At(in.B).Buffer()
			if buffer == nil {
				goto stop
			}
			regs.At(in.A).Set(value.Int(len(buffer.Data)))
		case code.OpByte:
			buffer, i := regs.At(in.B), operandY(in, regs)
			if !buffer.IsBuffer() || !i.IsInt() || uint(i.AsInt()) >= uint(len(buffer.AsBuffer().Data)) {
				goto stop
			}
			regs.At(in.A).Set(value.Int(int(buffer.AsBuffer().Data[i.AsInt()])))
		case code.OpSetByte:
			buffer, i, v := regs.At(in.B), regs.At(in.C), regs.At(in.A)
			if !buffer.IsWritableBuffer() || !value.BothInt(i, v) || uint(i.AsInt()) >= uint(len(buffer.AsBuffer().Data)) {
				goto stop
			}
			buffer.AsBuffer().Data[i.AsInt()] = byte(v.AsInt())

		case code.OpCons, code.OpCollect, code.OpBox:
			if (in.Op == code.OpCons && operandY(in, regs).IsUnbound()) || !m.affords(value.ConsSize) {
				goto stop
			}
			t.pc, t.regs, m.fuel = in, regs, fuel
			makePair(in, regs)
			in, regs, fuel = t.pc, t.regs, m.fuel
		case code.OpBuiltin:
			builtin = m.builtin(in.Site.Native)
			goto invoke

		case code.OpOperator:
			operator := regs.At(in.B + code.ClosureSlot)
			if in.K != nil {
				operator.Set(*in.K)
			}
			if operator.IsCons() || operator.IsUnbound() {
				goto stop
			}
		case code.OpCall, code.OpStart:
			callee := regs.At(in.B)
			operator := callee.At(code.ClosureSlot)
			if in.K != nil {
				operator.Set(*in.K)
			}
			if !operator.IsClosure() {
				builtin = m.Builtin(*operator)
				goto indirect
			}
			fn, depth := code.FunctionOf(operator.AsClosure()), regs.At(code.LinkSlot).Count()
			if fn.Arity != in.C || operator.AsClosure().Exposed || depth <= 0 || callee.Addr()+uintptr(fn.FrameSize) > t.end {
				goto stop
			}
			callee.At(code.LinkSlot).Set(value.Control(in, depth-1))
			in, regs = fn.Entry, callee
			goto burn
		case code.OpTailCall:
			operator := in.K
			if operator == nil {
				operator = regs.At(in.B + code.ClosureSlot)
			}
			if !operator.IsClosure() {
				builtin = m.Builtin(*operator)
				goto indirect
			}
			fn := code.FunctionOf(operator.AsClosure())
			if fn.Arity != in.C || operator.AsClosure().Exposed || regs.Addr()+uintptr(fn.FrameSize) > t.end {
				goto stop
			}
			regs.At(code.ClosureSlot).Set(*operator)
			for r := code.Reg(0); r < in.C*value.Size; r += value.Size {
				regs.At(r).Set(*regs.At(in.B + r))
			}
			in = fn.Entry
			goto burn
		case code.OpReturn:
			result = *regs.At(in.B)
			in = value.Pointer[code.Instr](*regs.At(code.LinkSlot))
			regs = regs.At(-in.B)
			regs.At(in.A).Set(result)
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
			} else if value.AsF32s(x, y) {
				holds = x.ToF32() < y.ToF32()
			} else {
				goto rarer
			}
			goto branch
		case code.OpLessEq:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				holds = x.Rank() <= y.Rank()
			} else if value.BothF32(x, y) {
				holds = x.AsF32() <= y.AsF32()
			} else if value.AsF32s(x, y) {
				holds = x.ToF32() <= y.ToF32()
			} else {
				goto rarer
			}
			goto branch
		case code.OpGreater:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				holds = x.Rank() > y.Rank()
			} else if value.BothF32(x, y) {
				holds = x.AsF32() > y.AsF32()
			} else if value.AsF32s(x, y) {
				holds = x.ToF32() > y.ToF32()
			} else {
				goto rarer
			}
			goto branch
		case code.OpGreaterEq:
			if x, y := regs.At(in.B), operandY(in, regs); value.BothInt(x, y) {
				holds = x.Rank() >= y.Rank()
			} else if value.BothF32(x, y) {
				holds = x.AsF32() >= y.AsF32()
			} else if value.AsF32s(x, y) {
				holds = x.ToF32() >= y.ToF32()
			} else {
				goto rarer
			}
			goto branch
		case code.OpNumEq:
			x, y := regs.At(in.B), operandY(in, regs)
			if !value.BothInt(x, y) {
				goto rarer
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
				counter.At(value.Size).Set(*counter)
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

	indirect:
		if builtin == nil || builtin.Control || !builtin.Accepts(int(in.C)) || in.Op == code.OpStart {
			break
		}
		fuel--
	invoke:
		t.pc, t.regs, m.fuel, m.stepStart = in, regs, fuel, m.allocated
		if m.applying != builtin {
			m.applying = builtin
		}
		if result = builtin.Fn(Call{m, regs.At(in.B).Span(in.C)}); result.IsError() || len(m.cancellable) > 0 {
			result = m.conclude(result)
		}
		m.hurry(builtinEffort)
		in, regs, fuel = t.pc.Next(), t.regs, m.fuel
		if regs.At(t.pc.A).Set(result); fuel < 0 {
			break
		}
		continue

	rarer:
		if done, outcome := rarerCase(in, regs); !done {
			break
		} else if holds = outcome; !in.Op.Jumps() {
			in = in.Next()
			continue
		}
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
	t.pc, t.regs, m.fuel = in, regs, fuel
}

// makePair does an instruction that allocates one pair, whose memory is accounted for.
func makePair(in *code.Instr, regs *Value) {
	cell, b := new(value.Cons), regs.At(in.B)
	switch in.Op {
	case code.OpCons:
		cell.Car, cell.Cdr = *b, *operandY(in, regs)
		*regs.At(in.A) = cell.Value()
	case code.OpBox:
		cell.Car, cell.Cdr = *in.K, *b
		*b = cell.Value()
	default:
		end, last := regs.At(in.A), regs.At(in.A+value.Size)
		if cell.Car = *b; !last.IsNil() {
			end = &last.AsCons().Cdr
		}
		*end, *last = cell.Value(), cell.Value()
	}
}
