package vm

import (
	"cmp"
	"fmt"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A StackModel estimates the words that each spawned process would have on its stack in LispBM.
type StackModel struct {
	// DefaultStack is the size for a process that is given none. Zero turns the model off.
	DefaultStack int
	// Stacks has an entry for each place, name and size with which processes were spawned, oldest first.
	Stacks []*StackUse

	byOrigin map[StackUse]*StackUse // the keys have no Peak
}

// A StackUse is the size of some processes' stacks, and the most that one has needed, in words.
type StackUse struct {
	Name       string
	Place      Place
	Size, Peak int
}

// A deviceStack is the model's side of one process.
type deviceStack struct {
	*StackUse
	// below holds, for each depth of calls, the words of the frames under it.
	below []int32
}

// heldByProcess is the words at the bottom of every stack.
const heldByProcess = 2

// newStack returns the model of a stack of the given size, or of the default if that is 0.
func (m *Machine) newStack(name string, size int) *deviceStack {
	s := &m.Sim.StackModel
	if s.DefaultStack == 0 {
		return nil
	}
	origin := StackUse{Name: name, Place: m.CallPlace(), Size: cmp.Or(size, s.DefaultStack)}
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
func (m *Machine) checkStack(p *Process, probe *code.Probe) {
	stack, depth := p.deviceStack, int(m.MaxDepth-p.depthLeft())
	for len(stack.below) <= depth {
		stack.below = append(stack.below, heldByProcess)
	}
	// The caller's entry is up to date, since its call had a probe.
	if call := value.Pointer[code.Instr](*p.regs.At(code.LinkSlot)); depth > 0 && call != nil {
		stack.below[depth] = stack.below[depth-1] + heldAt(call)
	}
	words := int(stack.below[depth] + probe.Peak)
	if words > stack.Size && stack.Peak <= stack.Size {
		who := Title(p.ID, p.Name)
		if stack.Place.File != "" {
			who += ", spawned at " + stack.Place.String() + ","
		}
		m.WarnOnce(who, fmt.Sprintf("%s needs more than its %d words of stack here: the device would raise out_of_stack", who, stack.Size))
	}
	stack.Peak = max(stack.Peak, words)
}
