// Package sim runs an interpreter as a device would run it: on virtual time, within the device's memory,
// and with its firmware's faults. A [Sim] is such an interpreter, a [Config] describes the device,
// and a [Coverage] collects the lines that ran. The machine knows none of this: it has only a clock and an observer.
package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// DefaultFormTime is what a VESC's STM32F4 takes for one form, such as (+ a 1) or (if …).
// It is the mean over the simple programs in LispBM's published benchmarks, which range from 5.5 to 6.7 µs.
const DefaultFormTime = 5600 * time.Nanosecond

// Forever is a timeout that does not pass, and a deadline that does not come.
const Forever = vm.Never

// A Config describes a device. The zero Config gives virtual time and nothing else.
type Config struct {
	// FormTime is what the evaluation of a form takes: DefaultFormTime if it is 0.
	FormTime time.Duration
	// Pairs and Bytes limit the heap, and the memory for arrays and stacks. Zero is no limit.
	Pairs, Bytes int
	// Stack is the words of a process that is given no size. Zero turns the estimate off.
	Stack int
	// GCStack is the words of the collector's stack, or 0. OnCrash hears that it has overflowed, which stops a device.
	GCStack int
	OnCrash func()
	// Flash is the bytes for constants and the image, or 0 for no model of it. SharesFlash says that the upload lies there too.
	Flash       int
	SharesFlash bool
	// Faults asks for the firmware's result, and a warning, where that result is wrong.
	Faults bool
	// ReadsWithoutLocals says that what read-eval-program runs cannot see the locals of its caller.
	ReadsWithoutLocals bool
	// Omit lists names of the language that the device lacks. They are ordinary symbols, which extensions may define.
	Omit []string
	// Coverage, if set, gets the lines of this run at Close.
	Coverage *Coverage
}

// A Sim is an interpreter on virtual time. One goroutine uses it, also from within host functions.
//
// Process 1, which runs Eval and Call, stands outside the device: its stack and its local data are not counted.
type Sim struct {
	// Interp must not be Reset.
	Interp *lisp.Interp

	machine *vm.Machine
	config  Config
	clock   virtualTime
	stackModel
	memoryModel
	flashModel
	pinned    map[*value.Symbol]value.Value
	firstSeed uint32
	lines     *lineRecord // or nil
}

// New returns a Sim at time 0. It ignores opts.Clock.
func New(opts lisp.Options, config Config) *Sim {
	s := &Sim{Interp: lisp.New(opts), config: config}
	s.machine = Machine(s.Interp)
	s.clock = virtualTime{FormTime: cmp.Or(config.FormTime, DefaultFormTime), limit: Forever}
	s.DefaultStack, s.gcStack = config.Stack, config.GCStack
	s.firstSeed, s.pinned = s.machine.Seed, make(map[*value.Symbol]value.Value)
	s.Upload(0)
	s.flash, s.exempt = make(map[value.Value]bool), make(map[*value.Symbol]bool)
	var memory builtin.DeviceMemory
	if config.Pairs > 0 || config.Bytes > 0 {
		s.MaxPairs, s.MaxBytes = cmp.Or(config.Pairs, math.MaxInt32), cmp.Or(config.Bytes, math.MaxInt32)
		memory = memoryFigures{s}
	}
	probes := compile.NewProbes()
	probes.Faults = config.Faults
	if config.Coverage != nil {
		s.lines = &lineRecord{lines: make(map[value.Position]*bool), programs: make(map[*vm.Program]bool)}
		probes.Line = s.lines.line
	}
	s.machine.Symbols.Omit(config.Omit)
	s.machine.Pace(&s.clock)
	s.machine.Observe(observer{s}, probes)
	builtin.FitToDevice(s.machine, builtin.Device{Faults: config.Faults, ReadsWithoutLocals: config.ReadsWithoutLocals, Memory: memory})
	return s
}

// Now returns the time since the start.
func (s *Sim) Now() time.Duration { return s.clock.Elapsed }

// Spend lets d pass with no process running, as a device's function does that keeps the processor busy.
func (s *Sim) Spend(d time.Duration) {
	if stack, ok := s.machine.Self().Observed.(*deviceStack); ok && s.machine.InHostFunction() {
		stack.Busy += d
	}
	if s.machine.InHostFunction() {
		s.machine.Spent(d, true)
	}
	s.clock.Spend(d)
}

// NextWake returns when a process or a timer is next due, or Forever.
func (s *Sim) NextWake() time.Duration {
	next := s.clock.In(s.machine.NextAlarm())
	if len(s.clock.timers) > 0 {
		next = min(next, s.clock.timers[0].due)
	}
	return next
}

// After has f called between two turns once d has passed, if any process is alive then.
// A timer that f sets must be for a later time.
func (s *Sim) After(d time.Duration, f func()) (cancel func()) { return s.clock.SetTimer(d, f) }

// SetDeadline makes Eval, Call and Run fail with ErrTimeUp once Now is at.
func (s *Sim) SetDeadline(at time.Duration) { s.clock.SetLimit(at) }

// Start makes a script the process "main", and returns its id. It first runs, and first reads r,
// when processes next do. If it fails, Options.OnError hears of that.
func (s *Sim) Start(name string, r io.Reader) (id int, err error) {
	m := s.machine
	m.Files.Main = name
	p, e := m.Launch("main", vm.ReadOn, value.NewObject(m.OpenProgram(name, r, 0)), value.Nil)
	if e != nil {
		return 0, e
	}
	return p.ID, nil
}

// RunFor runs the processes until d has passed, and pauses them. The time passes even if they all end sooner.
func (s *Sim) RunFor(ctx context.Context, d time.Duration) error {
	end := s.clock.In(d)
	deadline := s.clock.SetLimit(end)
	defer s.clock.SetLimit(deadline)
	s.clock.SetLimit(min(end, deadline))
	if err := s.Interp.Run(ctx); err != nil && (deadline < end || !errors.Is(err, ErrTimeUp)) {
		return err
	} else if end != Forever {
		s.clock.passTo(end)
	}
	return nil
}

// Await blocks the process that called a host function or an extension's, which must return what Await returns.
// The call's value is that of result, once ready holds or timeout has passed. ready is tried now and
// at each Notify, and nil is never ready. result may make values with a lisp.Call, but not read its arguments.
func (s *Sim) Await(timeout time.Duration, ready func() bool, result func() (lisp.Value, error)) (lisp.Value, error) {
	if ready == nil {
		ready = func() bool { return false }
	}
	later := func() value.Value {
		v, err := result()
		return accept(s.machine, v, err)
	}
	if ready() || timeout <= 0 || !s.machine.Park(timeout, ready, later) {
		return result()
	}
	return lisp.Value{}, nil
}

// Notify wakes the processes in Await that are ready.
func (s *Sim) Notify() { s.machine.Unpark() }

// Pin defines the global called name, and keeps that value when a script defines it too. It counts against no limit.
func (s *Sim) Pin(name string, v lisp.Value) error {
	symbol := s.machine.Intern(strings.ToLower(name))
	if !symbol.IsVariable() {
		return fmt.Errorf("the name %s is reserved", name)
	}
	s.pinned[symbol.Symbol()], s.exempt[symbol.Symbol()] = Unwrap(v), true
	s.machine.DefineForGood(symbol.Symbol(), Unwrap(v))
	return nil
}

// Idle reports whether no process but the current one is ready to run.
func (s *Sim) Idle() bool { return !s.machine.OthersReady() }

// Flash says that v takes none of the device's memory.
func (s *Sim) Flash(v lisp.Value) { s.putInFlash(Unwrap(v)) }

// A Usage is what a script holds now, and the most that it was seen to hold.
type Usage struct {
	Pairs, PeakPairs, Bytes, PeakBytes int
	PeakFlash                          int
	Stacks                             []StackUse
}

// A StackUse is the size and the estimated peak, in words, of the stacks of the processes that were spawned at Pos.
type StackUse struct {
	Name       string
	Pos        lisp.Position
	Size, Peak int
	// Busy is how long they have had the processor.
	Busy time.Duration
}

// Usage measures the script, as far as Config set limits.
func (s *Sim) Usage() (u Usage) {
	if s.MaxPairs > 0 {
		live := s.weigh()
		u = Usage{Pairs: live.Pairs, Bytes: live.Bytes, PeakPairs: s.Peak.Pairs, PeakBytes: s.Peak.Bytes}
	}
	u.PeakFlash = s.peakFlash
	for _, use := range s.Stacks {
		u.Stacks = append(u.Stacks, *use)
	}
	return u
}

// Close adds the run to Config.Coverage, and ends every process. Call it while no script runs.
func (s *Sim) Close() {
	if s.lines != nil {
		s.lines.cover(s.machine, s.config.Coverage.add)
		s.lines = nil
	}
	s.machine.Close()
}
