package debug

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/outward"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

type site = code.Site

// conditionTime is how long a breakpoint's condition may take.
const conditionTime = 2 * time.Second

// A target is the observer of one interpreter. It passes all on to that of a device, if there is one.
type target struct {
	*Debugger
	interp  *lisp.Interp
	machine *vm.Machine
	name    string
	inner   vm.Observer

	paths    map[int]string      // of the sources, by number
	programs map[*vm.Program]int // in the order in which they were first read
	// trails holds, for each call that a process is in, the form that it came to last.
	trails map[*vm.Process][]*site
}

// A step is under way from a place.
type step struct {
	Step
	process  *vm.Process
	depth    int
	function *code.Function
	programs int // how many had been read
}

func (t *target) Probe(p *vm.Process, in *code.Instr) {
	if t.evaluating {
		return
	}
	if _, line, _ := in.Site.Pos.Unpack(); line > 0 {
		t.reach(p, in.Site, in.Sense)
	}
	if t.inner != nil {
		t.inner.Probe(p, in)
	}
}

// reach stops p if there is a reason to, before the form at s or after it.
func (t *target) reach(p *vm.Process, s *site, after bool) {
	depth := t.machine.Depth(p)
	last := t.follow(p, depth, s, after)
	stepping := t.step.process == p && t.step.Step != Continue
	if after {
		if stepping && depth < t.step.depth {
			t.stop(Stepped, nil)
		}
		return
	}
	entersFunction := last == nil || last.Unit.Function != s.Unit.Function || s.Order == 0 || isFirstAgain(last, s)
	if t.pausing.Load() {
		t.stop(Paused, nil)
	} else if !entersFunction && !startsLine(last, s) {
		return
	} else if hit, err := t.hitsBreakpoint(p, s, entersFunction); hit {
		t.stop(AtBreakpoint, err)
	} else if stepping && t.step.endsAt(s, depth) {
		t.stop(Stepped, nil)
	}
}

// follow notes that p is at s, and returns where the same call was before, or nil.
func (t *target) follow(p *vm.Process, depth int, s *site, after bool) (last *site) {
	trail, known := t.trails[p]
	if !known {
		for other := range t.trails {
			if t.machine.Process(other.ID) != other {
				delete(t.trails, other)
			}
		}
	}
	for len(trail) <= depth {
		trail = append(trail, nil)
	}
	last = trail[depth]
	if !after {
		trail[depth] = s
	}
	t.trails[p] = trail[:depth+1]
	return last
}

// isFirstAgain reports whether a function has called itself in tail position, or has been called again at once.
func isFirstAgain(last, s *site) bool {
	return s.Order <= last.Order && value.Identical(s.Form, s.Unit.Function.Body)
}

// startsLine reports whether s is on another line than the last form of its call, or starts another pass of a loop on one line.
func startsLine(last, s *site) bool {
	_, lastLine, lastColumn := last.Pos.Unpack()
	_, line, column := s.Pos.Unpack()
	return line != lastLine || (s.Order <= last.Order && column <= lastColumn)
}

func (st step) endsAt(s *site, depth int) bool {
	return st.Step == StepIn || depth < st.depth || (st.Step == StepOver && depth == st.depth && s.Unit.Function == st.function)
}

func (t *target) hitsBreakpoint(p *vm.Process, s *site, entersFunction bool) (bool, *lisp.Error) {
	_, line, _ := s.Pos.Unpack()
	for _, b := range *t.breakpoints.Load() {
		if b.Function != "" {
			if !entersFunction || b.Function != s.Unit.Function.Name {
				continue
			}
		} else if b.Line != line || b.File != t.pathOf(s.Pos) {
			continue
		}
		if b.Condition == "" {
			return true, nil
		}
		ctx, cancel := context.WithTimeout(context.Background(), conditionTime)
		v, err := t.framesOf(p, true, 1)[0].Eval(ctx, b.Condition)
		cancel()
		if failure := new(lisp.Error); errors.As(err, &failure) {
			return true, failure
		} else if !v.Value.IsNil() {
			return true, nil
		}
	}
	return false, nil
}

func (t *target) pathOf(pos value.Position) string {
	source, _, _ := pos.Unpack()
	if t.paths[source] == "" {
		t.paths[source] = absolute(t.machine.Place(pos).File)
	}
	return t.paths[source]
}

func (t *target) stop(reason Reason, err *lisp.Error) {
	t.pausing.Store(false)
	p, stop := t.machine.Self(), &Stop{Reason: reason, Err: err}
	t.mu.Lock()
	targets := slices.Clone(t.targets)
	t.mu.Unlock()
	for _, other := range targets {
		for _, status := range other.machine.Statuses() {
			process := Process{Node: other.name, ID: status.ID, Name: status.Name, State: status.State, target: other, isStopped: other == t}
			if other == t && status.ID == p.ID {
				process.State = "stopped"
				stop.Processes = slices.Insert(stop.Processes, 0, process)
			} else if status.State != "idle" {
				stop.Processes = append(stop.Processes, process)
			}
		}
	}
	t.step = step{Step: t.onStop(stop), process: p, depth: t.machine.Depth(p), programs: len(t.programs)}
	for in := range p.Calls() {
		t.step.function = in.Site.Unit.Function
		break
	}
}

// Read ends a step at the next top-level form, unless that is in a file which the step has started to read.
func (t *target) Read(program *vm.Program, form value.Value) {
	if t.programs[program] == 0 {
		t.programs[program] = len(t.programs) + 1
	}
	if st, p := &t.step, t.machine.Self(); st.process == p && st.Step != Continue && t.programs[program] <= st.programs && t.machine.Depth(p) <= st.depth {
		st.Step = StepIn
	}
	if t.inner != nil {
		t.inner.Read(program, form)
	}
}

func (t *target) Traps(e *vm.Error) bool {
	if t.inner != nil && !t.inner.Traps(e) {
		return false
	}
	if t.atTrappedOnes.Load() && !t.evaluating {
		t.stop(AtTrappedError, outward.ErrorIn(t.interp, t.machine.Described(e)))
	}
	return true
}

func (t *target) Uncaught(e *vm.Error) {
	if t.atErrors.Load() && !t.evaluating {
		t.stop(AtError, outward.ErrorIn(t.interp, t.machine.Described(e)))
		t.step = step{}
	}
}

func (t *target) Spawning(name string, stackWords, mailboxSize int) vm.Observed {
	if t.inner == nil {
		return nil
	}
	return t.inner.Spawning(name, stackWords, mailboxSize)
}

func (t *target) Imported(name *value.Symbol, content value.Value) value.Value {
	if t.inner == nil {
		return content
	}
	return t.inner.Imported(name, content)
}

func (t *target) Freezing(v value.Value) {
	if t.inner != nil {
		t.inner.Freezing(v)
	}
}
