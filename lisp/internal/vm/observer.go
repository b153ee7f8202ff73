package vm

import (
	"iter"
	"maps"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// An Observer follows a machine's work, and may raise errors in it. That machine's code has a probe
// before and after each form, and is not optimised. Other machines pay nothing.
type Observer interface {
	// Probe hears that p has come to the OpProbe in.
	Probe(p *Process, in *code.Instr)
	// Spawning hears of a process that is about to start, and returns its Observed. stackWords is 0 if the script gave none.
	Spawning(name string, stackWords, mailboxSize int) Observed
	// Read hears of each top-level form of a file.
	Read(program *Program, form Value)
	// Imported hears of a file that a script is to get in a global, and returns what it gets.
	Imported(name *value.Symbol, content Value) Value
	// Freezing hears of a value that is about to be made constant.
	Freezing(v Value)
	// Traps hears of an error that has come to a trap, and says whether that takes it.
	Traps(e *Error) bool
	// Uncaught hears of an error that no trap takes, while its process still stands where it was raised.
	Uncaught(e *Error)
}

// Observed is what an Observer keeps with a process.
type Observed interface{ IsObserved() }

// Observe gives m its one observer, before any code has run.
func (m *Machine) Observe(o Observer, probes *compile.Probes) {
	m.Observer, m.Compiler.Probes = o, probes
}

// The rest of this file lets an observer look inside the machine.

// Allocated returns the bytes that scripts have allocated so far.
func (m *memory) Allocated() int64 { return m.allocated }

// Supplied yields the values that have come from the library.
func (g *globals) Supplied() iter.Seq[Value] { return maps.Values(g.loaded) }

// Spawned returns the living processes but the main one, in order of their ids.
func (m *Machine) Spawned() []*Process {
	all := slices.SortedFunc(maps.Values(m.processes), func(a, b *Process) int { return a.ID - b.ID })
	return slices.DeleteFunc(all, func(p *Process) bool { return p == m.main })
}

// IsMain reports whether p is the process that runs the host's calls.
func (m *Machine) IsMain(p *Process) bool { return p == m.main }

// Depth returns how many calls p is in.
func (m *Machine) Depth(p *Process) int { return int(m.MaxDepth - p.depthLeft()) }

// MailboxSize returns how many messages p can hold.
func (p *Process) MailboxSize() int { return p.size }

// IsLinked reports whether another process will be sent the outcome of p.
func (p *Process) IsLinked() bool { return p.parent != nil }

// Calls yields the instruction that each frame is at, innermost first, with its first register.
func (t *thread) Calls() iter.Seq2[*code.Instr, *Value] {
	return func(yield func(*code.Instr, *Value) bool) {
		if t.pc == nil {
			return
		}
		for f := range t.frames() {
			if !yield(f.pc, t.stack[0].At(f.base)) {
				return
			}
		}
	}
}

// AllCalls is Calls, followed by those that wait for a host function of p to finish a callback.
func (m *Machine) AllCalls(p *Process) iter.Seq2[*code.Instr, *Value] {
	return func(yield func(*code.Instr, *Value) bool) {
		threads := []*thread{&p.thread}
		for i := len(m.callbacks) - 1; i >= 0; i-- {
			if m.callbacks[i].process == p {
				threads = append(threads, &m.callbacks[i].outer)
			}
		}
		for _, t := range threads {
			for in, regs := range t.Calls() {
				if !yield(in, regs) {
					return
				}
			}
		}
	}
}

// HasRun reports whether m has run any code, or has taken some from a snapshot.
func (m *Machine) HasRun() bool { return m.threads > 0 || m.inheritance != nil }

// Described returns a copy of an error of the current process, with its place and trace.
func (m *Machine) Described(e *Error) *Error {
	described := *e
	m.describe(&described, m.current)
	return &described
}

// CallSite returns the site that has called the running function of p, or nil.
func (p *Process) CallSite() *code.Site {
	if call := value.Pointer[code.Instr](*p.regs.At(code.LinkSlot)); call != nil {
		return call.Site
	}
	return nil
}

// LiveStack returns the part of p's stack that is in use.
func (p *Process) LiveStack() []Value {
	if p.pc == nil {
		return nil
	}
	return p.stack[:min(int((p.base()+p.pc.Site.Live)/value.Size), len(p.stack))]
}

// ClearDeadRegisters empties those of the running frame that are not in use.
func (p *Process) ClearDeadRegisters() {
	site := p.pc.Site
	clear(p.regs.At(site.Live).Span((site.Unit.FrameSize - site.Live) / value.Size))
}
