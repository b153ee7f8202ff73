// Package vm runs bytecode: frames, processes, and the limits on both.
//
// The dispatch loop in fast.go does the common cases, and applies plain built-ins. It leaves all
// else, one instruction at a time, to step.go. A Lisp error is a Go panic with an
// *Error, which the scheduler turns into a jump to a trap or the end of a process.
package vm

import (
	"io"
	"sync"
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
	Lint func(form Value, warn func(at value.Position, msg string))

	Compiler            compile.Options
	MaxMemory, MaxSteps int64
	MaxDepth            int32
	MaxProcesses        int
	MaxTokenSize        int
}

// A Machine is one interpreter. Only Send and Close may be called while it runs.
type Machine struct {
	Config
	Symbols value.SymbolTable
	// Started is when the machine was made.
	Started time.Time
	// Host is the embedding API's side of the machine.
	Host any
	// OnClose is closed with the machine.
	OnClose []io.Closer
	// Sim is set if the machine simulates a device.
	Sim *Simulation
	// Helpers holds the Lisp functions that built-ins have needed, by name.
	Helpers map[string]Value

	// owner is held while Lisp code runs, and released while a host function does.
	owner    sync.Mutex
	hosts    []*Builtin              // numbered after Builtins
	loaded   map[*value.Symbol]Value // from the library
	lookedUp *value.Symbol           // by the host, last: it often calls one function many times
	applying *Builtin                // the built-in that an error would be in
	scratch  [3]Value                // its arguments, if they are not in adjacent registers

	fuelGauge
	scheduler
	memory
	inbox
	origins
	cache      codeCache
	callbacks  []callback
	spareStack []Value // for the next callback
}

// New returns a machine with no definitions, and an idle main process.
func New(config Config) *Machine {
	m := &Machine{Config: config, Started: config.Clock.Now()}
	m.Files.Poll = m.Poll
	m.nextCensus = m.MaxMemory
	m.Helpers, m.Imports = make(map[string]Value), make(map[string]weak.Pointer[value.Buffer])
	m.loaded = make(map[*value.Symbol]Value)
	m.bell = make(chan struct{}, 1)
	m.processes = make(map[int]*Process)
	m.main = m.newProcess("main")
	m.current = m.main
	return m
}

// Builtin returns the built-in that v names, or nil.
func (m *Machine) Builtin(v Value) *Builtin { return m.builtin(v.Native()) }

func (m *Machine) builtin(index int32) *Builtin {
	if int(index) < len(m.Builtins) {
		return m.Builtins[index]
	}
	return m.hosts[int(index)-len(m.Builtins)]
}

// Extend reserves b's name for it, and reports false if the language has done so already.
func (m *Machine) Extend(b *Builtin) bool {
	s := m.Symbols.Intern(b.Name).Symbol()
	if own := int(s.Native) - len(m.Builtins); own >= 0 {
		m.hosts[own], s.Reserved, s.Global = b, true, s.Value()
		return true
	} else if s.Reserved {
		return false
	}
	s.Native, s.Reserved, s.Global = int32(len(m.Builtins)+len(m.hosts)), true, s.Value()
	m.hosts = append(m.hosts, b)
	return true
}

// Global returns the value of a global, from the library if need be. It may be unbound.
func (m *Machine) Global(s *value.Symbol) Value {
	if s.Global.IsUnbound() {
		if v, ok := m.Library(m, s.Name); ok {
			s.Global, m.loaded[s] = v, v
		}
	}
	return s.Global
}

// load returns the constant or global that k points to.
func (m *Machine) load(k *Value) Value {
	v := *k
	if v.IsUnbound() {
		if v = m.Global(v.Symbol()); v.IsUnbound() {
			panic(unbound(v.Symbol()))
		}
	}
	return v
}

// Intern returns the symbol called name, counting its memory if it is new.
func (m *Machine) Intern(name string) Value {
	symbol, isNew := m.Symbols.Add(name)
	if isNew {
		m.allocated += value.SymbolSize + int64(len(name))
	}
	return symbol
}

// Native is part of compile.Env.
func (m *Machine) Native(index int32) *code.Native { return &m.builtin(index).Native }

// Try is part of compile.Env.
func (m *Machine) Try(index int32, args []Value) (result Value, ok bool) {
	defer func(outer *Builtin) {
		m.applying = outer
		if thrown := recover(); thrown != nil {
			if e, isLisp := thrown.(*Error); !isLisp || e.Fatal {
				panic(thrown)
			}
		}
	}(m.applying)
	m.applying = m.builtin(index)
	result = m.applying.Fn(Call{m, args})
	return result, !result.IsError()
}
