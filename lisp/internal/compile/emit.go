package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Destinations that are not registers.
const (
	discard code.Reg = -1 // the value is not wanted
	tail    code.Reg = -2 // the value is the function's
)

// A label is a place to jump to: an index into emitter.labels.
type label = int32

// An emitter writes one version of a unit. Registers are handed out like a stack.
type emitter struct {
	env       Env
	shared    bool
	emptyList value.Value
	version   code.Version
	instrs    []code.Instr
	captured  code.Chain[code.Reg]
	site      *code.Site // of the instructions being added
	top       code.Reg   // the first free register
	frameSize code.Reg
	labels    []int32
	resumes   []int // the instructions that are their sites' Resume
	// loopValue is the register for the value of the innermost loop, which nothing reads while the loop runs.
	loopValue code.Reg
	asides    []func()
}

func (e *emitter) at(site *code.Site) *emitter {
	e.site = site
	return e
}

func (e *emitter) add(in code.Instr) {
	in.Site, in.Version = e.site, e.version
	e.instrs = append(e.instrs, in)
	e.cover()
}

// cover notes that the registers now reserved are in use at the current site.
func (e *emitter) cover() {
	e.site.Live = max(e.site.Live, e.top)
	e.frameSize = max(e.frameSize, e.top+code.Headroom)
}

func (e *emitter) reserve() code.Reg {
	e.top += value.Size
	return e.top - value.Size
}

// releaseTo frees the registers from top on: defer e.releaseTo(e.top).
func (e *emitter) releaseTo(top code.Reg) { e.top = top }

func (e *emitter) newLabel() label {
	e.labels = append(e.labels, 0)
	return label(len(e.labels) - 1)
}

func (e *emitter) mark(l label) { e.labels[l] = int32(len(e.instrs)) }

func (e *emitter) jump(to label) { e.add(code.Instr{Op: code.OpJump, A: to}) }

// join jumps to end after code that left its value in dest, unless that code returned.
func (e *emitter) join(dest code.Reg, end label) {
	if dest != tail {
		e.jump(end)
	}
}

// produce adds an instruction that writes A, and sends that value to dest.
func (e *emitter) produce(in code.Instr, dest code.Reg) {
	if in.A = dest; dest < 0 {
		in.A = e.top
	}
	e.add(in)
	e.move(dest, in.A)
}

// resume is produce for the instruction to which the current site's value returns.
func (e *emitter) resume(in code.Instr, dest code.Reg) {
	e.resumes = append(e.resumes, len(e.instrs))
	e.produce(in, dest)
}

// landing adds the place where a transfer of control delivers the value of site.
func (e *emitter) landing(site *code.Site, dest code.Reg) {
	in := code.Instr{Op: code.OpLanding, B: e.top - code.LinkSlot}
	if dest == tail {
		in.Op = code.OpTailExpand // never run: the code before it has returned
	}
	e.at(site).resume(in, dest)
}

func (e *emitter) move(dest, src code.Reg) {
	if dest == tail {
		e.add(code.Instr{Op: code.OpReturn, B: src})
	} else if dest != discard && dest != src {
		e.add(code.Instr{Op: code.OpMove, A: dest, B: src})
	}
}

func (e *emitter) constant(v value.Value, dest code.Reg) { (&constant{v}).emit(e, dest) }

// push evaluates n into a new register.
func (e *emitter) push(n node) code.Reg {
	n.emit(e, e.top)
	return e.reserve()
}

// register returns the one in which the value of n is already, if there is one.
func (e *emitter) register(n node) (code.Reg, bool) {
	switch n := unguarded(n).(type) {
	case *local:
		return n.v.Reg, !e.inCell(n.v)
	case *parameter:
		return n.reg, true
	}
	return 0, false
}

// operand returns a register that holds the value of n: a variable's own, or a new one.
func (e *emitter) operand(n node) code.Reg {
	if reg, ok := e.register(n); ok {
		return reg
	}
	return e.push(n)
}

// operandFor is operand for a value that then goes on to dest.
func (e *emitter) operandFor(n node, dest code.Reg) code.Reg {
	if _, ok := e.register(n); !ok && dest == e.loopValue && dest != discard {
		n.emit(e, dest)
		return dest
	}
	return e.operand(n)
}

// operandY makes n the Y operand of in.
func (e *emitter) operandY(in *code.Instr, n node) {
	switch n := unguarded(n).(type) {
	case *constant:
		if in.C, in.K = code.ConstantY, n.value; e.isLiteral(n.value) {
			in.C, in.K = code.GlobalY, e.env.Literal(n.value)
		}
	case *global:
		in.C, in.K = code.GlobalY, n.name
	default:
		in.C = e.operand(n)
	}
}

// isLiteral reports whether the code must reach the constant v through a global.
func (e *emitter) isLiteral(v value.Value) bool { return e.shared && v.IsCopied() }

// aside has code that seldom runs emitted after the rest, as if it were here.
func (e *emitter) aside(emit func()) {
	top := e.top
	e.asides = append(e.asides, func() {
		e.top = top
		emit()
	})
}

// A test is a node that can jump on its truth without making a value.
type test interface {
	branch(e *emitter, sense bool, to label)
}

// branch jumps if the truth of n is sense.
func (e *emitter) branch(n node, sense bool, to label) {
	if t, ok := unguarded(n).(test); ok {
		t.branch(e, sense, to)
		return
	}
	defer e.releaseTo(e.top)
	e.add(code.Instr{Op: code.OpIf, Sense: sense, A: to, B: e.operand(n)})
}

// truth sends t or nil to dest.
func (e *emitter) truth(t test, dest code.Reg) {
	no, end := e.newLabel(), e.newLabel()
	t.branch(e, false, no)
	e.constant(value.T, dest)
	e.join(dest, end)
	e.mark(no)
	e.constant(value.False, dest)
	e.mark(end)
}

// shortenJumps sends a forward jump to a jump straight on, and replaces one to a return with that return.
func (e *emitter) shortenJumps() {
	for i := len(e.instrs) - 1; i >= 0; i-- {
		in := &e.instrs[i]
		if !in.Op.Jumps() || int(e.labels[in.A]) <= i {
			continue
		}
		switch target := e.instrs[e.labels[in.A]]; {
		case target.Op == code.OpJump:
			in.A = target.A
		case target.Op == code.OpReturn && in.Op == code.OpJump:
			*in = target
		}
	}
}

// finish turns labels into offsets, and returns the code, which starts after its first instruction.
func (e *emitter) finish() []code.Instr {
	// A label may stand at the very end, after code that never falls through.
	e.add(code.Instr{Op: code.OpReturn})
	for _, emit := range e.asides {
		emit()
	}
	instrs := e.instrs
	e.shortenJumps()
	for i := range instrs {
		if in := &instrs[i]; in.Op.Jumps() {
			in.A = (e.labels[in.A] - 1 - int32(i)) * code.InstrSize
		}
	}
	code.Specialise(instrs)
	for _, i := range e.resumes {
		instrs[i].Site.Resume[e.version] = &instrs[i]
	}
	return instrs
}
