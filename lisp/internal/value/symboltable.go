package value

import (
	"slices"
	"sync"
	"weak"
)

// A SymbolTable holds the symbols of one interpreter, beside the reserved ones that all share.
// Any goroutine may use it.
//
// A symbol that scripts no longer reach may still be in a value that the host holds. So Sweep only
// lets go of it, and its name and slot are free again once Go has collected it.
type SymbolTable struct {
	// base has the first slots. It has no base itself, and never changes.
	base *SymbolTable

	omitted []string // reserved names that are ordinary here

	mu     sync.Mutex
	byName map[string]int32 // the index in slots
	slots  []symbolSlot
	free   []int32
	bytes  int64 // of the symbols that are held
}

// A symbolSlot is empty, holds a symbol, or remembers one that it has let go of.
type symbolSlot struct {
	held     *Symbol
	released weak.Pointer[Symbol]
	name     string
	hidden   bool // it has no name, and only compiled code knows it
}

func (s *symbolSlot) symbol() *Symbol {
	if s.held != nil {
		return s.held
	}
	return s.released.Value()
}

func (t *SymbolTable) inherited() []symbolSlot {
	if t.base == nil {
		return nil
	}
	return t.base.slots
}

// Omit makes some reserved names ordinary, before any is read.
func (t *SymbolTable) Omit(names []string) { t.omitted = names }

// Omits reports whether name was given to Omit.
func (t *SymbolTable) Omits(name string) bool { return slices.Contains(t.omitted, name) }

// Intern returns the symbol called name.
func (t *SymbolTable) Intern(name string) Value {
	symbol, _ := t.Add(name)
	return symbol
}

// Add is Intern that also reports whether the symbol is new.
func (t *SymbolTable) Add(name string) (symbol Value, isNew bool) {
	if name == "false" {
		return False, false
	} else if s, ok := reservedByName[name]; ok && !t.Omits(name) {
		return s.Value(), false
	} else if t.base != nil {
		if i, ok := t.base.byName[name]; ok {
			return t.base.slots[i].held.Value(), false
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	i, known := t.byName[name]
	if known && t.slots[i].held != nil {
		return t.slots[i].held.Value(), false
	} else if !known {
		if i = t.emptySlot(); t.byName == nil {
			t.byName = make(map[string]int32)
		}
		t.byName[name], t.slots[i].name = i, name
	}
	s := t.slots[i].symbol()
	if s == nil {
		s = newSymbol(t.slots[i].name, len(t.inherited())+int(i), variableFlag)
	}
	t.hold(i, s)
	return s.Value(), true
}

// AddHidden returns a new variable that has no name.
func (t *SymbolTable) AddHidden() Value {
	t.mu.Lock()
	defer t.mu.Unlock()
	i := t.emptySlot()
	t.slots[i].hidden = true
	t.hold(i, newSymbol("", len(t.inherited())+int(i), variableFlag))
	return t.slots[i].held.Value()
}

func (t *SymbolTable) emptySlot() (i int32) {
	if last := len(t.free) - 1; last >= 0 {
		i, t.free = t.free[last], t.free[:last]
		return i
	}
	t.slots = append(t.slots, symbolSlot{})
	return int32(len(t.slots) - 1)
}

func (t *SymbolTable) hold(i int32, s *Symbol) {
	if t.slots[i].held == nil {
		t.slots[i].held = s
		t.bytes += s.size()
	}
}

// Hold makes sure that the table has not let go of the variable v.
func (t *SymbolTable) Hold(v Value) {
	if i := v.Slot() - int32(len(t.inherited())); i >= 0 {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.hold(i, v.Symbol())
	}
}

// Sweep holds the symbols whose slots are in use, and lets go of the others.
// It returns the bytes of those that it let go of earlier, and that Go has not collected yet.
func (t *SymbolTable) Sweep(inUse func(slot int32) bool) (lingering int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for i := range int32(len(t.slots)) {
		switch slot := &t.slots[i]; {
		case inUse(int32(len(t.inherited())) + i):
			t.hold(i, slot.symbol())
		case slot.held != nil:
			t.bytes -= slot.held.size()
			slot.held, slot.released = nil, weak.Make(slot.held)
		case slot.released != weak.Pointer[Symbol]{} && slot.released.Value() == nil:
			delete(t.byName, slot.name)
			*slot, t.free = symbolSlot{}, append(t.free, i)
		case slot.released != weak.Pointer[Symbol]{}:
			lingering += SymbolSize + int64(len(slot.name))
		}
	}
	return lingering
}

// ByID returns the symbol with the given ID, unless it is hidden or there is none.
func (t *SymbolTable) ByID(id int64) (Value, bool) {
	if id >= 0 && id < int64(len(reservedByID)) {
		s := reservedByID[id]
		return s.Value(), reservedByName[s.Name] == s
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	id -= int64(len(reservedByID))
	for _, slots := range [...][]symbolSlot{t.inherited(), t.slots} {
		if id >= 0 && id < int64(len(slots)) {
			if s := slots[id].symbol(); s != nil && !slots[id].hidden {
				return s.Value(), true
			}
		}
		id -= int64(len(slots))
	}
	return Nil, false
}

// AtSlot returns the variable with the given slot, which is alive.
func (t *SymbolTable) AtSlot(slot int32) Value {
	v, _ := t.ByID(int64(len(reservedByID)) + int64(slot))
	return v
}

// Symbols returns the interpreter's own symbols, in order of their slots.
func (t *SymbolTable) Symbols() []*Symbol {
	t.mu.Lock()
	defer t.mu.Unlock()
	var all []*Symbol
	for _, slots := range [...][]symbolSlot{t.inherited(), t.slots} {
		for _, slot := range slots {
			if slot.held != nil && !slot.hidden {
				all = append(all, slot.held)
			}
		}
	}
	return all
}

// Bytes returns the memory that the symbols take which the table holds itself.
func (t *SymbolTable) Bytes() int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.bytes
}

// Extend makes the empty table t go on from base, which must never change again.
func (t *SymbolTable) Extend(base *SymbolTable) { t.base = base }

// CopyTo gives the empty table dst the named symbols of t, in the same slots.
func (t *SymbolTable) CopyTo(dst *SymbolTable) {
	t.mu.Lock()
	defer t.mu.Unlock()
	dst.byName = make(map[string]int32)
	for _, slots := range [...][]symbolSlot{t.inherited(), t.slots} {
		for _, slot := range slots {
			i := int32(len(dst.slots))
			dst.slots = append(dst.slots, symbolSlot{})
			if s := slot.symbol(); s == nil || slot.hidden {
				dst.free = append(dst.free, i)
			} else {
				dst.byName[s.Name], dst.slots[i].name = i, s.Name
				dst.hold(i, s)
			}
		}
	}
}
