package vm

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Snapshot is the globals of a machine, with their functions compiled. It never changes, and any goroutine may use it.
//
// Its copies share its symbols and its code. That code reaches whatever a script could change, also a literal,
// through a global. A copy's globals start as value.Inherited, and each is copied when it is first used.
type Snapshot struct {
	frozen *Machine // which never runs
	start  []Value  // the first values of a copy's globals
	// names holds the symbol of each global that came from the library.
	names map[int32]*value.Symbol
	// source has what the shared code refers to, and repeated all that a copy may come to in more than one way.
	source, repeated *value.Census
}

// inheritance is what a copy has taken from its snapshot.
type inheritance struct {
	snapshot  *Snapshot
	copier    value.Copier
	functions map[*code.Function]*code.Function // its own version of each that it has needed one of
}

// Snapshot copies m's globals. config is that of a new machine, in which they are compiled.
func (m *Machine) Snapshot(config Config) (s *Snapshot, err error) {
	if err := m.atRest(); err != nil {
		return nil, err
	}
	defer failureInto(&err)
	frozen := New(config)
	frozen.Seed, frozen.Files = m.Seed, m.Files.Clone()
	frozen.Files.Poll = frozen.Poll // and not m's, which would keep m alive
	frozen.origins.adopt(&m.origins)
	frozen.adoptMailbox(m)
	frozen.attached, frozen.loaded = slices.Clone(m.attached), make(map[*value.Symbol]Value)
	roots := frozen.compileShared(frozen.copyGlobals(m))

	s = &Snapshot{frozen: frozen, start: slices.Clone(frozen.values), names: make(map[int32]*value.Symbol)}
	s.survey(roots)
	for slot, v := range s.start {
		if v.IsCopied() {
			s.start[slot] = value.Inherited
		}
	}
	for name := range frozen.loaded {
		s.start[name.Value().Slot()], s.names[name.Value().Slot()] = value.Inherited, name
	}
	return s, nil
}

// survey works out source and repeated, from what the code refers to.
func (s *Snapshot) survey(roots []Value) {
	s.source, s.repeated = &value.Census{Poll: func() {}}, new(value.Census)
	all := value.Census{Poll: func() {}, Repeated: s.repeated}
	for _, v := range roots {
		s.source.Add(v)
	}
	// Code may ask for its source any number of times.
	for _, v := range slices.Concat(roots, roots, s.frozen.values) {
		all.Add(v)
	}
}

func (m *Machine) atRest() error {
	for _, p := range m.Statuses() {
		if p.ID != m.main.ID || m.InHostFunction() {
			return fmt.Errorf("%s is still running", Title(p.ID, p.Name))
		} else if p.Messages > 0 || m.hasEvents(m.main) {
			return fmt.Errorf("%s has messages that it has not received", Title(p.ID, p.Name))
		}
	}
	return nil
}

// copyGlobals gives m the symbols of from, and a copy of its globals. It returns their functions, which need compiling.
func (m *Machine) copyGlobals(from *Machine) (functions []*code.Function) {
	var global *value.Symbol
	fresh := make(map[*code.Function]*code.Function)
	copier := value.Copier{Budget: value.Unlimited{}}
	copier.Closure = func(copier *value.Copier, c *value.Closure) {
		fn := code.FunctionOf(c)
		if fn.Shared {
			fn = from.private(fn)
		}
		if fresh[fn] == nil {
			fresh[fn] = fn.Uncompiled()
			copier.Visit(&fresh[fn].Params)
			copier.Visit(&fresh[fn].Body)
			functions = append(functions, fresh[fn])
		}
		c.Lambda, c.OnExpose = &fresh[fn].Lambda, nil
	}
	copier.Other = func(v Value) {
		if shared, ok := v.Object().(Shareable); !ok || !shared.IsShareable() {
			Raise(value.EvalError, "the global %s holds %s, which cannot be copied", global.Value().Brief(), v.Brief())
		}
	}
	from.Symbols.CopyTo(&m.Symbols)
	for _, global = range from.Symbols.Symbols() {
		if v := from.Bound(global); !v.IsUnbound() {
			if m.Define(global, copier.Copy(v)); !from.Defined(global) {
				m.loaded[global] = m.Bound(global)
			}
			m.watches[global.Value().Slot()].watched = m.IsFixed(global.Value())
		}
	}
	return functions
}

// A Shareable is an object that may be in all the copies of a snapshot at once.
type Shareable interface {
	// IsShareable reports whether no script can change it.
	IsShareable() bool
}

// maxLambdaDepth ends the compiling of a macro that makes lambdas within lambdas for ever.
const maxLambdaDepth = 64

// compileShared compiles functions, the lambdas within them and what they need of
// the library, into code that never changes. It returns the source that this code refers to.
func (m *Machine) compileShared(functions []*code.Function) (source []Value) {
	m.nextReview, m.nextCensus, m.symbolAllowance = math.MaxInt64, math.MaxInt64, math.MaxInt64 // the loop keeps to the limit
	m.literals = make(map[Value]Value)
	for _, name := range m.Helpers {
		m.Global(m.Intern(name).Symbol())
	}
	options, all := m.Compiler, make(map[*code.Function]bool)
	options.Shared = true
	for depth := 0; ; depth++ {
		for _, v := range m.loaded {
			if v.IsClosure() && !all[code.FunctionOf(v.AsClosure())] {
				functions = append(functions, code.FunctionOf(v.AsClosure()))
			}
		}
		if len(functions) == 0 {
			break
		}
		var inner []*code.Function
		for _, fn := range functions {
			source = append(source, fn.Params, fn.Body)
			// A copy compiles what is left out here, if it calls that.
			if !all[fn] && depth < maxLambdaDepth && m.allocated < m.MaxMemory {
				compile.Compile(m, options, fn)
				fn.Unit.EmitBoxed()
				fn.FrameSize, inner, source = fn.Unit.FrameSize, append(inner, fn.Unit.Lambdas...), append(source, fn.Unit.Keeps...)
			}
			all[fn] = true
		}
		functions = inner
	}
	for fn := range all {
		fn.Shared = true
	}
	return source
}

// Literal is part of compile.Env.
func (m *Machine) Literal(v Value) Value {
	if _, ok := m.literals[v]; !ok {
		m.literals[v] = m.Symbols.AddHidden()
		m.Define(m.literals[v].Symbol(), v)
	}
	return m.literals[v]
}

// New returns a copy of the machine that s was taken of, with another configuration.
func (s *Snapshot) New(config Config) *Machine {
	from, m := s.frozen, New(config)
	m.Symbols.Extend(&from.Symbols)
	m.origins.adopt(&from.origins)
	m.Seed, m.Files = from.Seed, from.Files.Clone()
	m.Files.Poll = m.Poll
	m.adoptMailbox(from)
	m.values, m.watches, m.epoch = slices.Clone(s.start), slices.Clone(from.watches), from.epoch
	if m.attached, m.sharesAttached = from.attached, true; len(m.values) > 0 {
		m.firstValue = &m.values[0]
	}
	m.inheritance = &inheritance{snapshot: s, copier: value.Copier{Budget: tally{m}, Repeated: s.repeated}}
	m.inheritance.copier.Closure = func(_ *value.Copier, c *value.Closure) { c.OnExpose = &m.onExpose }
	return m
}

// adoptMailbox gives the main process the mailbox's size, and the events, that it has in from.
func (m *Machine) adoptMailbox(from *Machine) {
	if m.main.size = from.main.size; from.handler == from.main.ID {
		m.handler = m.main.ID
	}
}

// A tally is a budget that counts but never fails, for work that cannot be left half done.
type tally struct{ m *Machine }

func (t tally) Reserve(bytes int64) { t.m.allocated += bytes }
func (tally) Poll()                 {}

// inherit gives a global its own copy of the snapshot's value.
func (m *Machine) inherit(slot int32) {
	s := m.inheritance.snapshot
	m.values[slot] = m.inheritance.copier.Copy(s.frozen.values[slot])
	if name := s.names[slot]; name != nil {
		if m.loaded == nil {
			m.loaded = make(map[*value.Symbol]Value)
		}
		m.loaded[name] = m.values[slot]
	}
}

// formAt returns a part of the source of site, as the machine's own.
func (m *Machine) formAt(site *code.Site, form Value) Value {
	if site.Unit.Function.Shared {
		return m.inheritance.copier.Copy(form)
	}
	return form
}

// private returns the machine's own version of a shared function, which it may edit and compile again.
func (m *Machine) private(shared *code.Function) *code.Function {
	h := m.inheritance
	if h.functions[shared] == nil {
		if h.functions == nil {
			h.functions = make(map[*code.Function]*code.Function)
		}
		fn := shared.Uncompiled()
		fn.Params, fn.Body = h.copier.Copy(fn.Params), h.copier.Copy(fn.Body)
		h.functions[shared] = fn
	}
	return h.functions[shared]
}

// settle copies all that is still inherited. The copier then need remember only the source of the shared code.
func (m *Machine) settle() {
	for slot, v := range m.values {
		if v.Is(value.Inherited) {
			m.inherit(int32(slot))
		}
	}
	maps.DeleteFunc(m.inheritance.copier.Copies, func(original value.Identity, _ Value) bool {
		return !m.inheritance.snapshot.source.Includes(original)
	})
}
