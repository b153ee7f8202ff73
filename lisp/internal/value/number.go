package value

import "math"

// promoted returns the kind that an operation on x and y is done in.
func promoted(x, y Value) Kind {
	if x.Kind() == KindLong {
		return max(KindI, y.Kind())
	} else if y.Kind() == KindLong {
		return max(KindI, x.Kind())
	}
	return max(x.Kind(), y.Kind())
}

// Integer returns n as an integer of kind k, wrapped to that kind's width. An i is narrow.
func Integer(k Kind, n int64) Value {
	switch k {
	case KindI:
		return shortInt(n << 36 >> 36)
	case KindByte:
		n &= 0xFF
	case KindU:
		n &= 1<<28 - 1
	case KindI32:
		n = int64(int32(n))
	case KindU32:
		n = int64(uint32(n))
	default:
		return packed(k, uint64(n))
	}
	return Value{bits: uint64(n)<<intShift | uint64(k)}
}

// Int64 returns the number v, a float without its fraction and a u64 by its bits.
// For what is not a number it returns 0.
func (v Value) Int64() int64 {
	switch v.Kind() {
	case KindByte, KindI, KindU, KindI32, KindU32:
		return v.AsInt64()
	case KindLong, KindI64, KindU64:
		return int64(v.unpacked())
	case KindF32, KindF64:
		return truncate(v.Float64())
	}
	return 0
}

// truncate gives the same result on every processor, also for a float out of range.
func truncate(f float64) int64 {
	switch {
	case f >= -1<<63 && f < 1<<63:
		return int64(f)
	case f >= 1<<63 && f < 1<<64:
		return int64(uint64(f))
	}
	return math.MinInt64
}

// Float64 returns the number v, or 0 for what is not a number.
func (v Value) Float64() float64 {
	switch v.Kind() {
	case KindF32:
		return float64(v.AsF32())
	case KindF64:
		return v.AsF64()
	case KindU64:
		return float64(v.unpacked())
	}
	return float64(v.Int64())
}

// Float32 returns the number v, or 0 for what is not a number.
func (v Value) Float32() float32 {
	switch { // an integer that went through a float64 would be rounded twice
	case v.bits&(f32Flag|intFlag) != 0:
		return v.ToF32()
	case v.Kind() == KindU64:
		return float32(v.unpacked())
	case v.IsInteger():
		return float32(v.Int64())
	}
	return float32(v.Float64())
}

// Convert returns v as a number of kind k.
func Convert(k Kind, v Value) Value {
	switch k {
	case KindF32:
		return F32(v.Float32())
	case KindF64:
		return F64(v.Float64())
	}
	return Integer(k, v.Int64())
}

// An Operator is an operation on two numbers.
type Operator uint8

// The operators. Those from And on need an integer first, and keep its type.
const (
	Add Operator = iota
	Sub
	Mul
	Div
	Mod
	And
	Or
	Xor
	Shl
	Shr
)

// wrapping returns x op y as LispBM does, or false for a wrong type or a division by zero.
func (op Operator) wrapping(x, y Value) (Value, bool) {
	var a, b int64
	k := promoted(x, y)
	switch {
	case x.IsWord() && y.IsWord():
		a, b = x.AsInt64(), y.AsInt64()
	case !x.IsNumber() || !y.IsNumber() || (op >= And && !x.IsInteger()):
		return Nil, false
	case k == KindF32 && op < And:
		b := y.Float32()
		return F32(onFloats(op, x.Float32(), b)), op < Div || b != 0
	case k == KindF64 && op < And:
		b := y.Float64()
		return F64(onFloats(op, x.Float64(), b)), op < Div || b != 0
	default:
		a, b = x.Int64(), y.Int64()
	}
	switch op {
	case Add:
		a += b
	case Sub:
		a -= b
	case Mul:
		a *= b
	case Div, Mod:
		if b == 0 {
			return Nil, false
		} else if k == KindU64 {
			a = int64(divide(op, uint64(a), uint64(b)))
		} else {
			a = divide(op, promote(k, a), promote(k, b))
		}
	case And:
		k, a = x.Kind(), a&b
	case Or:
		k, a = x.Kind(), a|b
	case Xor:
		k, a = x.Kind(), a^b
	default:
		k, a = x.Kind(), op.shift(x.Kind(), a, b)
	}
	return Integer(k, a), true
}

// promote gives a negative number the 32-bit pattern it has as an unsigned operand.
// A wide integer that has no such pattern keeps its value.
func promote(k Kind, n int64) int64 {
	if (k == KindU || k == KindU32) && n < 0 && n >= math.MinInt32 {
		return int64(uint32(n))
	}
	return n
}

func divide[N int64 | uint64](op Operator, a, b N) N {
	if op == Div {
		return a / b
	}
	return a % b
}

func onFloats[F float32 | float64](op Operator, a, b F) F {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return a / b
	}
	return F(math.Mod(float64(a), float64(b)))
}

func (op Operator) shift(k Kind, a, b int64) int64 {
	b &= 63
	if k < KindI64 {
		b &= 31
	}
	if op == Shl {
		return a << b
	} else if k == KindU64 {
		return int64(uint64(a) >> b)
	}
	return a >> b
}

// An Order is a set of outcomes of a comparison. NaN is in no order with anything.
type Order uint8

// The outcomes.
const (
	Below Order = 1 << iota
	Same
	Above
)

func comparePromoted(x, y Value) Order {
	switch k := promoted(x, y); k {
	case KindF32:
		return order(x.Float32(), y.Float32())
	case KindF64:
		return order(x.Float64(), y.Float64())
	case KindU64:
		return order(uint64(x.Int64()), uint64(y.Int64()))
	default:
		return order(promote(k, x.Int64()), promote(k, y.Int64()))
	}
}

func order[N int64 | uint64 | float32 | float64](a, b N) Order {
	switch {
	case a < b:
		return Below
	case a == b:
		return Same
	case a > b:
		return Above
	}
	return 0
}

// Fit returns n as the first of i, i32 and i64 that holds it.
func Fit(n int64) Value {
	switch {
	case n >= MinInt && n <= MaxInt:
		return Int(int(n))
	case n == int64(int32(n)):
		return Integer(KindI32, n)
	}
	return Integer(KindI64, n)
}
