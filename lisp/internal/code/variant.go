package code

// The variants of operations. Each does one common case of its instruction with fewer tests,
// and otherwise goes on as the instruction's Op does. Only the dispatch loop tells them apart.
const (
	// Y is a constant i.
	OpAddInt Op = iota + lastOp + 1
	OpSubInt
	OpMulInt // and is small
	OpModInt // and is a count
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
	OpJumpBelowRegister
	OpJumpNotBelowRegister
)

// Specialise sets in.Variant.
func (in *Instr) Specialise() {
	in.Variant = in.Op
	switch {
	case in.C == ConstantY && in.K.IsInt():
		in.specialiseForInt()
	case in.C < 0:
	case in.Op == OpAdd:
		in.Variant = OpAddRegister
	case in.Op == OpLess:
		in.choose(OpJumpBelowRegister, OpJumpNotBelowRegister)
	case in.Op == OpGreaterEq:
		in.choose(OpJumpNotBelowRegister, OpJumpBelowRegister)
	}
}

func (in *Instr) specialiseForInt() {
	switch n := in.K.AsInt64(); in.Op {
	case OpAdd:
		in.Variant = OpAddInt
	case OpSub:
		in.Variant = OpSubInt
	case OpMul:
		if n >= -1<<27 && n < 1<<27 {
			in.Variant = OpMulInt
		}
	case OpMod:
		if n > 0 && n < 1<<32 {
			in.Variant = OpModInt
		}
	case OpAnd:
		in.Variant = OpAndInt
	case OpShr:
		if n >= 0 && n < 32 {
			in.Variant = OpShrInt
		}
	case OpLess:
		in.choose(OpJumpBelowInt, OpJumpNotBelowInt)
	case OpGreaterEq:
		in.choose(OpJumpNotBelowInt, OpJumpBelowInt)
	case OpGreater:
		in.choose(OpJumpAboveInt, OpJumpNotAboveInt)
	case OpLessEq:
		in.choose(OpJumpNotAboveInt, OpJumpAboveInt)
	case OpNumEq:
		in.choose(OpJumpSameInt, OpJumpNotSameInt)
	}
}

func (in *Instr) choose(ifSense, otherwise Op) {
	if in.Variant = otherwise; in.Sense {
		in.Variant = ifSense
	}
}
