package code

// An operand says how an instruction uses one of its fields.
type operand uint8

const (
	regA operand = iota // a register
	regB
	regC
	pairA // a register and the one after
	pairB
	pairC
	sourceB // a register, or what GlobalB returns
	operandY
	constantK
	operatorK  // K if Sense
	freeC      // the number of a cell
	argumentsB // C registers from B
	frameB     // where a frame starts
	jumpA
)

// A layout is the name and the operands of an Op.
type layout struct {
	name     string
	operands []operand
}

var (
	unary      = []operand{regA, sourceB}
	binary     = []operand{regA, sourceB, operandY}
	comparison = []operand{regB, operandY, jumpA}
)

var layouts = [lastOp + 1]layout{
	OpMove:      {"move", []operand{regA, regB}},
	OpConst:     {"const", []operand{regA, constantK}},
	OpGlobal:    {"global", []operand{regA, constantK}},
	OpSetGlobal: {"set-global", []operand{constantK, regB}},
	OpDefine:    {"define", []operand{regA, constantK, regB}},
	OpBox:       {"box", []operand{regB}},
	OpCell:      {"cell", []operand{regA, regB}},
	OpSetCell:   {"set-cell", []operand{regA, regB}},
	OpFree:      {"free", []operand{regA, freeC}},
	OpSetFree:   {"set-free", []operand{freeC, regB}},
	OpClosure:   {"closure", []operand{regA}},
	OpEscape:    {"escape", []operand{regA}},

	OpAdd: {"add", binary}, OpSub: {"sub", binary}, OpMul: {"mul", binary}, OpDiv: {"div", binary}, OpMod: {"mod", binary},
	OpAnd: {"and", binary}, OpOr: {"or", binary}, OpXor: {"xor", binary}, OpShl: {"shl", binary}, OpShr: {"shr", binary},

	OpCar: {"car", unary}, OpCdr: {"cdr", unary}, OpLength: {"length", unary}, OpSize: {"size", unary}, OpQuick1: {"quick", unary},
	OpSetCdr: {"setcdr", binary}, OpIx: {"ix", binary}, OpAssoc: {"assoc", binary}, OpByte: {"byte", binary},
	OpWord: {"word", binary}, OpGet: {"get", binary}, OpQuick2: {"quick", binary}, OpSetIx: {"setix", binary},
	OpSetAssoc: {"setassoc", binary}, OpSetByte: {"set-byte", binary}, OpQuick3: {"quick", binary},

	OpCons:    {"cons", binary},
	OpRest:    {"rest-args", []operand{regA}},
	OpCollect: {"collect", []operand{pairA, regB}},

	OpBuiltin:     {"builtin", []operand{regA, argumentsB}},
	OpOperator:    {"operator", []operand{frameB, operatorK}},
	OpCall:        {"call", []operand{regA, operatorK, argumentsB}},
	OpTailCall:    {"tail-call", []operand{operatorK, argumentsB}},
	OpExpand:      {"expand", []operand{regA, frameB}},
	OpTailExpand:  {"tail-expand", []operand{frameB}},
	OpLanding:     {"landing", []operand{regA}},
	OpReturn:      {"return", []operand{regB}},
	OpTrap:        {"trap", []operand{regA, regB}},
	OpFail:        {"fail", nil},
	OpAtomic:      {"atomic", nil},
	OpReceiveFrom: {"receive-from", []operand{regB}},
	OpReceived:    {"received", nil},
	OpStart:       {"start", []operand{regA, argumentsB}},
	OpProbe:       {"probe", nil},
	OpHalt:        {"halt", []operand{regB}},

	OpJump: {"jump", []operand{jumpA}}, OpIf: {"if", []operand{regB, jumpA}},
	OpLess: {"<", comparison}, OpLessEq: {"<=", comparison}, OpGreater: {">", comparison}, OpGreaterEq: {">=", comparison},
	OpNumEq: {"=", comparison}, OpEq: {"eq", comparison}, OpIs: {"is", []operand{regB, constantK, jumpA}},

	OpGuard:   {"guard", []operand{jumpA}},
	OpUncons:  {"uncons", []operand{regB, pairC, jumpA}},
	OpHead:    {"head", []operand{regB, constantK, regC, jumpA}},
	OpRange:   {"range", []operand{pairB, operandY, jumpA}},
	OpEach:    {"each", []operand{pairB, jumpA}},
	OpReceive: {"receive", []operand{regB, jumpA}},
}

// registers returns the registers that the operand o of in stands for. There may be none.
func (in *Instr) registers(o operand) (first Reg, n int32) {
	switch {
	case o <= pairC:
		return [...]Reg{in.A, in.B, in.C}[o%3], 1 + int32(o/3)
	case o == sourceB && !(in.B < 0 && in.Op.TakesGlobalB()):
		return in.B, 1
	case o == operandY && in.C != ConstantY && in.C != GlobalY:
		return in.C, 1
	case o == argumentsB:
		return in.B, in.C
	case o == frameB:
		return in.B, 0
	}
	return 0, 0
}

// target returns the number of the instruction at which the jump with the number i goes on.
func (in *Instr) target(i int) int { return i + int(in.A/InstrSize) + 1 }
