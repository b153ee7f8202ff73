package value

import (
	"iter"
	"maps"
)

// The reserved symbols are made while the program's packages initialise, and never change after.
var (
	nilSymbol      = &Symbol{Name: "nil", Reserved: true}
	reservedByID   = []*Symbol{nilSymbol}
	reservedByName = map[string]*Symbol{"nil": nilSymbol, "false": nilSymbol}
	hiddenByName   = map[string]*Symbol{}
)

// Reserve returns the reserved symbol called name, which the aliases then read as too.
// Only package initialisation may call it.
func Reserve(name string, aliases ...string) Value {
	s := reserveIn(reservedByName, name)
	for _, alias := range aliases {
		reservedByName[alias] = s
	}
	return s.Value()
}

// Hide is Reserve for a symbol that only the library's source can name.
func Hide(name string) Value { return reserveIn(hiddenByName, name).Value() }

// Hidden returns the symbol that Hide made for name.
func Hidden(name string) (Value, bool) {
	if s, ok := hiddenByName[name]; ok {
		return s.Value(), true
	}
	return Nil, false
}

// ReservedNames yields every name that reads as a reserved symbol, in no order.
func ReservedNames() iter.Seq[string] { return maps.Keys(reservedByName) }

// Canonical returns the name that an alias reads as, and any other name as it is.
func Canonical(name string) string {
	if s, ok := reservedByName[name]; ok {
		return s.Name
	}
	return name
}

func reserveIn(names map[string]*Symbol, name string) *Symbol {
	s, ok := names[name]
	if !ok {
		s = newSymbol(name, len(reservedByID), 0)
		s.Reserved = true
		names[name] = s
		reservedByID = append(reservedByID, s)
	}
	return s
}

func reserveError(name string) Value {
	s := Reserve(name).Symbol()
	s.bits |= errorFlag
	return s.Value()
}

// Symbols that more than one package knows.
var (
	T           = Reserve("t", "true")
	Placeholder = Reserve("$placeholder") // the content of a let variable before it is filled
	DontCare    = Reserve("_")
	MatchAny    = Reserve("?")

	Quote        = Reserve("quote")
	Progn        = Reserve("progn")
	Define       = Reserve("define", "def")
	LambdaSymbol = Reserve("lambda", "fn")
	ClosureHead  = Reserve("closure")
	Macro        = Reserve("macro")
	Continuation = Reserve("continuation")
	Append       = Reserve("append")
	ListSymbol   = Reserve("list")
	Eval         = Reserve("eval")
	Apply        = Reserve("apply")
	RestArgs     = Reserve("rest-args")

	ExitOK    = Reserve("exit-ok")
	ExitError = Reserve("exit-error")
	NoMatch   = Reserve("no_match")
	Timeout   = Reserve("timeout")

	ReadError        = reserveError("read_error")
	TypeError        = reserveError("type_error")
	EvalError        = reserveError("eval_error")
	OutOfMemory      = reserveError("out_of_memory")
	OutOfStack       = reserveError("out_of_stack")
	DivisionByZero   = reserveError("division_by_zero")
	VariableNotBound = reserveError("variable_not_bound")
	FatalError       = reserveError("fatal_error")
	_                = reserveError("flash_full")
)

// typeNames holds what type-of returns for each Kind.
var typeNames = [...]Value{
	KindNil: Reserve("type-symbol"), KindSymbol: Reserve("type-symbol"),
	KindByte: Reserve("type-char"), KindI: Reserve("type-i"), KindLong: Reserve("type-i"), KindU: Reserve("type-u"),
	KindI32: Reserve("type-i32"), KindU32: Reserve("type-u32"), KindI64: Reserve("type-i64"), KindU64: Reserve("type-u64"),
	KindF32: Reserve("type-float", "type-f32"), KindF64: Reserve("type-double", "type-f64"),
	KindCons: Reserve("type-list"), KindClosure: Reserve("type-list"), KindEscape: Reserve("type-list"),
	KindBuffer: Reserve("type-array"), KindArray: Reserve("type-lisparray"), KindObject: Reserve("type-custom"),
	KindTable: Reserve("type-custom"),
}

var _, _ = Reserve("type-byte"), Reserve("type-channel")

// Type returns the symbol that names the type of v.
func (v Value) Type() Value {
	if v.IsBuffer() && v.AsBuffer().Freed() {
		return typeNames[KindNil]
	}
	return typeNames[v.Kind()]
}
