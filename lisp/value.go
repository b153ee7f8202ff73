package lisp

import (
	"bytes"
	"io"
	"math"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Value is a Lisp value. The zero Value is nil.
//
// A list or an array is the script's own, not a copy: read it only on the goroutine that may
// use its interpreter. Only numbers, byte arrays and opaque objects can pass to another interpreter.
type Value host.Value

func wrap(s *host.Session, v value.Value) Value { return Value(s.Wrap(v)) }

func (v Value) raw() value.Value { return host.Value(v).Raw() }

func (v Value) owner() *host.Session { return host.Value(v).Owner() }

// A Symbol converts to the Lisp symbol of that name, in lower case, and back.
type Symbol string

// Int returns n as the first of the types i, i32 and i64 that holds it. Under Options.Wide, scripts get a plain integer.
func Int(n int64) Value { return wrap(nil, value.Fit(n)) }

// Float32 returns f as an f32, the type of a script's float literals.
func Float32(f float32) Value { return wrap(nil, value.F32(f)) }

// Float returns f as an f64.
func Float(f float64) Value { return wrap(nil, value.F64(f)) }

// Bool returns t or nil.
func Bool(b bool) Value { return wrap(nil, value.Bool(b)) }

// Text returns s as a string.
func Text(s string) Value { return wrap(nil, value.NewString(s)) }

// Opaque returns an object that scripts can only pass around, and that decodes to x.
func Opaque(x any) Value { return Value(host.Opaque(x)) }

// String returns the printed form of v, cut short after 64 MiB. A cycle shows as "...".
func (v Value) String() string { return v.Abbreviate(host.MaxPrinted) }

// Abbreviate is String, but ends with "..." after at most n bytes.
func (v Value) Abbreviate(n int) string { return host.Value(v).Mode().Format(v.raw(), max(n, 0)) }

// IsNil reports whether v is nil, the only false value.
func (v Value) IsNil() bool { return v.raw().IsNil() }

// Bool returns true for t, and false for the nil that comes from false, from a test, or from a Go bool.
// Scripts cannot tell that from any other nil. For all else, also nil itself, ok is false.
func (v Value) Bool() (b, ok bool) {
	return v.raw().Is(value.T), v.raw().Is(value.T) || v.raw() == value.False
}

// IsTable reports whether v is a table.
func (v Value) IsTable() bool { return v.raw().IsTable() }

// Int returns a number that an int64 holds exactly, and false for anything else.
func (v Value) Int() (int64, bool) { return host.ExactInt(v.raw()) }

// Float returns a number that a float64 holds exactly, and false for anything else.
func (v Value) Float() (float64, bool) { return host.ExactFloat(v.raw()) }

// Text returns a string without its final zero byte, and false for what is not a byte array.
func (v Value) Text() (string, bool) {
	b := v.raw().Buffer()
	if b == nil {
		return "", false
	}
	return string(bytes.TrimSuffix(b.Data, []byte{0})), true
}

// Bytes returns the memory of a byte array, which the host may fill, and false for anything else.
// Of a read-only array it returns a copy.
func (v Value) Bytes() ([]byte, bool) {
	b := v.raw().Buffer()
	if b == nil {
		return nil, false
	} else if v.raw().IsConst() {
		return bytes.Clone(b.Data), true
	}
	return slices.Clip(b.Data), true
}

// Number returns a number of any type, rounded if need be, and false for anything else.
func (v Value) Number() (float64, bool) { return v.raw().Float64(), v.raw().IsNumber() }

// Symbol returns the name of a symbol, which nil and t are too, and false for anything else.
func (v Value) Symbol() (string, bool) {
	if !v.raw().IsSymbol() {
		return "", false
	}
	return v.raw().Symbol().Name, true
}

// Pair returns the two parts of a pair, such as the first item and the rest of a list, and false for anything else.
func (v Value) Pair() (first, second Value, ok bool) {
	return wrap(v.owner(), v.raw().Car()), wrap(v.owner(), v.raw().Cdr()), v.raw().IsPair()
}

// Handle returns what was given to [Call.NewHandle], and nil for any other value.
func (v Value) Handle() Handle {
	return host.Value(v).Handle()
}

// Type returns the name that type-of gives, such as "type-i".
func (v Value) Type() string { return v.raw().Type().Symbol().Name }

// IsReadOnly reports whether v is a list, an array or a byte array that scripts cannot change.
func (v Value) IsReadOnly() bool { return v.raw().IsConst() }

// WriteTo writes the whole printed form of v to w, a piece at a time. Data that shares
// its parts can print to any length, so w should fail when it has had enough.
func (v Value) WriteTo(w io.Writer) (n int64, err error) {
	const piece = 32 << 10
	p := value.Printer{Limit: math.MaxInt, Unicode: true, Mode: host.Value(v).Mode()}
	flush := func() {
		var written int
		written, err = w.Write(p.Out)
		if err != nil {
			p.Limit = -1
		}
		n, p.Out = n+int64(written), p.Out[:0]
	}
	p.Poll = func() {
		if len(p.Out) >= piece && err == nil {
			flush()
		}
	}
	p.Print(v.raw())
	if err == nil {
		flush()
	}
	return n, err
}
