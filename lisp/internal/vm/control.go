package vm

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A continuation is a copy of a thread. To a script it is the pair (continuation . object).
type continuation struct {
	stack  []Value
	top    frame
	reach  int64 // the offset that its frames may use up to
	id     uint32
	atomic bool
}

func (k *continuation) String() string { return "<stack>" }

func (k *continuation) Holds(visit func(Value)) int {
	visit(value.Control(k.top.pc, 0))
	for _, v := range k.stack {
		visit(v)
	}
	return len(k.stack) * int(value.Size)
}

func continuationOf(v Value) *continuation {
	if !v.HasHead(value.Continuation) {
		return nil
	}
	k, _ := v.Cdr().Object().(*continuation)
	return k
}

// Continuation returns the continuation of the built-in being applied.
// Variables move to cells first, so that entering it does not restore them.
func (m *Machine) Continuation() Value {
	p := m.current
	m.Reserve(int64(p.base()+p.pc.B) + 4*value.ConsSize)
	m.spareLimit = 0
	reach := int64(bottomSite.Unit.FrameSize)
	var callee frame
	for f := range p.frames() {
		if f.pc.Site.Scope.Innermost() != nil {
			if pc := m.boxFrame(f); callee.pc == nil {
				p.pc = pc
			} else {
				*p.link(callee) = value.Control(pc, p.link(callee).Count())
			}
		}
		callee, reach = f, max(reach, int64(f.base)+int64(f.pc.Site.Unit.FrameSize))
	}
	stack := value.Clone(p.stack[:(p.base()+p.pc.B-frameHeader)/value.Size], m.Poll)
	return value.NewCons(value.Continuation, value.NewObject(&continuation{stack, p.top(), reach, p.id, p.atomic}))
}

func optionalArgument(args []Value) Value {
	if len(args) > 1 {
		Raise(value.EvalError, "a continuation takes at most 1 argument, got %d", len(args))
	} else if len(args) == 0 {
		return value.Nil
	}
	return args[0]
}

// reenter replaces the current thread's frames with k's, and gives them v.
func (m *Machine) reenter(k *continuation, v Value) {
	p := m.current
	m.ensure(k.reach + int64(frameHeader))
	copy(p.stack, k.stack)
	p.id, p.atomic = k.id, k.atomic
	p.unwind(k.top, v)
	m.afterWork(int32(min(len(k.stack)/16, quantum)))
}

// escape leaves the block that e stands for with the value v.
func (m *Machine) escape(e, v Value) {
	p, block := m.current, value.Pointer[code.Site](e)
	for f := range p.frames() {
		if f.base > e.Count() {
			continue
		} else if f.base < e.Count() || !e.OnStack(p.id) {
			break
		}
		// A tail call from the block may have replaced its frame.
		if block.Tail {
			p.unwind(p.caller(f), v)
			return
		} else if landing := block.Resume[f.pc.Version]; landing != nil && f.pc.Site.Scope.Within(block) {
			p.unwind(frame{f.base, landing}, v)
			return
		}
	}
	Raise(value.EvalError, "break or return: the block that it leaves has ended, or is in another process")
}

// catch gives e to the innermost trap of the current thread, and reports false if there is none.
func (m *Machine) catch(e *Error) bool {
	p := m.current
	if m.operatorComesFirst() {
		return true
	}
	for f := range p.frames() {
		if scope := f.pc.Site.Scope; scope != nil && scope.Trap != nil {
			if m.Observer != nil && !m.Observer.Traps(e) {
				break
			}
			m.reportTrapped(e)
			p.trapped = trapped{e, p.pc.Site}
			trap := scope.Trap.Resume[f.pc.Version]
			if e.Value.Is(value.OutOfMemory) {
				clear(p.stack[(f.base+trap.B)/value.Size:])
			}
			m.allocated += 2 * value.ConsSize
			p.unwind(frame{f.base, trap}, value.List(value.ExitError, e.Value))
			return true
		}
	}
	if m.Observer != nil {
		m.Observer.Uncaught(e)
	}
	return false
}

// operatorComesFirst withdraws an error in the arguments of an eager call
// if they should not have been evaluated: the operator is unbound, or a macro.
func (m *Machine) operatorComesFirst() bool {
	p := m.current
	site := p.pc.Site.Call
	if site == nil || !site.Eager {
		return false
	}
	call := site.Resume[p.pc.Version]
	operator := *p.regs.At(call.B + code.ClosureSlot)
	if call.Sense {
		operator = m.Bound(call.K.Symbol())
	}
	if !operator.IsUnbound() && !operator.HasHead(value.Macro) {
		return false
	}
	failed := p.pc
	p.pc, p.resume = call, func() {
		if m.operator(call) {
			p.pc = failed // the library has supplied a function
		}
	}
	return true
}
