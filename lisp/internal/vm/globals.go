package vm

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// globals holds a machine's global variables, by the slots of their symbols.
//
// Compiled code may assume that a global keeps its value: a macro is expanded in line, for one.
// Such a global is watched, and a change of it starts a new epoch, which OpGuard notices.
type globals struct {
	values     []Value
	firstValue *Value
	watches    []watch
	epoch      int32

	// attached holds the built-in that a variable's symbol stands for. A snapshot shares it until it changes.
	attached       []*Builtin
	sharesAttached bool
	loaded         map[*value.Symbol]Value // from the library
	forGood        map[*value.Symbol]Value // see DefineForGood and Replaced
	onExpose       func(*value.Closure)
}

type watch struct {
	changed int32 // the epoch that its last change started, or 0
	watched bool
}

// slot returns the place of a global that Prepare has been called for.
func (g *globals) slot(name Value) *Value { return g.firstValue.At(name.Slot() * value.Size) }

// Prepare makes sure that the global called name has a place.
func (g *globals) Prepare(name Value) {
	const least = 32
	if n := int(name.Slot()) + 1; n > len(g.values) {
		old := len(g.values)
		n = max(n, least, old+old/2)
		g.values = append(make([]Value, 0, n), g.values...)[:n]
		g.watches = append(make([]watch, 0, n), g.watches...)[:n]
		for i := old; i < n; i++ {
			g.values[i] = value.Unbound
		}
		g.firstValue = &g.values[0]
	}
}

// Bound returns the value that a global has been given. It may be unbound.
func (m *Machine) Bound(s *value.Symbol) Value {
	name := s.Value()
	if s.Reserved {
		return name
	} else if int(name.Slot()) >= len(m.values) {
		return value.Unbound
	}
	if m.slot(name).Is(value.Inherited) {
		m.inherit(name.Slot())
	}
	return *m.slot(name)
}

// isBound reports whether a global has been given a value. Unlike Bound, it copies nothing from a snapshot.
func (g *globals) isBound(slot int32) bool {
	return int(slot) < len(g.values) && !g.values[slot].Is(value.Unbound)
}

// IsDefined is Defined that copies nothing from a snapshot, and so may count what has come from the library there.
func (m *Machine) IsDefined(s *value.Symbol) bool {
	slot := s.Value().Slot()
	return m.isBound(slot) && (m.values[slot].Is(value.Inherited) || m.Defined(s))
}

// Global is Bound, but takes the value from the library if need be.
func (m *Machine) Global(s *value.Symbol) Value {
	v := m.Bound(s)
	if v.IsUnbound() {
		if supplied, ok := m.Library(m, s.Name); ok {
			if m.Define(s, supplied); m.loaded == nil {
				m.loaded = make(map[*value.Symbol]Value)
			}
			v, m.loaded[s] = supplied, supplied
		}
	}
	return v
}

// load returns the value of the global called name, or raises variable_not_bound.
func (m *Machine) load(name Value) Value {
	v := m.Global(name.Symbol())
	if v.IsUnbound() {
		panic(unbound(name.Symbol()))
	}
	return v
}

// Define gives a global the value v, which may be unbound. The caller has made sure that it is not IsFixed.
func (m *Machine) Define(s *value.Symbol, v Value) {
	name := s.Value()
	m.Prepare(name)
	if old := m.slot(name); old.IsUnbound() {
		m.Symbols.Hold(name)
	} else if *old == v {
		return
	}
	m.outdate(name.Slot())
	*m.slot(name) = v
	if _, isMocked := m.forGood[s]; isMocked {
		m.watches[name.Slot()].watched = true // which makes define look closer
	}
}

// DefineForGood is Define for a test's mock: it replaces even a host's function, and no define of a script's replaces it.
func (m *Machine) DefineForGood(s *value.Symbol, v Value) {
	if m.forGood == nil {
		m.forGood = make(map[*value.Symbol]Value)
	}
	if _, known := m.forGood[s]; !known {
		m.forGood[s] = m.Global(s)
	}
	m.Define(s, v)
	m.watches[s.Value().Slot()].watched = true
}

// Replaced returns the value that s would have but for DefineForGood, which may be unbound, and whether that was called.
func (g *globals) Replaced(s *value.Symbol) (Value, bool) {
	v, ok := g.forGood[s]
	return v, ok
}

// assign is Define for setq and set.
func (m *Machine) assign(s *value.Symbol, v Value) {
	if m.refuseFixed(s); m.Global(s).IsUnbound() {
		panic(unassignable(s))
	}
	m.Define(s, v)
}

func (m *Machine) refuseFixed(s *value.Symbol) {
	if m.IsFixed(s.Value()) {
		Raise(value.EvalError, "%s is a function of the host, and cannot be bound", s.Value().Brief())
	}
}

// IsFixed reports whether v names a global that scripts cannot change.
func (m *Machine) IsFixed(v Value) bool {
	b := m.Builtin(v)
	return b != nil && b.Fixed
}

// Builtin returns the built-in that v names, or nil.
func (m *Machine) Builtin(v Value) *Builtin {
	if v.IsVariable() {
		if int(v.Slot()) < len(m.attached) {
			return m.attached[v.Slot()]
		}
	} else if v.Kind() == value.KindSymbol {
		return m.Builtins[value.Pointer[value.Symbol](v).Native]
	}
	return nil
}

// Attach makes the symbol of b's name stand for b when it is called, and returns that symbol.
func (m *Machine) Attach(b *Builtin) Value {
	name := m.Intern(b.Name)
	m.Prepare(name)
	if m.sharesAttached {
		m.attached, m.sharesAttached = slices.Clone(m.attached), false
	}
	if missing := int(name.Slot()) + 1 - len(m.attached); missing > 0 {
		m.attached = append(m.attached, make([]*Builtin, missing)...)
	}
	m.attached[name.Slot()] = b
	m.outdate(name.Slot())
	return name
}

// Extend makes b the value of its name, and reports false if the language has reserved that.
func (m *Machine) Extend(b *Builtin) bool {
	if !m.Intern(b.Name).IsVariable() {
		return false
	}
	name := m.Attach(b)
	m.Define(name.Symbol(), name)
	m.watches[name.Slot()].watched = true // which makes setq look closer
	delete(m.loaded, name.Symbol())
	return true
}

// Defined reports whether s has a value that does not come from the library.
func (m *Machine) Defined(s *value.Symbol) bool {
	v := m.Bound(s)
	loaded, fromLibrary := m.loaded[s]
	return !v.IsUnbound() && !(fromLibrary && v == loaded)
}

// Assume is part of compile.Env.
func (m *Machine) Assume(s *value.Symbol) {
	m.watches[s.Value().Slot()].watched = true
	if v := m.Bound(s); v.IsClosure() {
		v.AsClosure().OnExpose = &m.onExpose
	}
}

// Epoch is part of compile.Env.
func (g *globals) Epoch() int32 { return g.epoch }

// IsStable is part of compile.Env.
func (g *globals) IsStable(s *value.Symbol) bool { return g.watches[s.Value().Slot()].changed == 0 }

// outdate notes that the global in slot changes.
func (g *globals) outdate(slot int32) {
	if g.watches[slot].watched {
		g.epoch++
		g.watches[slot] = watch{changed: g.epoch}
	}
}

// expose prepares for a script to look inside c, and perhaps edit it.
func (m *Machine) expose(c *value.Closure) {
	if c.OnExpose = nil; c.Lambda.Shared {
		c.Lambda = &m.private(code.FunctionOf(c)).Lambda
	}
	for slot := range int32(len(m.values)) {
		if m.watches[slot].watched && m.values[slot].Is(value.Inherited) {
			m.inherit(slot)
		}
		if v := m.values[slot]; v.IsClosure() && v.AsClosure() == c {
			m.outdate(slot)
		}
	}
}

// guardHolds does an OpGuard that is of an earlier epoch.
func (m *Machine) guardHolds(in *code.Instr) bool {
	for _, name := range in.Site.Assumed {
		if m.watches[name.Slot()].changed > in.C {
			m.retire(in.Site.Unit)
			return false
		}
	}
	if !in.Site.Unit.Function.Shared {
		in.C = m.epoch
	}
	return true
}

// retire has the function whose code u is, and which is running, compiled again at its next call.
func (m *Machine) retire(u *code.Unit) {
	if !u.Function.Shared {
		u.Retire()
	} else if c := m.current.closure(); c.Lambda.Shared {
		c.Lambda = &m.private(u.Function).Lambda
	}
}
