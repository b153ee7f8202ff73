package vm

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Simulation makes a machine act as a device does. Its code then has a probe around each form,
// which passes the time, notes coverage, and checks the stack and the memory. Other machines pay nothing.
type Simulation struct {
	VirtualTime
	StackModel
	MemoryModel
	// Faults asks for LispBM's result where that is wrong.
	Faults bool
	// Coverage may be nil.
	Coverage *Coverage

	warned map[placedWarning]bool
	pinned map[*value.Symbol]Value
	// probe is Machine.probe, which is thereby linked only into a program that simulates a device.
	probe func(*Machine, *Process)
}

type placedWarning struct {
	at    Place
	topic string
}

// Simulate starts s, before any code has run.
func (m *Machine) Simulate(s *Simulation) {
	s.warned, s.limit, s.probe = make(map[placedWarning]bool), Never, (*Machine).probe
	s.flash, s.exempt = make(map[Value]bool), make(map[*value.Symbol]bool)
	m.Sim, m.Clock, m.Started = s, &s.VirtualTime, s.Now()
	m.Compiler.Probes = compile.NewProbes()
	m.Compiler.Probes.Faults = s.Faults
	if s.Coverage != nil {
		s.Coverage.lines = make(map[value.Position]*bool)
		m.Compiler.Probes.Line = s.Coverage.line
	}
}

// Launch is Spawn for the host, which may call it while no script runs.
func (m *Machine) Launch(name string, fn Value, args ...Value) (p *Process, e *Error) {
	defer func(outer *Builtin) { m.applying = outer }(m.applying)
	m.applying = &Builtin{Native: code.Native{Name: "spawn"}}
	e = untilError(func() { p = m.Spawn(name, 0, false, fn, args) })
	return p, e
}

// admitProcess raises out_of_memory if a device has no room for a new process, and returns its stack.
func (m *Machine) admitProcess(name string, stackWords int) *deviceStack {
	stack := m.newStack(name, stackWords)
	if m.Sim.MaxPairs > 0 {
		m.requireRoom(processFootprint(name, defaultMailboxSize, stack))
	}
	return stack
}

// OthersReady reports whether any process but the current one can run now.
func (m *Machine) OthersReady() bool {
	for p := m.first; p != nil; p = p.next {
		if p.state == ready && p != m.current {
			return true
		}
	}
	return m.pending.Load() || (len(m.alarms) > 0 && !m.alarms[0].due.After(m.Clock.Now()))
}

// Pin gives a global a value that no define replaces, and that is not the script's.
func (m *Machine) Pin(name *value.Symbol, v Value) {
	if m.Sim.pinned == nil {
		m.Sim.pinned = make(map[*value.Symbol]Value)
	}
	m.Sim.pinned[name], m.Sim.exempt[name] = v, true
	m.restorePinned(name)
}

func (m *Machine) restorePinned(name *value.Symbol) {
	if v, ok := m.Sim.pinned[name]; ok {
		m.Define(name, v)
	}
}

// WarnOnce tells the host of something doubtful at the current place, unless it has heard of that topic there.
func (m *Machine) WarnOnce(topic, msg string) {
	key := placedWarning{m.CallPlace(), topic}
	if m.Warn != nil && !m.Sim.warned[key] {
		m.Sim.warned[key] = true
		m.Warn(key.at, msg)
	}
}

// ignoresTrap reports whether e passes a trap, as it does in LispBM if the process came from spawn-trap.
func (m *Machine) ignoresTrap(e *Error) bool {
	if m.Sim == nil || !m.Sim.Faults || m.current.parent == nil {
		return false
	}
	m.WarnOnce("trap", "the device ignores trap in a process from spawn-trap, so this error ends the process: "+e.Msg)
	return true
}

// VarInCaller does what LispBM does for a var that ends a function: it binds in the progn that called that function.
func (m *Machine) VarInCaller(pattern, v Value) Value {
	p := m.current
	caller := p.caller(p.top())
	if caller.pc.Site.Statement == nil {
		m.Fail(value.EvalError, "only allowed in a progn, and not as its last form")
	}
	m.WarnOnce("var", "since this var ends its function, the device binds it in the caller, and fails unless that is a progn")
	p.regs, p.pc = p.stack[0].At(caller.base), caller.pc
	return m.Eval(value.List(m.Intern("var"), pattern, Quote(v)))
}

// probe executes OpProbe.
func (m *Machine) probe(p *Process) {
	s, in := m.Sim, p.pc
	if in.Sense {
		if form := in.Site.Form; s.pinned != nil && form.HasHead(value.Define) {
			m.restorePinned(form.Nth(1).Symbol())
		}
		m.checkMemory(in.Site.Probe)
		p.pc = in.Next()
		return
	}
	probe := in.Site.Probe
	if probe.Ran != nil {
		*probe.Ran = true
	}
	if s.MaxPairs > 0 {
		s.allocatedAtProbe = m.allocated
		// The form may reserve a register long before it writes it, and what was there must not count.
		clear(p.regs.At(in.Site.Live).Span((in.Site.Unit.FrameSize - in.Site.Live) / value.Size))
	}
	if p.deviceStack != nil {
		m.checkStack(p, probe)
	}
	if s.evaluate(int64(probe.Forms)); s.Elapsed >= s.turnEnd {
		s.turnOver = true
		m.interrupt()
	}
	p.pc = in.Next()
}

// heldAt returns the words of LispBM's stack that a frame holds while it waits at in.
func heldAt(in *code.Instr) int32 {
	if probe := in.Site.Probe; probe != nil {
		return probe.Held
	}
	return 0
}
