// Package value defines Lisp values, their arithmetic, equality and printed form.
//
// A [Value] is two words, and its [Kind] says which of [Cons], [Closure], [Buffer], [Table] and [Symbol] it refers to, if any.
// A [Mode] does arithmetic, a [Printer] prints, and a [Census] measures what is reachable.
package value

// A Kind is the type of a Value. The number kinds are in order of promotion.
type Kind uint8

// The kinds. Those after KindEscape never reach a script.
const (
	KindNil Kind = iota
	KindSymbol
	KindByte
	KindI
	KindU
	KindI32
	KindU32
	KindLong // a wide plain integer that is too large for KindI, as which it is promoted
	KindI64
	KindU64
	KindF32
	KindF64
	KindCons
	KindClosure // behaves as the list (closure params body env)
	KindBuffer  // a byte array or string
	KindArray
	KindTable
	KindObject
	KindEscape  // break or return, used as a value
	KindUnbound // the content of a global that has no value
	KindCounter // the integers that a loop has yet to go over
	KindControl // the machine's own bookkeeping
)

// The low byte of Value.bits is the tag: a Kind, and flags that let the
// machine test two operands, or a result, with one instruction.
const (
	kindMask  = 0x1F
	errorFlag = 0x20
	f32Flag   = 0x40
	intFlag   = 0x80
	constFlag = 0x100 // on a cons, closure, buffer, array or table: read-only

	tagI   = uint64(KindI) | intFlag
	tagF32 = uint64(KindF32) | f32Flag
)

// Nil is the empty list and false. It is the zero Value.
var Nil Value

// False is the nil that a test gives, and that false reads as. No script can tell it from
// any other nil, but it stays apart from null on its way to Go or JSON.
var False = refer(new(byte), 0)

// Empty is the nil that an empty Go slice converts to, which stays apart from null as False does.
var Empty = refer(new(byte), 0)

// Unbound is the content of a place that has no value, and Inherited that of a global whose value is still a snapshot's.
var (
	Unbound   = Value{bits: uint64(KindUnbound)}
	Inherited = Value{bits: 1<<32 | uint64(KindUnbound)}
)

// Kind returns the type of v.
func (v Value) Kind() Kind { return Kind(v.bits & kindMask) }

// IsNil reports whether v is nil.
func (v Value) IsNil() bool { return v.bits == 0 }

// IsNumber reports whether v is of any number kind.
func (v Value) IsNumber() bool { return v.Kind()-KindByte <= KindF64-KindByte }

// IsInteger reports whether v is a number other than a float.
func (v Value) IsInteger() bool { return v.Kind()-KindByte <= KindU64-KindByte }

// IsPlainInt reports whether v is an integer without a suffix.
func (v Value) IsPlainInt() bool { return v.IsInt() || v.Kind() == KindLong }

// IsSymbol reports whether v is a symbol, which nil is too.
func (v Value) IsSymbol() bool { return v.Kind() <= KindSymbol }

// IsImmediate reports whether Is decides equality with v.
func (v Value) IsImmediate() bool { return v.Kind() <= KindU32 }

// Is reports whether v is the symbol or small integer w.
func (v Value) Is(w Value) bool { return v.bits == w.bits }

// IsError reports whether v is an error symbol, which a built-in raises by returning it.
func (v Value) IsError() bool { return v.bits&errorFlag != 0 }

// IsConst reports whether v refers to read-only data.
func (v Value) IsConst() bool { return v.Kind() >= KindCons && v.bits&constFlag != 0 }

// Const returns a read-only reference to the cons, closure, buffer, array or table v.
func (v Value) Const() Value { return Value{v.ptr, v.bits | constFlag} }

// Identical reports whether v and w are the same object, or the same bits.
func Identical(v, w Value) bool {
	return (v.ptr == w.ptr || v.IsNil()) && (v.bits == w.bits || (v.Kind() == KindCons && w.Kind() == KindCons))
}

// Bool returns t or False.
func Bool(b bool) Value {
	if b {
		return T
	}
	return False
}

// An Object is a value that Lisp code can only pass around. Objects are compared with ==, unless they are a View.
type Object interface {
	// String returns the printed form.
	String() string
}

// A Holder is an Object that keeps Lisp values or memory alive.
type Holder interface {
	Object
	// Holds visits the values, and returns the bytes that the object itself takes.
	Holds(visit func(Value)) int
}

// A View is an Object that stands for the host's data. Several may stand for the same.
type View interface {
	Object
	// Subject returns what is compared in its stead.
	Subject() any
	// Measure adds to c the memory that scripts have made it hold, and visits the values in that.
	Measure(c *Census, visit func(Value))
}

// subjectOf returns what is compared for the object v.
func subjectOf(v Value) any {
	if view, ok := v.Object().(View); ok {
		return view.Subject()
	}
	return v.Object()
}

// ObjectAt is NewObject for an object that has room for itself, which saves an allocation.
func ObjectAt(o *Object) Value { return refer(o, uint64(KindObject)) }

// NewObject makes a value of o.
func NewObject(o Object) Value { return ObjectAt(&o) }

// Object returns the object that v is, or nil.
func (v Value) Object() Object {
	if v.Kind() != KindObject {
		return nil
	}
	return *Pointer[Object](v)
}

// Control packs a pointer and a number of the machine's own into a Value.
func Control[T any](p *T, n int32) Value { return refer(p, uint64(n)<<32|uint64(KindControl)) }

// Count returns the number given to Control, or the offset given to Escape.
func (v Value) Count() int32 { return int32(v.bits >> 32) }

// Transferred is what a built-in returns when it has handed control elsewhere.
// It passes for an error so that one test finds both.
var Transferred = Value{bits: uint64(KindControl) | errorFlag}

// Escape makes the value that leaves block, in the frame at offset on the given stack.
func Escape[T any](block *T, stack uint32, offset int32) Value {
	return refer(block, uint64(offset)<<32|uint64(stack<<9)|uint64(KindEscape))
}

// OnStack reports whether the escape v was made on the given stack.
func (v Value) OnStack(stack uint32) bool { return uint32(v.bits)>>9<<9 == stack<<9 }
