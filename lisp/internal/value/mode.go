package value

import (
	"math"
	"math/bits"
)

// A Mode says how wide plain numbers are, which are those written without a suffix.
type Mode uint8

const (
	// Narrow is LispBM's: a plain integer wraps at 28 bits, and a plain float is an f32.
	Narrow Mode = iota
	// Wide has plain integers of 64 bits that must not overflow, and its plain float is an f64.
	Wide
)

// Int returns n as a plain integer.
func (m Mode) Int(n int64) Value {
	switch {
	case m == Narrow:
		return Integer(KindI, n)
	case n >= -shortLimit && n < shortLimit:
		return shortInt(n)
	}
	return packed(KindLong, uint64(n))
}

// Fit returns n as a plain integer if that holds it, and else as the first of i32 and i64 that does.
func (m Mode) Fit(n int64) Value {
	if m == Wide {
		return m.Int(n)
	}
	return Fit(n)
}

// Float returns f as a plain float.
func (m Mode) Float(f float64) Value {
	if m == Wide {
		return F64(f)
	}
	return F32(float32(f))
}

// IntRange returns the plain integers that the machine's fast paths may give.
func (m Mode) IntRange() IntRange {
	half := uint64(-MinInt) << intShift
	if m == Wide {
		half = shortLimit << intShift
	}
	return IntRange{half, 2 * half}
}

// Apply returns x op y, or false for a wrong type, a division by zero or an overflow.
func (m Mode) Apply(op Operator, x, y Value) (Value, bool) {
	switch {
	case m == Narrow || !y.IsNumber():
	case x.IsPlainInt() && op >= And:
		b, fits := op.bitsOf(y)
		n, ok := op.checked(x.Int64(), b)
		return m.Int(n), ok && fits
	case op < And && x.IsNumber() && givesPlainInt(x, y):
		n, ok := op.checked(x.Int64(), y.Int64())
		return m.Int(n), ok
	}
	return op.wrapping(x, y)
}

// givesPlainInt reports whether two numbers are promoted to a plain integer.
func givesPlainInt(x, y Value) bool {
	k := promoted(x, y)
	return k == KindI || k == KindLong
}

// bitsOf returns y as the second operand of an operator on bits, and false if it has more than 64.
// A count that is too large for an int64 shifts as far as the largest does.
func (op Operator) bitsOf(y Value) (int64, bool) {
	f := y.Float64()
	if op >= Shl && f >= 1<<63 {
		return math.MaxInt64, true
	}
	return y.Int64(), y.IsInteger() || (f >= -1<<63 && f < 1<<64)
}

// checked returns a op b, and false if there is no such int64.
func (op Operator) checked(a, b int64) (int64, bool) {
	switch op {
	case Add:
		return a + b, (a+b > a) == (b > 0)
	case Sub:
		return a - b, (a-b < a) == (b > 0)
	case Mul:
		high, low := bits.Mul64(uint64(a), uint64(b))
		return int64(low), int64(high)-(a>>63&b)-(b>>63&a) == int64(low)>>63
	case Div, Mod:
		if b == 0 {
			return 0, false
		}
		return divide(op, a, b), op == Mod || a != math.MinInt64 || b != -1
	case And:
		return a & b, true
	case Or:
		return a | b, true
	case Xor:
		return a ^ b, true
	case Shl:
		return a << uint64(b), b >= 0 && a<<b>>b == a
	}
	return a >> uint64(b), b >= 0
}

// Compare returns the order of the numbers x and y. It is that after promotion,
// but a wide plain integer is compared exactly with an integer or a plain float.
func (m Mode) Compare(x, y Value) Order {
	switch {
	case m == Narrow || x.Kind() == KindF32 || y.Kind() == KindF32:
	case x.IsPlainInt():
		return compareExactly(x.Int64(), y)
	case y.IsPlainInt():
		o := compareExactly(y.Int64(), x)
		return o&Same | o&Below<<2 | o&Above>>2
	}
	return comparePromoted(x, y)
}

func compareExactly(n int64, y Value) Order {
	switch f := y.Float64(); {
	case (y.Kind() == KindU64 && y.Int64() < 0) || (y.Kind() == KindF64 && f >= 1<<63):
		return Below
	case y.Kind() == KindF64 && f != float64(n):
		return order(float64(n), f)
	}
	return order(n, y.Int64())
}
