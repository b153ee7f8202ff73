package value

import (
	"math"
	"math/bits"
)

// The machine's fast paths. Each is small enough to be inlined into the dispatch loop,
// and each trusts its caller to have checked the kinds.
//
// An i is kept in the top 28 bits, so that sums and products wrap as LispBM's do for free.
const intShift = 36

// The range of an i.
const (
	MinInt = -1 << 27
	MaxInt = 1<<27 - 1
)

// Int returns n as an i, wrapped to 28 bits.
func Int(n int) Value { return Value{bits: uint64(n)<<intShift | tagI} }

// F32 returns f as an f32.
func F32(f float32) Value { return Value{bits: uint64(math.Float32bits(f))<<32 | tagF32} }

// IsInt reports whether v is an i.
func (v Value) IsInt() bool { return v.bits&intFlag != 0 }

// IsCons reports whether v is a plain cons, and not a closure.
func (v Value) IsCons() bool { return Kind(v.bits) == KindCons }

// IsClosure reports whether v is of KindClosure.
func (v Value) IsClosure() bool { return Kind(v.bits) == KindClosure }

// IsBuffer reports whether v is of KindBuffer.
func (v Value) IsBuffer() bool { return Kind(v.bits) == KindBuffer }

// IsArray reports whether v is of KindArray.
func (v Value) IsArray() bool { return Kind(v.bits) == KindArray }

// IsWritableBuffer reports whether v is a buffer that is not constant.
func (v Value) IsWritableBuffer() bool { return v.bits == uint64(KindBuffer) }

// IsUnbound reports whether v is of KindUnbound.
func (v Value) IsUnbound() bool { return Kind(v.bits) == KindUnbound }

// BothInt reports whether x and y are both an i.
func BothInt(x, y *Value) bool { return x.bits&y.bits&intFlag != 0 }

// AsF32s reports whether x and y, unless both are an i, promote to f32.
func AsF32s(x, y *Value) bool { return x.bits&(f32Flag|intFlag) != 0 && y.bits&(f32Flag|intFlag) != 0 }

// ToF32 returns the i or f32 v as an f32.
func (v Value) ToF32() float32 {
	if v.bits&f32Flag != 0 {
		return v.AsF32()
	}
	return float32(v.AsInt())
}

// AsU32s reports whether x is a u32, and y is one too or an i.
func AsU32s(x, y *Value) bool {
	return Kind(x.bits) == KindU32 && (y.IsInt() || Kind(y.bits) == KindU32)
}

// ToU32 returns the i or u32 v as a u32.
func (v Value) ToU32() uint32 {
	if v.IsInt() {
		return uint32(v.AsInt())
	}
	return uint32(v.bits >> 32)
}

// U32 returns n as a u32.
func U32(n uint32) Value { return Value{bits: uint64(n)<<32 | uint64(KindU32)} }

// AsInt returns the i v.
func (v Value) AsInt() int { return int(int64(v.bits) >> intShift) }

// AsInt64 returns the i v.
func (v Value) AsInt64() int64 { return int64(v.bits) >> intShift }

// Index returns v as an index, which is beyond any sequence unless v is an i that is not negative.
func (v Value) Index() uint64 { return bits.RotateLeft64(v.bits^tagI, -intShift) }

// AsF32 returns the f32 v.
func (v Value) AsF32() float32 { return math.Float32frombits(uint32(v.bits >> 32)) }

// Rank returns a number that orders as the i v does.
func (v Value) Rank() int64 { return int64(v.bits) }

// AddInt returns x+y.
func AddInt(x, y *Value) Value { return Value{bits: x.bits + y.bits - tagI} }

// SubInt returns x-y.
func SubInt(x, y *Value) Value { return Value{bits: x.bits - y.bits + tagI} }

// Set is *v = w, but spares the garbage collector's write barrier if the pointer stays as it is.
func (v *Value) Set(w Value) {
	if v.bits = w.bits; v.ptr != w.ptr {
		v.ptr = w.ptr
	}
}

// Increment adds 1 to the i v.
func (v *Value) Increment() { v.bits += 1 << intShift }

// BothF32 reports whether x and y are both an f32.
func BothF32(x, y *Value) bool { return x.bits&y.bits&f32Flag != 0 }

// Native returns Symbol.Native if v is a symbol, and else 0.
func (v Value) Native() int32 {
	if v.Kind() != KindSymbol {
		return 0
	}
	return Pointer[Symbol](v).Native
}
