package value

import (
	"math"
	"math/bits"
)

// The machine's fast paths. Each is small enough to be inlined into the dispatch loop,
// and each trusts its caller to have checked the kinds.
//
// An i is kept above the tag. It has at most 55 bits, so that a sum of two cannot overflow.
const (
	intShift   = 8
	shortLimit = 1 << 54
)

// The range of a narrow i.
const (
	MinInt = -1 << 27
	MaxInt = 1<<27 - 1
)

// Int returns n as an i, wrapped to 28 bits.
func Int(n int) Value { return shortInt(int64(n) << 36 >> 36) }

func shortInt(n int64) Value { return Value{bits: uint64(n)<<intShift | tagI} }

// An IntRange is the integers that a Mode keeps as an i.
type IntRange struct{ half, whole uint64 }

// Holds reports whether the result of AddInt, Plus, Times or another such function is a valid i.
func (r *IntRange) Holds(v Value) bool { return v.bits+r.half < r.whole }

// IsNarrow reports whether r is that of the Narrow mode.
func (r *IntRange) IsNarrow() bool { return r.half>>intShift == -MinInt }

// Wrapped returns such a result, wrapped to 28 bits.
func (v Value) Wrapped() Value { return Value{bits: uint64(int64(v.bits) << 28 >> 28)} }

// AddInt returns x+y.
func AddInt(x, y *Value) Value { return Value{bits: x.bits + y.bits - tagI} }

// SubInt returns x-y.
func SubInt(x, y *Value) Value { return Value{bits: x.bits - y.bits + tagI} }

// Plus returns the i v plus n.
func (v Value) Plus(n int32) Value { return Value{bits: v.bits + uint64(n)<<intShift} }

// Times returns v times n. Both are integers of at most 28 bits.
func (v Value) Times(n int64) Value { return Value{bits: (v.bits-tagI)*uint64(n) + tagI} }

// IsSmall reports whether v is an i of at most 28 bits.
func (v Value) IsSmall() bool { return v.IsInt() && v.Wrapped().bits == v.bits }

// DivInt returns x/y, where y is not 0.
func DivInt(x, y *Value) Value { return shortInt(x.AsInt64() / y.AsInt64()) }

// ModInt returns the remainder of x/y, where y is not 0.
func ModInt(x, y *Value) Value { return shortInt(x.AsInt64() % y.AsInt64()) }

// IsCount reports whether v is an i that a uint32 holds. Those divide faster.
func (v *Value) IsCount() bool { return v.IsInt() && v.bits>>(32+intShift) == 0 }

// ModCount returns the remainder of the count v divided by n, which is not 0.
func (v Value) ModCount(n uint32) Value { return shortInt(int64(v.ToU32() % n)) }

// AndWord returns the bits that the word x has in common with the i y, or the u32 x with the u32 y, in the type of x.
func AndWord(x, y *Value) Value { return Value{bits: x.bits & (y.bits | 0xFF)} }

// OrInt and XorInt combine the bits of x and y.
func OrInt(x, y *Value) Value  { return Value{bits: x.bits | y.bits} }
func XorInt(x, y *Value) Value { return Value{bits: x.bits ^ y.bits ^ tagI} }

// ShlInt returns x shifted by n, where x is small and n is below 28.
func ShlInt(x *Value, n uint64) Value { return shortInt(x.AsInt64() << (n & 31)) }

// ShrWord returns the word x shifted by n, which is below 32.
func ShrWord(x *Value, n uint64) Value {
	return Value{bits: uint64(int64(x.bits)>>(n&31))&^0xFF | x.bits&0xFF}
}

// Length returns n, which is at most MaxLength, as an i.
func Length(n int) Value { return shortInt(int64(n)) }

// F32 returns f as an f32.
func F32(f float32) Value { return Value{bits: uint64(math.Float32bits(f))<<32 | tagF32} }

// F64 returns f as an f64.
func F64(f float64) Value { return packed(KindF64, math.Float64bits(f)) }

// IsInt reports whether v is an i.
func (v Value) IsInt() bool { return v.bits&intFlag != 0 }

// IsWord reports whether v is an i or any other integer of at most 32 bits. All those keep their bits in the same place.
func (v Value) IsWord() bool { return Kind(v.bits&kindMask)-KindByte <= KindU32-KindByte }

// IsCons reports whether v is a plain cons, and not a closure.
func (v Value) IsCons() bool { return Kind(v.bits) == KindCons }

// IsClosure reports whether v is of KindClosure.
func (v Value) IsClosure() bool { return Kind(v.bits) == KindClosure }

// IsBuffer reports whether v is of KindBuffer.
func (v Value) IsBuffer() bool { return Kind(v.bits) == KindBuffer }

// IsArray reports whether v is of KindArray.
func (v Value) IsArray() bool { return Kind(v.bits) == KindArray }

// ArrayLength returns the number of items in the array v, as an i.
func (v Value) ArrayLength() Value { return shortInt(int64(v.bits >> 32)) }

// IsWritableBuffer reports whether v is a buffer that is not constant.
func (v Value) IsWritableBuffer() bool { return v.bits == uint64(KindBuffer) }

// IsWritableCons reports whether v is a plain cons that is not constant.
func (v Value) IsWritableCons() bool { return v.bits&(constFlag|0xFF) == uint64(KindCons) }

// IsWritableArray reports whether v is an array that is not constant.
func (v Value) IsWritableArray() bool { return v.bits&(constFlag|0xFF) == uint64(KindArray) }

// IsUnbound reports whether v is of KindUnbound.
func (v Value) IsUnbound() bool { return Kind(v.bits) == KindUnbound }

// BothInt reports whether x and y are both an i.
func BothInt(x, y *Value) bool { return x.bits&y.bits&intFlag != 0 }

// BothF32 reports whether x and y are both an f32.
func BothF32(x, y *Value) bool { return x.bits&y.bits&f32Flag != 0 }

// BothF64 reports whether x and y are both an f64.
func BothF64(x, y *Value) bool { return Kind(x.bits) == KindF64 && Kind(y.bits) == KindF64 }

// AsF32s reports whether x and y, unless both are an i, promote to f32.
func AsF32s(x, y *Value) bool { return x.bits&(f32Flag|intFlag) != 0 && y.bits&(f32Flag|intFlag) != 0 }

// ToF32 returns the i or f32 v as an f32.
func (v Value) ToF32() float32 {
	if v.bits&f32Flag != 0 {
		return v.AsF32()
	}
	return float32(v.AsInt64())
}

// IsExactF64 reports whether v is an f64, or an i that is sure to convert to one exactly.
func (v *Value) IsExactF64() bool {
	return Kind(v.bits) == KindF64 || (v.IsInt() && uint64(int64(v.bits)>>(53+intShift)+1) < 2)
}

// ToF64 returns the i or f64 v as an f64.
func (v Value) ToF64() float64 {
	if v.IsInt() {
		return float64(v.AsInt64())
	}
	return v.AsF64()
}

// AsU32s reports whether x is a u32, and y is one too or an i.
func AsU32s(x, y *Value) bool {
	return Kind(x.bits) == KindU32 && (y.IsInt() || Kind(y.bits) == KindU32)
}

// ToU32 returns the i or u32 v as a u32.
func (v Value) ToU32() uint32 { return uint32(v.bits >> intShift) }

// U32 returns n as a u32.
func U32(n uint32) Value { return Value{bits: uint64(n)<<intShift | uint64(KindU32)} }

// AsInt returns the i v, which the caller knows to fit an int.
func (v Value) AsInt() int { return int(v.AsInt64()) }

// AsInt64 returns the i v, or any other integer of at most 32 bits.
func (v Value) AsInt64() int64 { return int64(v.bits) >> intShift }

// Index returns v as an index, which is beyond any sequence unless v is an i that is not negative.
func (v Value) Index() uint64 { return bits.RotateLeft64(v.bits^tagI, -intShift) }

// Offset is Index for a v that may also be of another kind, if it is an integer of at most 32 bits.
func (v Value) Offset() uint64 {
	if !v.IsWord() {
		return math.MaxInt64
	}
	return v.bits >> intShift
}

// AsF32 returns the f32 v.
func (v Value) AsF32() float32 { return math.Float32frombits(uint32(v.bits >> 32)) }

// AsF64 returns the f64 v.
func (v Value) AsF64() float64 { return math.Float64frombits(v.unpacked()) }

// Rank returns a number that orders as the i v does.
func (v Value) Rank() int64 { return int64(v.bits) }

// Set is *v = w, but spares the garbage collector's write barrier if the pointer stays as it is.
func (v *Value) Set(w Value) {
	if v.bits = w.bits; v.ptr != w.ptr {
		v.ptr = w.ptr
	}
}

// Increment adds 1 to the i v, which is less than some other i.
func (v *Value) Increment() { v.bits += 1 << intShift }

// Counter returns what stands, in a loop, for the list of the narrow integers from start up to but not including end.
func Counter(start, end int) Value {
	return Value{bits: uint64(start)<<36 | uint64(end)&(1<<28-1)<<intShift | uint64(KindCounter)}
}

// IsCounter reports whether v comes from Counter.
func (v Value) IsCounter() bool { return Kind(v.bits) == KindCounter }

// TakeFirst removes the first integer from the counter v, and reports false if there is none.
func (v *Value) TakeFirst() (Value, bool) {
	first, end := int64(v.bits)>>36, int64(v.bits)<<28>>36
	v.bits += 1 << 36
	return shortInt(first), first < end
}
