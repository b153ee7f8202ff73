package lisp

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Value is a Lisp value. The zero Value is nil.
//
// A list or an array is the script's own, not a copy: read it only on the goroutine that may
// use its interpreter. Only numbers, byte arrays and opaque objects can pass to another interpreter.
type Value struct {
	v     value.Value
	owner *session // may be nil if v holds no symbol of a script's
}

// A Symbol converts to the Lisp symbol of that name, in lower case, and back.
type Symbol string

// Int returns n as the first of the types i, i32 and i64 that holds it. Under Options.Wide, scripts get a plain integer.
func Int(n int64) Value { return Value{v: value.Fit(n)} }

// Float32 returns f as an f32, the type of a script's float literals.
func Float32(f float32) Value { return Value{v: value.F32(f)} }

// Float returns f as an f64.
func Float(f float64) Value { return Value{v: value.F64(f)} }

// Bool returns t or nil.
func Bool(b bool) Value { return Value{v: value.Bool(b)} }

// Text returns s as a string.
func Text(s string) Value { return Value{v: value.NewString(s)} }

// Opaque returns an object that scripts can only pass around, and that decodes to x.
func Opaque(x any) Value {
	if x == nil {
		return Value{}
	} else if reflect.ValueOf(x).Comparable() {
		return Value{v: value.NewObject(opaque{x})}
	}
	return Value{v: value.NewObject(&opaque{x})}
}

// An opaque holds a Go value. Two are eq if their Go values are comparable, and equal.
type opaque struct{ x any }

func (o opaque) String() string  { return fmt.Sprintf("<%T>", o.x) }
func (opaque) IsShareable() bool { return true }
func (o opaque) content() any    { return o.x }

func contentOf(v value.Value) (any, bool) {
	if o, ok := v.Object().(opaque); ok {
		return o.x, true
	} else if o, ok := v.Object().(interface{ content() any }); ok {
		return o.content(), true
	}
	return nil, false
}

// maxPrinted bounds String: data that shares its parts can print to any length.
const maxPrinted = 64 << 20

// String returns the printed form of v, cut short after 64 MiB. A cycle shows as "...".
func (v Value) String() string { return v.Abbreviate(maxPrinted) }

// Abbreviate is String, but ends with "..." after at most n bytes.
func (v Value) Abbreviate(n int) string { return v.mode().Format(v.v, max(n, 0)) }

func (v Value) mode() value.Mode {
	if v.owner == nil {
		return value.Narrow
	}
	return v.owner.Mode
}

// IsNil reports whether v is nil, the only false value.
func (v Value) IsNil() bool { return v.v.IsNil() }

// Bool returns true for t, and false for the nil that comes from false, from a test, or from a Go bool.
// Scripts cannot tell that from any other nil. For all else, also nil itself, ok is false.
func (v Value) Bool() (b, ok bool) { return v.v.Is(value.T), v.v.Is(value.T) || v.v == value.False }

// IsTable reports whether v is a table.
func (v Value) IsTable() bool { return v.v.IsTable() }

// Int returns a number that an int64 holds exactly, and false for anything else.
func (v Value) Int() (int64, bool) {
	if v.v.IsInt() {
		return v.v.AsInt64(), true
	}
	if n, negative, whole := wholeNumber(v.v); whole && negative == (int64(n) < 0) {
		return int64(n), true
	}
	return 0, false
}

// Float returns a number that a float64 holds exactly, and false for anything else.
func (v Value) Float() (float64, bool) {
	f := v.v.Float64()
	if v.v.IsInteger() {
		if n, _, whole := wholeNumber(value.F64(f)); !whole || n != uint64(v.v.Int64()) {
			return 0, false
		}
	}
	return f, v.v.IsNumber()
}

// wholeNumber returns the bits of a number that an int64 or a uint64 holds exactly.
func wholeNumber(v value.Value) (bits uint64, negative, ok bool) {
	f := v.Float64()
	return uint64(v.Int64()), f < 0, v.IsInteger() || (v.IsNumber() && f >= -1<<63 && f < 1<<64 && f == math.Trunc(f))
}

// Text returns a string without its final zero byte, and false for what is not a byte array.
func (v Value) Text() (string, bool) {
	b := v.v.Buffer()
	if b == nil {
		return "", false
	}
	return string(bytes.TrimSuffix(b.Data, []byte{0})), true
}

// Bytes returns the memory of a byte array, which the host may fill, and false for anything else.
// Of a read-only array it returns a copy.
func (v Value) Bytes() ([]byte, bool) {
	b := v.v.Buffer()
	if b == nil {
		return nil, false
	} else if v.v.IsConst() {
		return bytes.Clone(b.Data), true
	}
	return slices.Clip(b.Data), true
}

// Number returns a number of any type, rounded if need be, and false for anything else.
func (v Value) Number() (float64, bool) { return v.v.Float64(), v.v.IsNumber() }

// Symbol returns the name of a symbol, which nil and t are too, and false for anything else.
func (v Value) Symbol() (string, bool) {
	if !v.v.IsSymbol() {
		return "", false
	}
	return v.v.Symbol().Name, true
}

// Pair returns the two parts of a pair, such as the first item and the rest of a list, and false for anything else.
func (v Value) Pair() (first, second Value, ok bool) {
	return Value{v.v.Car(), v.owner}, Value{v.v.Cdr(), v.owner}, v.v.IsPair()
}

// Handle returns what was given to [Call.NewHandle], and nil for any other value.
func (v Value) Handle() Handle {
	h, _ := v.v.Object().(handle)
	return h.Handle
}

// Type returns the name that type-of gives, such as "type-i".
func (v Value) Type() string { return v.v.Type().Symbol().Name }

// IsReadOnly reports whether v is a list, an array or a byte array that scripts cannot change.
func (v Value) IsReadOnly() bool { return v.v.IsConst() }

// WriteTo writes the whole printed form of v to w, a piece at a time. Data that shares
// its parts can print to any length, so w should fail when it has had enough.
func (v Value) WriteTo(w io.Writer) (n int64, err error) {
	const piece = 32 << 10
	p := value.Printer{Limit: math.MaxInt, Unicode: true, Mode: v.mode()}
	flush := func() {
		var written int
		if written, err = w.Write(p.Out); err != nil {
			p.Limit = -1
		}
		n, p.Out = n+int64(written), p.Out[:0]
	}
	p.Poll = func() {
		if len(p.Out) >= piece && err == nil {
			flush()
		}
	}
	if p.Print(v.v); err == nil {
		flush()
	}
	return n, err
}
