package vm

import (
	"iter"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A thread is a stack of frames, and the place in the topmost where it goes on.
type thread struct {
	pc   *code.Instr
	regs *Value  // r0 of the topmost frame
	end  uintptr // the address that no frame may pass

	stack []Value
	// id tells an escape whether it belongs here.
	id uint32
	// spread is the offset where arguments end that were placed beyond their frame.
	spread int32
	// atomic says that a frame is in an atomic section.
	atomic bool
}

const (
	initialStack = 32
	// deepStack is the slots from which a stack grows fourfold while memory is plentiful: copying it costs more than the calls do.
	deepStack = 1 << 9
	// keptStack is the most slots that a finished thread keeps for its next use.
	keptStack = 1 << 12
	// maxStack lets every offset fit an int32.
	maxStack = 1 << 26

	// frameHeader is the size of what precedes r0.
	frameHeader = -code.LinkSlot
)

// bottomSite is that of the bottom frame of every thread, which has no link or closure.
var bottomSite = &code.Site{Unit: &code.Unit{Function: new(code.Function), FrameSize: 2 * frameHeader}}

// bottom returns the code of that frame for a call of n arguments.
func bottom(n int) *code.Instr {
	instrs := []code.Instr{{}, {Op: code.OpStart, B: frameHeader, C: int32(n), Site: bottomSite}, {Op: code.OpHalt, Site: bottomSite}}
	code.Specialise(instrs)
	return &instrs[1]
}

var usualBottoms = [...]*code.Instr{bottom(0), bottom(1), bottom(2), bottom(3), bottom(4)}

// start makes p's thread apply operator to args, with calls at most depth deep.
// The caller has reserved the memory.
func (m *Machine) start(p *Process, operator Value, args []Value, depth int32) {
	m.threads++
	if p.id, p.atomic = m.threads, false; len(args) < len(usualBottoms) {
		p.pc = usualBottoms[len(args)]
	} else {
		p.pc = bottom(len(args))
	}
	p.spread = 2*frameHeader + int32(len(args))*value.Size
	if need := initialStack + len(args); len(p.stack) < need {
		p.stack = make([]Value, need)
	}
	p.adopt(p.stack, frameHeader)
	*p.regs.At(code.LinkSlot), *p.regs.At(code.ClosureSlot) = value.Control[code.Instr](nil, depth), value.Nil
	callee := p.regs.At(frameHeader)
	*callee.At(code.ClosureSlot) = operator
	for i, arg := range args {
		callee.At(int32(i) * value.Size).Set(arg)
	}
}

// adopt makes stack the thread's, with the topmost frame at the offset base.
func (t *thread) adopt(stack []Value, base int32) {
	t.stack, t.regs, t.end = stack, stack[0].At(base), stack[len(stack)-1].Addr()
}

// base returns the offset of the topmost frame.
func (t *thread) base() int32 { return int32(t.regs.Addr() - t.stack[0].Addr()) }

// depthLeft returns how many more calls may nest.
func (t *thread) depthLeft() int32 { return t.regs.At(code.LinkSlot).Count() }

// ensure makes the current stack reach the offset end. It may move it.
func (m *Machine) ensure(end int64) {
	t := &m.current.thread
	need := end/int64(value.Size) + 2
	if need <= int64(len(t.stack)) {
		return
	} else if need > maxStack {
		Raise(value.OutOfStack, "the stack needs more than the limit of %d values", maxStack)
	}
	size := 2 * int64(len(t.stack))
	if len(t.stack) >= deepStack && 2*size*int64(value.Size) <= m.MaxMemory/16 {
		size *= 2
	}
	size = min(max(need, size), maxStack)
	m.Reserve((size - int64(len(t.stack))) * int64(value.Size))
	stack := value.Make[Value](int(size), m.Poll)
	copy(stack, t.stack)
	t.adopt(stack, t.base())
}

// deliver gives v to the instruction at pc as its value, and goes on after it.
func (t *thread) deliver(v Value) {
	in := t.pc
	t.regs.At(in.A).Set(v)
	t.pc = in.Next()
}

// closure returns the function that the topmost frame runs, or nil in the bottom frame.
func (t *thread) closure() *value.Closure { return t.regs.At(code.ClosureSlot).AsClosure() }

// A frame is a function's registers, and the instruction that it runs or waits at.
type frame struct {
	base int32
	pc   *code.Instr
}

// frames yields the frames from the topmost down, but not the bottom one.
func (t *thread) frames() iter.Seq[frame] {
	return func(yield func(frame) bool) {
		for f := t.top(); f.pc.Site != bottomSite && yield(f); {
			f = t.caller(f)
		}
	}
}

func (t *thread) top() frame { return frame{t.base(), t.pc} }

func (t *thread) link(f frame) *Value { return t.stack[0].At(f.base + code.LinkSlot) }

func (t *thread) caller(f frame) frame {
	call := value.Pointer[code.Instr](*t.link(f))
	return frame{f.base - call.B, call}
}

// unwind drops the frames above f, and makes v the value of its instruction.
func (t *thread) unwind(f frame, v Value) {
	t.regs, t.pc, t.spread = t.stack[0].At(f.base), f.pc, 0
	if t.atomic {
		t.atomic = false
		for f := range t.frames() {
			t.atomic = t.atomic || (f.pc.Site.Scope != nil && f.pc.Site.Scope.Atomic)
		}
	}
	t.deliver(v)
}
