package value

import "unsafe"

// A Value is any Lisp value, in two words. Numbers, symbols and nil take no other memory.
//
// The tag in the low byte of bits says what ptr points to. This file holds every
// use of unsafe in the product: the casts by tag, and the machine's unchecked indexing.
type Value struct {
	ptr  unsafe.Pointer
	bits uint64
}

// The sizes in bytes of a Value and of a pointer.
const (
	Size        = int32(unsafe.Sizeof(Value{}))
	PointerSize = int32(unsafe.Sizeof(uintptr(0)))
)

func refer[T any](p *T, bits uint64) Value { return Value{unsafe.Pointer(p), bits} }

// Pointer returns what v points to. The caller knows from v's kind that it is a T.
func Pointer[T any](v Value) *T { return (*T)(v.ptr) }

// AsCons returns the cell of v, which must be of KindCons.
func (v Value) AsCons() *Cons { return (*Cons)(v.ptr) }

// Car returns the first part of a pair, and nil for any other value.
func (v Value) Car() Value {
	if Kind(v.bits) == KindCons { // spelled out, to stay small enough to be inlined
		return (*Cons)(v.ptr).Car
	}
	return v.otherParts().Car
}

// Cdr returns the second part of a pair, and nil for any other value.
func (v Value) Cdr() Value {
	if Kind(v.bits) == KindCons {
		return (*Cons)(v.ptr).Cdr
	}
	return v.otherParts().Cdr
}

// AsClosure returns the closure v, which must be of KindClosure.
func (v Value) AsClosure() *Closure { return (*Closure)(v.ptr) }

// AsBuffer returns the buffer v, which must be of KindBuffer.
func (v Value) AsBuffer() *Buffer { return (*Buffer)(v.ptr) }

// Elements returns the items of v, which must be of KindArray.
func (v Value) Elements() []Value { return unsafe.Slice((*Value)(v.ptr), v.bits>>32) }

// Element returns the place of item i of the array v, or nil.
func (v Value) Element(i uint64) *Value {
	if i >= v.bits>>32 {
		return nil
	}
	return (*Value)(unsafe.Add(v.ptr, i*uint64(Size)))
}

// NewArray makes an array that shares the memory of items.
func NewArray(items []Value) Value {
	return refer(unsafe.SliceData(items), uint64(len(items))<<32|uint64(KindArray))
}

// Outer returns the struct whose first field is *first.
func Outer[Struct, Field any](first *Field) *Struct { return (*Struct)(unsafe.Pointer(first)) }

// At returns the value that lies offset bytes from v in the same slice.
func (v *Value) At(offset int32) *Value { return (*Value)(unsafe.Add(unsafe.Pointer(v), offset)) }

// Span returns the n values that start at v.
func (v *Value) Span(n int32) []Value { return (*[1 << 27]Value)(unsafe.Pointer(v))[:n:n] }

// Addr returns the address of v, for comparison with others in the same slice.
func (v *Value) Addr() uintptr { return uintptr(unsafe.Pointer(v)) }

// Advance returns the element that lies offset bytes from p in the same slice.
func Advance[T any](p *T, offset int32) *T { return (*T)(unsafe.Add(unsafe.Pointer(p), offset)) }

// address identifies the object that v refers to. Go does not move heap objects.
func (v Value) address() uintptr { return uintptr(v.ptr) }

// A 64-bit number does not fit beside the tag: its low byte is kept as a pointer into lowBytes.
var lowBytes [256]byte

func packed(k Kind, n uint64) Value {
	return Value{unsafe.Pointer(&lowBytes[byte(n)]), n&^0xFF | uint64(k)}
}

func (v Value) unpacked() uint64 {
	return v.bits&^0xFF + uint64(uintptr(v.ptr)-uintptr(unsafe.Pointer(&lowBytes)))
}
