package host

import (
	"fmt"
	"math"
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Value is a Lisp value with the session that it belongs to. It converts to and from lisp.Value.
type Value struct {
	v     value.Value
	owner *Session // may be nil if v holds no symbol of a script's
}

// Wrap returns a value of the machine m as the host sees it.
func Wrap(m *vm.Machine, v value.Value) Value { return Value{v, SessionOf(m)} }

// Wrap returns v as a value of s, which may be nil if v holds no symbol of a script's.
func (s *Session) Wrap(v value.Value) Value { return Value{v, s} }

// Raw undoes Wrap.
func (v Value) Raw() value.Value { return v.v }

// Owner returns the session that v belongs to, or nil.
func (v Value) Owner() *Session { return v.owner }

// Mode returns the mode that v prints in.
func (v Value) Mode() value.Mode {
	if v.owner == nil {
		return value.Narrow
	}
	return v.owner.Mode
}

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

// MaxPrinted bounds a printed form: data that shares its parts can print to any length.
const MaxPrinted = 64 << 20

// A Handle is a lisp.Handle.
type Handle interface {
	String() string
	Size() int
}

type handle struct{ Handle }

func (h handle) Holds(func(value.Value)) int { return h.Size() }
func (h handle) content() any                { return h.Handle }

// NewHandle returns h as a value.
func NewHandle(h Handle) value.Value { return value.NewObject(handle{h}) }

// Handle returns what was given to NewHandle, and nil for any other value.
func (v Value) Handle() Handle {
	h, _ := v.v.Object().(handle)
	return h.Handle
}

// ExactInt returns a number that an int64 holds exactly, and false for anything else.
func ExactInt(v value.Value) (int64, bool) {
	if v.IsInt() {
		return v.AsInt64(), true
	}
	if n, negative, whole := wholeNumber(v); whole && negative == (int64(n) < 0) {
		return int64(n), true
	}
	return 0, false
}

// ExactFloat returns a number that a float64 holds exactly, and false for anything else.
func ExactFloat(v value.Value) (float64, bool) {
	f := v.Float64()
	if v.IsInteger() {
		if n, _, whole := wholeNumber(value.F64(f)); !whole || n != uint64(v.Int64()) {
			return 0, false
		}
	}
	return f, v.IsNumber()
}

// wholeNumber returns the bits of a number that an int64 or a uint64 holds exactly.
func wholeNumber(v value.Value) (bits uint64, negative, ok bool) {
	f := v.Float64()
	return uint64(v.Int64()), f < 0, v.IsInteger() || (v.IsNumber() && f >= -1<<63 && f < 1<<64 && f == math.Trunc(f))
}
