// Package code defines the bytecode that the compiler writes and the machine runs.
//
// A [Function] is compiled to a [Unit] of [Instr]s, each of which has the [Site] in the source that it came from.
//
// A frame is a run of registers on a process's stack:
//
//	link     the caller's call instruction, and the depth
//	closure  the function being run
//	r0 …     the arguments, then locals and temporaries
//
// A call puts the operator and the arguments at the top of the caller's frame,
// where they become the start of the callee's.
package code

import "github.com/lbm-go/lbm/lisp/internal/value"

// A Reg is the offset in bytes of a register from r0.
type Reg = int32

// The two slots before r0.
const (
	LinkSlot    Reg = -2 * value.Size
	ClosureSlot Reg = -1 * value.Size
)

// Headroom is what an instruction may use beyond the registers that are live at
// its site: a result in the first free one, or the link and operator of a call.
const Headroom = 3 * value.Size

// What C is where the operand Y is not a register.
const (
	ConstantY Reg = -1 // Y is K
	GlobalY   Reg = -2 // Y is the global called K
)

// An Op is an operation.
type Op uint8

// The operations. A, B and C are registers unless said otherwise. Y is the register C, or what
// C says. K is a constant, or the name of a global. A jump goes on after the instruction that is A bytes away.
const (
	OpMove      Op = iota // A = B
	OpConst               // A = K
	OpGlobal              // A = global K
	OpSetGlobal           // global K = B, if it is bound
	OpDefine              // global K = B; A = what was stored
	OpBox                 // B = a new cell that is named Y and holds B
	OpCell                // A = content of cell B
	OpSetCell             // content of cell A = B
	OpFree                // A = content of the closure's cell number C
	OpSetFree             // content of the closure's cell number C = B
	OpClosure             // A = a closure of Site.Lambda over Site.Captures
	OpEscape              // A = the escape that leaves the block of Site

	OpAdd // A = B + Y
	OpSub // A = B - Y
	OpMul // A = B * Y
	OpDiv // A = B / Y
	OpMod // A = B mod Y
	OpAnd // A = B & Y
	OpOr  // A = B | Y
	OpXor // A = B ^ Y
	OpShl // A = B << Y
	OpShr // A = B >> Y

	OpCar      // A = car of B
	OpCdr      // A = cdr of B
	OpLength   // A = the length of B
	OpSize     // A = the length of buffer B
	OpQuick1   // A = Site.Native applied to B, by its Quick if that can
	OpSetCdr   // cdr of B = Y; A = whether it could be set
	OpIx       // A = item Y of B
	OpAssoc    // A = the value of Y in the association list B
	OpByte     // A = byte Y of buffer B
	OpWord     // A = the u32 at the offset Y in buffer B
	OpGet      // as OpQuick2, for get
	OpQuick2   // as OpQuick1, for B and Y
	OpSetIx    // item Y of B = A; A = the value of setix
	OpSetAssoc // the value of Y in the association list B = A; A = the value of setassoc
	OpSetByte  // byte Y of buffer B = A
	OpQuick3   // as OpQuick1, for B, Y and A

	OpCons    // A = (B . Y)
	OpRest    // A = the surplus arguments
	OpCollect // append B to the list that starts in A and whose last cell is in the register after

	OpBuiltin     // A = Site.Native applied to the C arguments from B
	OpOperator    // the operator slot before B = global K if Sense; expands Site if it is a macro
	OpCall        // A = the operator before B, or global K if Sense, applied to the C arguments from B
	OpTailCall    // as OpCall, but a new frame replaces this one
	OpExpand      // A = Site.Form, compiled now and run in a frame at B
	OpTailExpand  // as OpExpand, but the new frame replaces this one
	OpLanding     // nothing; a transfer of control can return here, to A
	OpReturn      // return B
	OpTrap        // A = (exit-ok B); an error returns here too
	OpFail        // raise the error in Site.Failure
	OpAtomic      // start an atomic section, or end it unless Sense
	OpReceiveFrom // start a search of the mailbox; if Sense, with a timeout of B seconds
	OpReceived    // remove the message found, whose first C pairs the pattern has not bound
	OpStart       // as OpCall, for the call that a process starts with, which has no source
	OpProbe       // tell the observer of the form of Site, which starts here, or ends if Sense
	OpHalt        // end the process or the host's call with the value B

	OpJump      // jump
	OpIf        // jump if (B is not nil) == Sense
	OpLess      // jump if (B < Y) == Sense
	OpLessEq    // jump if (B <= Y) == Sense
	OpGreater   // jump if (B > Y) == Sense
	OpGreaterEq // jump if (B >= Y) == Sense
	OpNumEq     // jump if (B = Y) == Sense
	OpEq        // jump if (B eq Y) == Sense
	OpIs        // jump if (B is the symbol or small integer K) == Sense
	OpGuard     // jump if one of Site.Assumed has changed since the epoch C
	OpUncons    // jump unless B is a pair; else C and the register after = its car and cdr
	OpHead      // jump unless B is a pair whose car is K; else C = its cdr
	OpRange     // B += 1; jump if B < Y, with a copy of B in the register after
	OpEach      // jump unless the list or counter B is spent, with its car in the register after and B = its cdr;
	// C is 1 if nothing else refers to the list
	OpReceive // B = the next message, waiting for one; jump if the timeout was tried already

	lastOp = OpReceive
)

// Jumps reports whether A is a jump.
func (op Op) Jumps() bool { return op >= OpJump }

// Operands returns how many of B, Y and A are the arguments of the built-in that op stands for.
// It is 0 for arithmetic, for comparisons and for what is no built-in.
func (op Op) Operands() int {
	switch {
	case op < OpCar || op > OpQuick3:
		return 0
	case op <= OpQuick1:
		return 1
	case op <= OpQuick2:
		return 2
	}
	return 3
}

// TakesGlobalB reports whether B may be what GlobalB returns.
func (op Op) TakesGlobalB() bool { return op >= OpLength && op <= OpQuick2 && op != OpSetCdr }

// GlobalB returns the B that stands for the global called name.
func GlobalB(name value.Value) Reg { return ^(name.Slot() * value.Size) }

// Calls reports whether op may run other code.
func (op Op) Calls() bool { return (op >= OpOperator && op <= OpTailExpand) || op == OpStart }

// IsTail reports whether a call made here replaces the frame.
func (op Op) IsTail() bool { return op == OpTailCall || op == OpTailExpand }

// An Instr is one instruction.
type Instr struct {
	Op Op
	// Variant is what the dispatch loop goes by: Op, or a special case of it.
	Variant Op
	Sense   bool
	// Version says which of its Unit's versions the instruction belongs to.
	Version Version
	// Argument is the number of the argument that Y is in the source, counting from 0.
	// When it is 0, B is argument 1: the compiler swapped them.
	Argument uint8
	A, B, C  int32
	// D is K in the form that the dispatch loop needs: the offset of a global, or a small integer.
	D    int32
	K    value.Value
	Site *Site
}

// InstrSize is the size of an Instr in bytes.
const InstrSize = 24 + value.Size + value.PointerSize // flags and operands, K, Site

// Next returns the instruction after in.
func (in *Instr) Next() *Instr { return value.Advance(in, InstrSize) }

// BeforeTarget returns the instruction after which the jump in goes on. Code starts with one that never runs, so there is one.
func (in *Instr) BeforeTarget() *Instr { return value.Advance(in, in.A) }

// JumpsBack reports whether the jump in goes to itself or to an earlier instruction.
func (in *Instr) JumpsBack() bool { return in.A < 0 }
