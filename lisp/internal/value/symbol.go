package value

// A Symbol is a name. It never changes, so interpreters can share it.
type Symbol struct {
	Name string
	// Reserved says that the symbol is the language's own: it evaluates to itself and cannot be bound.
	Reserved bool
	// Native is the index of the built-in that a reserved symbol names, or 0.
	Native int32
	bits   uint64
}

// variableFlag is in the bits of a symbol that is not reserved. Above it, they hold its slot.
const variableFlag = 0x200

// Symbol returns the symbol that v is.
func (v Value) Symbol() *Symbol {
	if v.IsNil() {
		return nilSymbol
	}
	return Pointer[Symbol](v)
}

// IsVariable reports whether v is a symbol that can be bound.
func (v Value) IsVariable() bool {
	return v.bits&(variableFlag|0xFF) == variableFlag|uint64(KindSymbol)
}

// Slot returns the number of the global that the variable v names.
func (v Value) Slot() int32 { return int32(v.bits >> 32) }

// Value returns s as a Lisp value.
func (s *Symbol) Value() Value {
	if s == nilSymbol {
		return Nil
	}
	return refer(s, s.bits)
}

// ID returns the number of s, which no other living symbol of its interpreter has.
func (s *Symbol) ID() int {
	if s.Reserved {
		return int(s.bits >> 32)
	}
	return len(reservedByID) + int(s.bits>>32)
}

// SymbolSize is about what a symbol and its global take, beside its name.
const SymbolSize = 144

func (s *Symbol) size() int64 { return SymbolSize + int64(len(s.Name)) }

func newSymbol(name string, number int, flags uint64) *Symbol {
	return &Symbol{Name: name, bits: uint64(number)<<32 | flags | uint64(KindSymbol)}
}
