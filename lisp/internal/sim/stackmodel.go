package sim

import (
	"cmp"
	"fmt"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A stackModel estimates the words that each spawned process would have on its stack in LispBM.
type stackModel struct {
	// DefaultStack is the size for a process that is given none. Zero turns the model off.
	DefaultStack int
	// Stacks has an entry for each place, name and size with which processes were spawned, oldest first.
	Stacks []*StackUse

	byOrigin map[StackUse]*StackUse // the keys have no Peak
}

// A deviceStack is the model's side of one process.
type deviceStack struct {
	*StackUse
	// below holds, for each depth of calls, the words of the frames under it.
	below []int32
}

// IsObserved is part of vm.Observed.
func (*deviceStack) IsObserved() {}

// heldByProcess is the words at the bottom of every stack.
const heldByProcess = 2

// newStack returns the model of a stack of the given size, or of the default if that is 0.
func (s *Sim) newStack(name string, size int) *deviceStack {
	if s.DefaultStack == 0 {
		return nil
	}
	origin := StackUse{Name: name, Pos: lisp.Position(s.machine.CallPlace()), Size: cmp.Or(size, s.DefaultStack)}
	if s.byOrigin[origin] == nil {
		if s.byOrigin == nil {
			s.byOrigin = make(map[StackUse]*StackUse)
		}
		use := origin
		s.byOrigin[origin], s.Stacks = &use, append(s.Stacks, &use)
	}
	return &deviceStack{StackUse: s.byOrigin[origin]}
}

// checkStack notes what p needs for the form of probe, and warns the first time that is too much.
func (s *Sim) checkStack(p *vm.Process, stack *deviceStack, probe *code.Probe) {
	depth := s.machine.Depth(p)
	for len(stack.below) <= depth {
		stack.below = append(stack.below, heldByProcess)
	}
	// The caller's entry is up to date, since its call had a probe.
	if call := p.CallSite(); depth > 0 && call != nil {
		stack.below[depth] = stack.below[depth-1] + heldAt(call)
	}
	words := int(stack.below[depth] + probe.Peak)
	if words > stack.Size && stack.Peak <= stack.Size {
		who := vm.Title(p.ID, p.Name)
		if stack.Pos.File != "" {
			who += ", spawned at " + stack.Pos.String() + ","
		}
		s.machine.WarnOnce(who, fmt.Sprintf("%s needs more than its %d words of stack here: the device would raise out_of_stack", who, stack.Size))
	}
	stack.Peak = max(stack.Peak, words)
}

// heldAt returns the words of LispBM's stack that a frame holds while it waits at site.
func heldAt(site *code.Site) int32 {
	if site.Probe != nil {
		return site.Probe.Held
	}
	return 0
}
