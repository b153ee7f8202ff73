package sim

import (
	"time"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// observer is the vm.Observer that feeds the models.
type observer struct{ *Sim }

func (s observer) Probe(p *vm.Process, in *code.Instr) {
	probe := in.Site.Probe
	if in.Sense {
		if form := in.Site.Form; form.HasHead(value.Define) && form.Nth(1).IsVariable() {
			name := form.Nth(1).Symbol()
			s.noteGlobal(name)
			if v, ok := s.pinned[name]; ok { // the machine's own define does not look closely at a number
				s.machine.Define(name, v)
			}
		}
		s.checkMemory(probe)
		return
	}
	if probe.Ran != nil {
		*probe.Ran = true
	}
	if s.MaxPairs > 0 {
		s.allocatedAtProbe = s.machine.Allocated()
		// The form may reserve a register long before it writes it, and what was there must not count.
		p.ClearDeadRegisters()
	}
	if stack, ok := p.Observed.(*deviceStack); ok {
		s.checkStack(p, stack, probe)
		stack.Busy += time.Duration(probe.Forms) * s.clock.FormTime
	}
	s.clock.evaluate(int64(probe.Forms))
	s.machine.Spent(time.Duration(probe.Forms)*s.clock.FormTime, false)
	if s.clock.Elapsed >= s.clock.turnEnd {
		s.clock.turnOver = true
		s.machine.EndTurn()
	}
}

// Spawning raises out_of_memory if the device has no room for the process.
func (s observer) Spawning(name string, stackWords, mailboxSize int) vm.Observed {
	stack := s.newStack(name, stackWords)
	if s.MaxPairs > 0 {
		s.requireRoom(processFootprint(name, mailboxSize, stack))
	}
	if stack == nil {
		return nil
	}
	return stack
}

func (s observer) Read(program *vm.Program, form value.Value) {
	if s.lines != nil {
		s.lines.note(program, form)
	}
}

// Imported makes the file read-only on a device, where it lies in flash.
func (s observer) Imported(name *value.Symbol, content value.Value) value.Value {
	if s.config.Faults {
		content = content.Const()
	}
	s.noteGlobal(name)
	s.putInFlash(content)
	s.flashModel.imports[name] = len(content.AsBuffer().Data)
	return content
}

func (s observer) Freezing(v value.Value) { s.writeConstant(v) }

// Traps lets e pass the trap, as LispBM does, if the process came from spawn-trap.
func (s observer) Traps(e *vm.Error) bool {
	if s.config.Faults && s.machine.Self().IsLinked() {
		s.machine.WarnOnce("trap", "the device ignores trap in a process from spawn-trap, so this error ends the process: "+e.Msg)
		return false
	}
	return true
}

func (observer) Uncaught(*vm.Error) {}
