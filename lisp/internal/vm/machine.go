// Package vm runs bytecode: frames, processes, and the limits on both.
//
// A [Machine] is one interpreter, a [Process] one of its green threads, and a [Builtin] a function written in Go.
// The loop in dispatch.go does the common cases, and applies plain built-ins. It leaves all
// else, one instruction at a time, to step.go. A Lisp error is a Go panic with an
// *Error, which the scheduler turns into a jump to a trap or the end of a process.
package vm

import (
	"io"
	"sync"
	"sync/atomic"
	"time"
	"weak"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/source"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Value is a Lisp value.
type Value = value.Value

// A Clock tells the time, and lets it pass.
type Clock interface {
	Now() time.Time
	After(d time.Duration) <-chan time.Time
}

// A Config is what a Machine is made from. Every field must be set, except the hooks.
type Config struct {
	// Builtins is indexed by Symbol.Native, and starts with nil. The machine does not change it.
	Builtins []*Builtin
	// Library makes the value that a global has until it is defined.
	Library func(m *Machine, name string) (Value, bool)
	// Names lists what the language gives a meaning.
	Names func() []string

	// Sources replaces the source of some of the library.
	Sources map[string]string

	// Helpers names the globals, from the library, that built-ins call.
	Helpers []string

	// Mode says how wide plain numbers are.
	Mode value.Mode
	// Seed is the state of the random numbers.
	Seed uint32

	Stdout io.Writer
	Clock  Clock
	Files  source.Files
	// AwaitEvents says that a blocked process may yet hear from the host.
	AwaitEvents bool
	// OnError hears of each process that dies of an error which no other is told of.
	OnError func(*Error)
	// Warn hears of doubtful source, and Lint looks for more in each form of a script.
	Warn func(at Place, msg string)
	// Qualify renames the globals that the forms of a module define or use. See Use.
	Qualify func(forms []Value, prefix string, intern func(string) Value, used func(path, alias string) (prefix string))
	// DataOf returns what the host has attached to an error of its own, or nil.
	DataOf func(m *Machine, cause error) Value
	Lint   func(form Value, warn func(at value.Position, msg string))

	Compiler            compile.Options
	MaxMemory, MaxSteps int64
	MaxDepth            int32
	MaxProcesses        int
	MailboxSize         int
	MaxTokenSize        int
}

// A Machine is one interpreter. Only Send and Close may be called while it runs.
type Machine struct {
	Config
	Symbols value.SymbolTable
	// Serial tells the machine from all others, and is not 0.
	Serial int64
	// Started is when the machine was made.
	Started time.Time
	// Host is the embedding API's side of the machine.
	Host any
	// OnClose is closed with the machine.
	OnClose []io.Closer
	// HidesTrapped says that a script has asked that trapped errors go unreported.
	HidesTrapped bool
	// Observer and pacer may be nil.
	Observer     Observer
	pacer        Pacer
	parked       []*parking
	trapWatchers []trapWatcher
	warned       map[placedWarning]bool

	// owner is held while Lisp code runs, and released while a host function does.
	owner    sync.Mutex
	lookedUp *value.Symbol // by the host, last: it often calls one function many times
	applying *Builtin      // the built-in that an error would be in
	operands [3]Value      // its arguments, if they are not in adjacent registers
	ints     value.IntRange

	globals
	sparePairs
	sampler
	fuelGauge
	scheduler
	memory
	inbox
	origins
	cache      codeCache
	keys       value.Keys
	callbacks  []callback
	spareStack []Value // for the next callback

	// lastCells is what sharedCells made last, and lastOuter how many of them were a closure's.
	lastCells []*value.Cons
	lastOuter int

	inheritance *inheritance    // if it is a copy of a snapshot
	literals    map[Value]Value // while it becomes a snapshot, the name of the global for each
}

var serials atomic.Int64

// New returns a machine with no definitions, and an idle main process.
func New(config Config) *Machine {
	m := &Machine{Config: config, Serial: serials.Add(1), Started: config.Clock.Now()}
	m.Files.Poll = m.Poll
	m.ints, m.onExpose, m.spareLimit = m.Mode.IntRange(), m.expose, maxSparePairs
	m.nextCensus, m.symbolAllowance = m.MaxMemory, leastSymbolAllowance
	m.Imports = make(map[string]weak.Pointer[value.Buffer])
	m.bell = make(chan struct{}, 1)
	m.processes = make(map[int]*Process)
	m.main = m.newProcess("main")
	m.current = m.main
	return m
}

// Intern returns the symbol called name, counting its memory if it is new.
func (m *Machine) Intern(name string) Value {
	symbol, isNew := m.Symbols.Add(name)
	if isNew {
		m.countSymbol(value.SymbolSize + int64(len(name)))
	}
	return symbol
}

// Native is part of compile.Env.
func (m *Machine) Native(v Value) *code.Native {
	if b := m.Builtin(v); b != nil {
		return &b.Native
	}
	return nil
}

// Try is part of compile.Env.
func (m *Machine) Try(native *code.Native, args []Value) (result Value, ok bool) {
	defer func(outer *Builtin) {
		m.applying = outer
		if thrown := recover(); thrown != nil {
			if e, isLisp := thrown.(*Error); !isLisp || e.Fatal {
				panic(thrown)
			}
		}
	}(m.applying)
	m.applying = value.Outer[Builtin](native)
	result = m.applying.Fn(Call{m, args})
	return result, !result.IsError()
}
