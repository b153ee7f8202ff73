package vm

import (
	"encoding/binary"
	"math"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// dispatch executes instructions until it meets one that step must do, or until fuel,
// which calls and backward jumps burn, is below zero at one of those. It then reports true.
//
// Each case does what is common, and leaves the rest to one of the labels after the switch.
// Go would keep the loop's state in memory if it were live across a call.
// So every call that is not inlined saves that state in p, and reloads it.
func (m *Machine) dispatch(p *Process) (paused bool) {
	in, regs := p.pc, p.regs
	var (
		x, y    *Value   // the operands B and Y
		holds   bool     // the outcome of a test
		builtin *Builtin // to invoke
		args    []Value  // of that
		result  Value
	)
	// Entering past next gives the loop one head and one way back to it. If next is
	// a head, Go's layout costs each instruction a jump more, which is up to a fifth of its time.
	goto execute
next:
	in = in.Next()
execute:
	switch in.Variant {
	case code.OpMoveTwice:
		regs.At(in.A).Set(*regs.At(in.B))
		in = in.Next()
		fallthrough
	case code.OpMove:
		regs.At(in.A).Set(*regs.At(in.B))
	case code.OpConst:
		regs.At(in.A).Set(in.K)
	case code.OpGlobal:
		if x = m.firstValue.At(in.D); x.IsUnbound() {
			goto stop
		}
		regs.At(in.A).Set(*x)
	case code.OpSetGlobal, code.OpDefine:
		if x = m.firstValue.At(in.D); !x.IsNumber() && (x.IsUnbound() || m.watches[in.K.Slot()].watched) {
			goto stop
		} else if in.Op == code.OpDefine {
			if p.constant || !x.IsNumber() {
				goto stop
			}
			regs.At(in.A).Set(*regs.At(in.B))
		}
		x.Set(*regs.At(in.B))
	case code.OpCell:
		regs.At(in.A).Set(regs.At(in.B).AsCons().Cdr)
	case code.OpSetCell:
		regs.At(in.A).AsCons().Cdr.Set(*regs.At(in.B))
	case code.OpFree:
		if x = &regs.At(code.ClosureSlot).AsClosure().Cells[in.C].Cdr; x.Is(value.Placeholder) {
			goto stop
		}
		regs.At(in.A).Set(*x)
	case code.OpSetFree:
		regs.At(code.ClosureSlot).AsClosure().Cells[in.C].Cdr.Set(*regs.At(in.B))
	case code.OpRest:
		regs.At(in.A).Set(regs.At(code.ClosureSlot).AsClosure().Surplus())

	case code.OpAddInt:
		if x = regs.At(in.B); x.IsInt() {
			if result = x.Plus(in.D); m.ints.Holds(result) {
				regs.At(in.A).Set(result)
				goto next
			}
		}
		fallthrough
	case code.OpAdd:
		x, y = regs.At(in.B), m.operandY(in, regs)
		goto add
	case code.OpAddRegister:
		x, y = regs.At(in.B), regs.At(in.C)
		goto add
	case code.OpSubInt:
		if x = regs.At(in.B); x.IsInt() {
			if result = x.Plus(-in.D); m.ints.Holds(result) {
				regs.At(in.A).Set(result)
				goto next
			}
		}
		fallthrough
	case code.OpSub:
		x, y = regs.At(in.B), m.operandY(in, regs)
		goto subtract
	case code.OpSubRegister:
		x, y = regs.At(in.B), regs.At(in.C)
		goto subtract
	case code.OpMulInt:
		if x = regs.At(in.B); x.IsSmall() {
			if result = x.Times(int64(in.D)); m.ints.Holds(result) {
				regs.At(in.A).Set(result)
				goto next
			}
		}
		fallthrough
	case code.OpMul:
		x, y = regs.At(in.B), m.operandY(in, regs)
		goto multiply
	case code.OpMulRegister:
		x, y = regs.At(in.B), regs.At(in.C)
		goto multiply
	case code.OpDiv:
		if x, y = regs.At(in.B), m.operandY(in, regs); !value.BothInt(x, y) || y.AsInt64() <= 0 {
			goto mixed
		}
		regs.At(in.A).Set(value.DivInt(x, y))
	case code.OpModInt:
		if x = regs.At(in.B); x.IsCount() {
			regs.At(in.A).Set(x.ModCount(uint32(in.D)))
			goto next
		}
		fallthrough
	case code.OpMod:
		if x, y = regs.At(in.B), m.operandY(in, regs); x.IsCount() && y.IsCount() && y.ToU32() > 0 {
			regs.At(in.A).Set(x.ModCount(y.ToU32()))
		} else if value.BothInt(x, y) && y.AsInt64() > 0 {
			regs.At(in.A).Set(value.ModInt(x, y))
		} else {
			goto anyNumbers
		}
	case code.OpAndInt:
		if x = regs.At(in.B); x.IsWord() {
			regs.At(in.A).Set(value.AndWord(x, &in.K))
			goto next
		}
		fallthrough
	case code.OpAnd:
		if x, y = regs.At(in.B), m.operandY(in, regs); !value.BothInt(x, y) && !value.AsU32s(x, y) {
			goto anyNumbers
		}
		regs.At(in.A).Set(value.AndWord(x, y))
	case code.OpOr:
		if x, y = regs.At(in.B), m.operandY(in, regs); value.BothInt(x, y) {
			regs.At(in.A).Set(value.OrInt(x, y))
		} else if value.AsU32s(x, y) {
			regs.At(in.A).Set(value.U32(x.ToU32() | y.ToU32()))
		} else {
			goto anyNumbers
		}
	case code.OpXor:
		if x, y = regs.At(in.B), m.operandY(in, regs); value.BothInt(x, y) {
			regs.At(in.A).Set(value.XorInt(x, y))
		} else if value.AsU32s(x, y) {
			regs.At(in.A).Set(value.U32(x.ToU32() ^ y.ToU32()))
		} else {
			goto anyNumbers
		}
	case code.OpShl:
		if x, y = regs.At(in.B), m.operandY(in, regs); x.IsSmall() && y.Index() < 28 {
			if result = value.ShlInt(x, y.Index()); !m.ints.Holds(result) {
				goto beyondRange
			}
			regs.At(in.A).Set(result)
		} else if value.AsU32s(x, y) {
			regs.At(in.A).Set(value.U32(x.ToU32() << (y.ToU32() & 31)))
		} else {
			goto anyNumbers
		}
	case code.OpShrInt:
		if x = regs.At(in.B); x.IsWord() {
			regs.At(in.A).Set(value.ShrWord(x, uint64(in.D)))
			goto next
		}
		fallthrough
	case code.OpShr:
		if x, y = regs.At(in.B), m.operandY(in, regs); !x.IsWord() || y.Index() >= 32 {
			goto anyNumbers
		}
		regs.At(in.A).Set(value.ShrWord(x, y.Index()))

	case code.OpCar:
		if x = regs.At(in.B); !x.IsCons() || x.AsCons().Car.IsError() {
			goto asBuiltin
		}
		regs.At(in.A).Set(x.AsCons().Car)
	case code.OpCdr:
		if x = regs.At(in.B); !x.IsCons() || x.AsCons().Cdr.IsError() {
			goto asBuiltin
		}
		regs.At(in.A).Set(x.AsCons().Cdr)
	case code.OpLength:
		if x = m.operandB(in, regs); !x.IsArray() {
			goto asBuiltin
		}
		regs.At(in.A).Set(x.ArrayLength())
	case code.OpSize:
		if x = m.operandB(in, regs); x.Buffer() == nil {
			goto asBuiltin
		}
		regs.At(in.A).Set(value.Length(len(x.AsBuffer().Data)))
	case code.OpSetCdr:
		if x, y = regs.At(in.B), m.operandY(in, regs); !x.IsCons() || x.IsConst() || y.IsUnbound() {
			goto asBuiltin
		}
		x.AsCons().Cdr = *y
		regs.At(in.A).Set(value.T)
	case code.OpIx:
		if x = nearItem(m.operandB(in, regs), m.operandY(in, regs).Index()); x == nil || x.IsError() {
			goto asBuiltin
		}
		regs.At(in.A).Set(*x)
	case code.OpSetIx:
		x = regs.At(in.B)
		if y = nearWritableItem(x, m.operandY(in, regs).Index()); y == nil {
			goto asBuiltin
		}
		y.Set(*regs.At(in.A))
		regs.At(in.A).Set(*x)
	case code.OpAssoc:
		if x, y = m.operandB(in, regs), m.operandY(in, regs); !y.IsImmediate() {
			goto asBuiltin
		} else if x = nearLink(x, *y); x == nil {
			goto asBuiltin
		} else if x = &x.AsCons().Car.AsCons().Cdr; x.IsError() {
			goto asBuiltin
		}
		regs.At(in.A).Set(*x)
	case code.OpSetAssoc:
		if x, y = regs.At(in.B), m.operandY(in, regs); !y.IsImmediate() {
			goto asBuiltin
		} else if x = nearLink(x, *y); x == nil || !x.IsWritableCons() || !m.affords(value.ConsSize) {
			goto asBuiltin
		}
		p.pc, p.regs = in, regs
		m.replacePair(in, regs, x.AsCons(), *y)
		in, regs = p.pc, p.regs
	case code.OpByte:
		x = m.operandB(in, regs)
		i := m.operandY(in, regs).Index()
		if !x.IsBuffer() || i >= uint64(len(x.AsBuffer().Data)) {
			goto asBuiltin
		}
		regs.At(in.A).Set(value.Length(int(x.AsBuffer().Data[i])))
	case code.OpWord:
		x = m.operandB(in, regs)
		i := m.operandY(in, regs).Offset()
		if !x.IsBuffer() || i+4 > uint64(len(x.AsBuffer().Data)) {
			goto asBuiltin
		}
		regs.At(in.A).Set(value.U32(binary.BigEndian.Uint32(x.AsBuffer().Data[i:])))
	case code.OpSetByte:
		x, y = regs.At(in.B), regs.At(in.A)
		i := m.operandY(in, regs).Index()
		if !x.IsWritableBuffer() || !y.IsInt() || i >= uint64(len(x.AsBuffer().Data)) {
			goto stop
		}
		x.AsBuffer().Data[i] = byte(y.AsInt64())

	case code.OpCons, code.OpCollect, code.OpBox:
		if y = m.operandY(in, regs); y.IsUnbound() || !m.affords(value.ConsSize) {
			goto stop
		}
		p.pc, p.regs = in, regs
		m.makePair(in, regs, y)
		in, regs = p.pc, p.regs
	case code.OpClosure:
		p.pc, p.regs, m.stepStart = in, regs, m.allocated
		m.makeClosure(p)
		in, regs = p.pc, p.regs
	case code.OpGuardAndGet:
		if in.C != m.epoch {
			goto stop
		}
		in = in.Next()
		fallthrough
	case code.OpGet:
		if x, y = m.operandB(in, regs), m.operandY(in, regs); x.IsTable() && y.IsImmediate() {
			if y = x.AsTable().PlaceAmongFew(y); y != nil {
				regs.At(in.A).Set(*y)
				goto next
			}
		}
		fallthrough
	case code.OpQuick1, code.OpQuick2, code.OpQuick3:
		p.pc, p.regs = in, regs
		done := in.Site.Native.Quick(m.Mode, regs.At(in.A), m.operandB(in, regs), m.operandY(in, regs))
		if in, regs = p.pc, p.regs; !done {
			goto asBuiltin
		}
	case code.OpBuiltin:
		builtin, args = builtinOf(in), regs.At(in.B).Span(in.C)
		goto invoke

	case code.OpOperator:
		if x = regs.At(in.B + code.ClosureSlot); in.Sense {
			x.Set(*m.firstValue.At(in.D))
		}
		if x.IsCons() || x.IsUnbound() {
			goto stop
		}
	case code.OpMoveAndCall:
		regs.At(in.A).Set(*regs.At(in.B))
		in = in.Next()
		fallthrough
	case code.OpCall, code.OpStart:
		callee := regs.At(in.B)
		if x = callee.At(code.ClosureSlot); in.Sense {
			x.Set(*m.firstValue.At(in.D))
		}
		if !x.IsClosure() {
			goto indirect
		}
		fn, depth := code.FunctionOf(x.AsClosure()), regs.At(code.LinkSlot).Count()
		if fn.Arity != in.C || x.AsClosure().Exposed || depth <= 0 || callee.Addr()+uintptr(fn.FrameSize) > p.end {
			goto stop
		}
		callee.At(code.LinkSlot).Set(value.Control(in, depth-1))
		in, regs = fn.Entry, callee
		goto burn
	case code.OpTailCall:
		if x = regs.At(in.B + code.ClosureSlot); in.Sense {
			x = m.firstValue.At(in.D)
		}
		if !x.IsClosure() {
			goto indirect
		}
		fn := code.FunctionOf(x.AsClosure())
		if fn.Arity != in.C || x.AsClosure().Exposed || regs.Addr()+uintptr(fn.FrameSize) > p.end {
			goto stop
		}
		regs.At(code.ClosureSlot).Set(*x)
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

	case code.OpReceiveFrom:
		if in.Sense || p.atomic || p.callbacks > 0 {
			goto stop
		}
		p.tried, p.timeout = 0, noTimeout
	case code.OpReceive:
		if p.tried >= len(p.messages) || p.timeout == timeoutOffered {
			goto stop
		}
		*regs.At(in.B) = p.messages[p.tried]
		p.tried++
	case code.OpReceived:
		if p.tried != 1 || len(p.messages) != 1 || p.timeout != noTimeout {
			goto stop
		}
		p.pc, p.regs = in, regs
		m.recycleMessage(p, p.messages[0], in.C)
		in, regs = p.pc, p.regs
		p.messages[0], p.messages, p.tried, p.fresh = value.Nil, p.messages[:0], 0, nil

	case code.OpJump:
		goto jump
	case code.OpIf:
		if regs.At(in.B).IsNil() != in.Sense {
			goto jump
		}
	case code.OpJumpBelowInt:
		if x, y = regs.At(in.B), &in.K; !x.IsInt() {
			goto compareFloats
		} else if x.Rank() < y.Rank() {
			goto jump
		}
	case code.OpJumpNotBelowInt:
		if x, y = regs.At(in.B), &in.K; !x.IsInt() {
			goto compareFloats
		} else if x.Rank() >= y.Rank() {
			goto jump
		}
	case code.OpJumpAboveInt:
		if x, y = regs.At(in.B), &in.K; !x.IsInt() {
			goto compareFloats
		} else if x.Rank() > y.Rank() {
			goto jump
		}
	case code.OpJumpNotAboveInt:
		if x, y = regs.At(in.B), &in.K; !x.IsInt() {
			goto compareFloats
		} else if x.Rank() <= y.Rank() {
			goto jump
		}
	case code.OpJumpSameInt:
		if x, y = regs.At(in.B), &in.K; !x.IsInt() {
			goto compareFloats
		} else if x.Rank() == y.Rank() {
			goto jump
		}
	case code.OpJumpNotSameInt:
		if x, y = regs.At(in.B), &in.K; !x.IsInt() {
			goto compareFloats
		} else if x.Rank() != y.Rank() {
			goto jump
		}
	case code.OpJumpBelowRegister:
		if x, y = regs.At(in.B), regs.At(in.C); !value.BothInt(x, y) {
			goto compareFloats
		} else if x.Rank() < y.Rank() {
			goto jump
		}
	case code.OpJumpNotBelowRegister:
		if x, y = regs.At(in.B), regs.At(in.C); !value.BothInt(x, y) {
			goto compareFloats
		} else if x.Rank() >= y.Rank() {
			goto jump
		}
	case code.OpJumpAboveRegister:
		if x, y = regs.At(in.B), regs.At(in.C); !value.BothInt(x, y) {
			goto compareFloats
		} else if x.Rank() > y.Rank() {
			goto jump
		}
	case code.OpJumpNotAboveRegister:
		if x, y = regs.At(in.B), regs.At(in.C); !value.BothInt(x, y) {
			goto compareFloats
		} else if x.Rank() <= y.Rank() {
			goto jump
		}
	case code.OpLess, code.OpLessEq, code.OpGreater, code.OpGreaterEq, code.OpNumEq:
		if x, y = regs.At(in.B), m.operandY(in, regs); !value.BothInt(x, y) {
			goto compareFloats
		}
		holds = compare(in.Op, x.Rank(), y.Rank())
		goto branch
	case code.OpEq:
		if x, y = regs.At(in.B), m.operandY(in, regs); !y.IsUnbound() && (x.IsImmediate() || y.IsImmediate()) {
			holds = x.Is(*y)
			goto branch
		} else if !x.IsBuffer() || !y.IsBuffer() || len(x.AsBuffer().Data) > value.PollInterval {
			goto stop
		}
		p.pc, p.regs = in, regs
		holds = string(x.AsBuffer().Data) == string(y.AsBuffer().Data)
		in, regs = p.pc, p.regs
		goto branch
	case code.OpIs:
		if regs.At(in.B).Is(in.K) == in.Sense {
			goto jump
		}
	case code.OpGuard:
		if in.C != m.epoch {
			goto stop
		}
	case code.OpUncons:
		if x = regs.At(in.B); x.IsCons() {
			cell := x.AsCons()
			*regs.At(in.C), *regs.At(in.C + value.Size) = cell.Car, cell.Cdr
		} else if x.IsClosure() {
			goto stop
		} else {
			goto jump
		}
	case code.OpHead:
		if x = regs.At(in.B); x.HasHead(in.K) {
			*regs.At(in.C) = x.AsCons().Cdr
		} else if x.IsClosure() {
			goto stop
		} else {
			goto jump
		}
	case code.OpRange:
		if x, y = regs.At(in.B), m.operandY(in, regs); !value.BothInt(x, y) || x.Rank() >= y.Rank() {
			goto stop
		}
		if x.Increment(); !x.Is(*y) {
			x.At(value.Size).Set(*x)
			in = in.BeforeTarget()
			goto burn
		}
	case code.OpEach:
		if x = regs.At(in.B); x.IsCons() {
			cell := x.AsCons()
			x.At(value.Size).Set(cell.Car)
			if *x = cell.Cdr; in.C != 0 {
				m.recycle(cell)
			}
		} else if x.IsNil() {
			goto next
		} else if !x.IsCounter() {
			goto stop
		} else if result, holds = x.TakeFirst(); holds {
			x.At(value.Size).Set(result)
		} else {
			goto next
		}
		in = in.BeforeTarget()
		goto burn
	case math.MaxUint8: // no Op, but with it Go leaves out the switch's bounds check
		goto pause
	default:
		goto stop
	}
	goto next

add:
	if value.BothInt(x, y) {
		if result = value.AddInt(x, y); !m.ints.Holds(result) {
			goto beyondRange
		}
		regs.At(in.A).Set(result)
	} else if value.BothF32(x, y) {
		regs.At(in.A).Set(value.F32(x.AsF32() + y.AsF32()))
	} else if value.BothF64(x, y) {
		*regs.At(in.A) = value.F64(x.AsF64() + y.AsF64())
	} else if value.AsU32s(x, y) {
		regs.At(in.A).Set(value.U32(x.ToU32() + y.ToU32()))
	} else {
		goto mixed
	}
	goto next

subtract:
	if value.BothInt(x, y) {
		if result = value.SubInt(x, y); !m.ints.Holds(result) {
			goto beyondRange
		}
		regs.At(in.A).Set(result)
	} else if value.BothF32(x, y) {
		regs.At(in.A).Set(value.F32(x.AsF32() - y.AsF32()))
	} else if value.BothF64(x, y) {
		*regs.At(in.A) = value.F64(x.AsF64() - y.AsF64())
	} else if value.AsU32s(x, y) {
		regs.At(in.A).Set(value.U32(x.ToU32() - y.ToU32()))
	} else {
		goto mixed
	}
	goto next

multiply:
	if value.BothInt(x, y) && x.IsSmall() && y.IsSmall() {
		if result = x.Times(y.AsInt64()); !m.ints.Holds(result) {
			goto beyondRange
		}
		regs.At(in.A).Set(result)
	} else if value.BothF32(x, y) {
		regs.At(in.A).Set(value.F32(x.AsF32() * y.AsF32()))
	} else if value.BothF64(x, y) {
		*regs.At(in.A) = value.F64(x.AsF64() * y.AsF64())
	} else if value.AsU32s(x, y) {
		regs.At(in.A).Set(value.U32(x.ToU32() * y.ToU32()))
	} else {
		goto mixed
	}
	goto next

beyondRange: // result is an integer that is too large for an i
	if !m.ints.IsNarrow() {
		goto anyNumbers
	}
	regs.At(in.A).Set(result.Wrapped())
	goto next

mixed: // x and y are to be added, subtracted, multiplied or divided
	if value.BothInt(x, y) {
		goto anyNumbers
	} else if value.AsF32s(x, y) && (in.Op != code.OpDiv || y.ToF32() != 0) {
		regs.At(in.A).Set(value.F32(calculate(in.Op, x.ToF32(), y.ToF32())))
	} else if x.IsExactF64() && y.IsExactF64() && (in.Op != code.OpDiv || y.ToF64() != 0) {
		*regs.At(in.A) = value.F64(calculate(in.Op, x.ToF64(), y.ToF64()))
	} else {
		goto anyNumbers
	}
	goto next

compareFloats:
	if value.AsF32s(x, y) {
		holds = compare(in.Op, x.ToF32(), y.ToF32())
		goto branch
	} else if x.IsExactF64() && y.IsExactF64() {
		holds = compare(in.Op, x.ToF64(), y.ToF64())
		goto branch
	}
anyNumbers:
	p.pc, p.regs = in, regs
	result, holds = m.onAnyNumbers(in.Op, *x, *y)
	if in, regs = p.pc, p.regs; !holds {
		goto stop
	} else if holds = !result.IsNil(); in.Op.Jumps() {
		goto branch
	}
	regs.At(in.A).Set(result)
	goto next

asBuiltin: // the instruction stands for a built-in, which knows the other cases
	if x, y = m.operandB(in, regs), m.operandY(in, regs); x.IsUnbound() || y.IsUnbound() {
		goto stop
	}
	m.operands[0], m.operands[1], m.operands[2] = *x, *y, *regs.At(in.A)
	builtin, args = builtinOf(in), m.operands[:in.Op.Operands()]
	goto invoke

indirect: // the operator x is no closure
	builtin, args = m.Builtin(*x), regs.At(in.B).Span(in.C)
	if builtin == nil || builtin.Control || !builtin.Accepts(len(args)) || in.Op == code.OpStart {
		goto stop
	}
	m.fuel--
invoke:
	p.pc, p.regs, m.stepStart = in, regs, m.allocated
	if m.applying != builtin {
		m.applying = builtin
	}
	if result = builtin.Fn(Call{m, args}); result.IsError() || int64(len(m.cancellable))|m.due.Load() != 0 {
		result = m.conclude(result)
	}
	m.hurry(builtinEffort)
	in, regs = p.pc, p.regs
	if regs.At(in.A).Set(result); m.fuel >= 0 {
		goto next
	}
	paused = m.endsTurn(in)
	if in, regs = p.pc, p.regs; !paused {
		goto next
	}
	goto pause

branch:
	if holds != in.Sense {
		goto next
	}
jump:
	if holds, in = in.JumpsBack(), in.BeforeTarget(); !holds {
		goto next
	}
burn:
	if m.fuel--; m.fuel >= 0 {
		goto next
	}
pause: // in is done
	p.pc, p.regs = in.Next(), regs
	return true
stop: // in is yet to be done
	p.pc, p.regs = in, regs
	return false
}
