package sim

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// observer is the vm.Observer that feeds the models.
type observer struct{ *Sim }

func (s observer) Probe(p *vm.Process, in *code.Instr) {
	probe := in.Site.Probe
	if in.Sense {
		if form := in.Site.Form; s.pinned != nil && form.HasHead(value.Define) {
			s.restorePinned(form.Nth(1).Symbol())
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
	}
	s.clock.evaluate(int64(probe.Forms))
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

func (s observer) Imported(content value.Value) { s.putInFlash(content) }

// Traps lets e pass the trap, as LispBM does, if the process came from spawn-trap.
func (s observer) Traps(e *vm.Error) bool {
	if s.config.Faults && s.machine.Self().IsLinked() {
		s.machine.WarnOnce("trap", "the device ignores trap in a process from spawn-trap, so this error ends the process: "+e.Msg)
		return false
	}
	return true
}

func (s *Sim) restorePinned(name *value.Symbol) {
	if v, ok := s.pinned[name]; ok {
		s.machine.Define(name, v)
	}
}
