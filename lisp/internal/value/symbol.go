package value

import (
	"slices"
	"sync"
)

// A Symbol is a name, and the slot of the global variable of that name.
type Symbol struct {
	// Global is the variable's value, or a Value of KindUnbound that refers to the symbol.
	Global Value
	Name   string
	// Reserved says that the symbol evaluates to itself and cannot be bound.
	Reserved bool
	// Native is the index of the built-in that the symbol names, or 0.
	Native int32
	bits   uint64
}

// Symbol returns the symbol that v is, or that the unbound v stands for.
func (v Value) Symbol() *Symbol {
	if v.IsNil() {
		return nilSymbol
	}
	return Pointer[Symbol](v)
}

// IsVariable reports whether v is a symbol that can be bound.
func (v Value) IsVariable() bool { return v.Kind() == KindSymbol && !v.Symbol().Reserved }

// Value returns s as a Lisp value.
func (s *Symbol) Value() Value {
	if s == nilSymbol {
		return Nil
	}
	return refer(s, s.bits)
}

// ID returns the number of s, unique within its SymbolTable.
func (s *Symbol) ID() int { return int(s.bits >> 32) }

// Unbind leaves the global variable s without a value.
func (s *Symbol) Unbind() { s.Global = refer(s, uint64(KindUnbound)) }

func newSymbol(name string, id int) *Symbol {
	return &Symbol{Name: name, bits: uint64(id)<<32 | uint64(KindSymbol)}
}

// A SymbolTable holds the symbols of one interpreter, beside the reserved ones that all share.
// Any goroutine may use it; the symbols' variables belong to the interpreter's.
type SymbolTable struct {
	mu     sync.Mutex
	byName map[string]*Symbol
	byID   []*Symbol
	bytes  int64
}

// SymbolSize is about what a symbol takes in a SymbolTable, beside its name.
const SymbolSize = 112

// Intern returns the symbol called name.
func (t *SymbolTable) Intern(name string) Value {
	symbol, _ := t.Add(name)
	return symbol
}

// Add is Intern that also reports whether the symbol is new.
func (t *SymbolTable) Add(name string) (symbol Value, isNew bool) {
	if name == "false" {
		return False, false
	} else if s, ok := reservedByName[name]; ok {
		return s.Value(), false
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	s, ok := t.byName[name]
	if !ok {
		if t.byName == nil {
			t.byName = make(map[string]*Symbol)
		}
		s = newSymbol(name, len(reservedByID)+len(t.byID))
		s.Unbind()
		t.byName[name] = s
		t.byID = append(t.byID, s)
		t.bytes += SymbolSize + int64(len(name))
	}
	return s.Value(), !ok
}

// ByID returns the symbol with the given ID, unless it is hidden or there is none.
func (t *SymbolTable) ByID(id int64) (Value, bool) {
	if id >= 0 && id < int64(len(reservedByID)) {
		s := reservedByID[id]
		return s.Value(), reservedByName[s.Name] == s
	}
	own := t.Symbols()
	if id -= int64(len(reservedByID)); id >= 0 && id < int64(len(own)) {
		return own[id].Value(), true
	}
	return Nil, false
}

// Symbols returns the interpreter's own symbols, oldest first.
func (t *SymbolTable) Symbols() []*Symbol {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Clip(t.byID)
}

// Bytes returns the memory that the interpreter's own symbols take.
func (t *SymbolTable) Bytes() int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.bytes
}
