// Package debug stops scripts at breakpoints, steps through them, and shows their calls and variables.
//
// A [Debugger] calls its function at each [Stop], on the goroutine that runs the script. No script runs until that
// returns, and on a simulated device no time passes. Code that is being debugged is not optimised.
package debug

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Step says how far the process that has stopped goes on. Any process may come to a breakpoint first.
type Step uint8

// The steps.
const (
	Continue Step = iota
	StepIn        // to the next line that runs
	StepOver      // to the next line of this function, or back to its caller
	StepOut       // back to the caller
)

// A Reason says why a script has stopped.
type Reason uint8

// The reasons.
const (
	Paused Reason = iota
	Stepped
	AtBreakpoint
	AtError        // that no trap takes
	AtTrappedError // that a trap is about to take
)

// A Stop is valid, with all that it gives, until the Debugger's function returns.
type Stop struct {
	Reason Reason
	// Err is the script's error, or that of a breakpoint's condition, or nil.
	Err *lisp.Error
	// Processes has those of every attached interpreter. The first is the one that has stopped.
	Processes []Process
}

// A Breakpoint stops a process as it comes to a Line of a File or, if it has a Function, as it enters one of that name.
type Breakpoint struct {
	// File is compared with the names of scripts as a path from the working folder.
	File     string
	Line     int
	Function string
	// Condition is an expression. If it is not empty, a process stops only if it holds or fails.
	Condition string
}

// A Debugger serves interpreters that run on one goroutine, such as those of a rig. Any goroutine may call its methods.
type Debugger struct {
	onStop                  func(*Stop) Step
	breakpoints             atomic.Pointer[[]Breakpoint]
	pausing                 atomic.Bool
	atErrors, atTrappedOnes atomic.Bool

	mu      sync.Mutex
	targets []*target

	// These belong to the goroutine of the scripts.
	step       step
	evaluating bool
}

// New returns a Debugger that calls onStop. It has no breakpoints, and stops at errors that no trap takes.
func New(onStop func(*Stop) Step) *Debugger {
	d := &Debugger{onStop: onStop}
	d.SetBreakpoints(nil)
	d.StopAtErrors(true, false)
	return d
}

// Attach debugs in until it is reset. Unless it is a device's, it must not have run anything, nor be a copy of a snapshot.
// name is the Node of its processes.
func (d *Debugger) Attach(in *lisp.Interp, name string) error {
	s, err := (*host.Interp)(in).Acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	m := s.Machine
	t := &target{Debugger: d, interp: in, machine: m, name: name, inner: m.Observer, paths: map[int]string{}, programs: map[*vm.Program]int{}, trails: map[*vm.Process][]*site{}}
	if _, attached := m.Observer.(*target); attached {
		return errors.New("debug: the interpreter has a debugger already")
	} else if m.Observer != nil {
		m.Observe(t, m.Compiler.Probes)
	} else if m.HasRun() {
		return errors.New("debug: the interpreter has code that was compiled without the debugger")
	} else {
		m.Observe(t, compile.NewProbes())
	}
	m.OnClose = append(m.OnClose, t)
	d.mu.Lock()
	defer d.mu.Unlock()
	d.targets = append(d.targets, t)
	return nil
}

// Close is called as the machine ends.
func (t *target) Close() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.targets = slices.DeleteFunc(t.targets, func(other *target) bool { return other == t })
	return nil
}

// SetBreakpoints replaces them all.
func (d *Debugger) SetBreakpoints(all []Breakpoint) {
	all = slices.Clone(all)
	for i, b := range all {
		all[i].File, all[i].Function = absolute(b.File), strings.ToLower(b.Function)
	}
	d.breakpoints.Store(&all)
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// StopAtErrors says whether to stop at those that no trap takes, and at those that one does.
func (d *Debugger) StopAtErrors(uncaught, trapped bool) {
	d.atErrors.Store(uncaught)
	d.atTrappedOnes.Store(trapped)
}

// Resume takes back a Pause that has found no form yet, and any step that is under way, so that neither stops what runs next.
// Unlike the other methods, it must not be called while a script runs.
func (d *Debugger) Resume() {
	d.pausing.Store(false)
	d.step = step{}
}

// Pause stops the next process that comes to a form of a script.
func (d *Debugger) Pause() { d.pausing.Store(true) }
