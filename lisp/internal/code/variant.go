package code

import "github.com/lbm-go/lbm/lisp/internal/value"

// The variants of operations. Each does one common case of its instruction with fewer tests,
// and otherwise goes on as the instruction's Op does. Only the dispatch loop tells them apart.
const (
	// Y is a constant i, which is small and in D.
	OpAddInt Op = iota + lastOp + 1
	OpSubInt
	OpMulInt
	OpModInt // and is above 0
	OpAndInt
	OpShrInt // and is below 32

	// Y is a constant i, and the jump is taken if B stands so to it. They have Sense built in.
	OpJumpBelowInt
	OpJumpNotBelowInt
	OpJumpAboveInt
	OpJumpNotAboveInt
	OpJumpSameInt
	OpJumpNotSameInt

	// Y is a register.
	OpAddRegister
	OpSubRegister
	OpMulRegister
	OpJumpBelowRegister
	OpJumpNotBelowRegister
	OpJumpAboveRegister
	OpJumpNotAboveRegister

	// The instruction is done together with the next.
	OpMoveTwice
	OpMoveAndCall
	OpGuardAndGet
)

// Specialise sets the Variant and the D of each instruction.
func Specialise(instrs []Instr) {
	for i := range instrs {
		in := &instrs[i]
		if in.Variant = in.Op; in.K.IsVariable() {
			in.D = in.K.Slot() * value.Size
		}
		if in.C == ConstantY && in.K.IsInt() {
			in.specialiseForInt()
		} else if in.C >= 0 {
			in.specialiseForRegister()
		}
		if i > 0 {
			instrs[i-1].fuse(in.Op)
		}
	}
}

func (in *Instr) specialiseForInt() {
	const limit = 1 << 23
	n := in.K.AsInt64()
	if n > -limit && n < limit {
		in.D = int32(n)
	}
	switch small := int64(in.D) == n; {
	case in.Op == OpAdd && small:
		in.Variant = OpAddInt
	case in.Op == OpSub && small:
		in.Variant = OpSubInt
	case in.Op == OpMul && small:
		in.Variant = OpMulInt
	case in.Op == OpMod && small && n > 0:
		in.Variant = OpModInt
	case in.Op == OpAnd && n == int64(int32(n)): // any other would put bits above those of an i32
		in.Variant = OpAndInt
	case in.Op == OpShr && n >= 0 && n < 32:
		in.Variant = OpShrInt
	case in.Op == OpNumEq:
		in.choose(OpJumpSameInt, OpJumpNotSameInt)
	default:
		in.chooseOrder(OpJumpBelowInt, OpJumpNotBelowInt, OpJumpAboveInt, OpJumpNotAboveInt)
	}
}

func (in *Instr) specialiseForRegister() {
	switch in.Op {
	case OpAdd:
		in.Variant = OpAddRegister
	case OpSub:
		in.Variant = OpSubRegister
	case OpMul:
		in.Variant = OpMulRegister
	default:
		in.chooseOrder(OpJumpBelowRegister, OpJumpNotBelowRegister, OpJumpAboveRegister, OpJumpNotAboveRegister)
	}
}

func (in *Instr) fuse(next Op) {
	switch [...]Op{in.Op, next} {
	case [...]Op{OpMove, OpMove}:
		in.Variant = OpMoveTwice
	case [...]Op{OpMove, OpCall}:
		in.Variant = OpMoveAndCall
	case [...]Op{OpGuard, OpGet}:
		in.Variant = OpGuardAndGet
	}
}

func (in *Instr) chooseOrder(below, notBelow, above, notAbove Op) {
	switch in.Op {
	case OpLess:
		in.choose(below, notBelow)
	case OpGreaterEq:
		in.choose(notBelow, below)
	case OpGreater:
		in.choose(above, notAbove)
	case OpLessEq:
		in.choose(notAbove, above)
	}
}

func (in *Instr) choose(ifSense, otherwise Op) {
	if in.Variant = otherwise; in.Sense {
		in.Variant = ifSense
	}
}
