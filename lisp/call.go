package lisp

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Call is a script's call of a [Function]. It is valid until Run returns.
//
// Arguments count from 0. A method that meets an error, such as an argument of the wrong type,
// the memory limit or a cancellation, raises it in the script: it panics, and Run must not recover.
type Call struct {
	call    vm.Call
	session *host.Session
}

func (c Call) wrap(v value.Value) Value { return wrap(c.session, v) }

func (c Call) adopt(v Value) value.Value { return c.session.Adopt(host.Value(v)) }

// Len returns the number of arguments.
func (c Call) Len() int { return len(c.call.Args) }

// Arg returns argument i, or nil if there are not so many.
func (c Call) Arg(i int) Value {
	if !c.call.Has(i) {
		return Value{}
	}
	return c.wrap(c.call.Args[i])
}

// Int returns a number of any type, without its fraction. Of a u64 it returns the bits.
func (c Call) Int(i int) int64 { return c.call.Number(i).Int64() }

// Float returns a number of any type.
func (c Call) Float(i int) float64 { return c.call.Number(i).Float64() }

// Symbol returns the name of a symbol.
func (c Call) Symbol(i int) string { return c.call.Symbol(i).Name }

// Text returns a string, up to its first zero byte.
func (c Call) Text(i int) string { return string(c.call.Text(i)) }

// Bytes returns the memory of a byte array or a string, with its zero byte. Run must not change it.
func (c Call) Bytes(i int) []byte { return slices.Clip(c.call.Buffer(i).Data) }

// WritableBytes is Bytes for an array that Run changes. It refuses a read-only one.
func (c Call) WritableBytes(i int) []byte {
	if c.call.Args[i].IsConst() {
		c.Reject(i, "a byte array that is not read-only")
	}
	return c.Bytes(i)
}

// Resize gives the writable byte array that is argument i the length n, for all who hold it. New bytes are zero.
func (c Call) Resize(i, n int) {
	old := c.WritableBytes(i)
	data := c.call.NewBuffer(int64(n)).AsBuffer().Data
	copy(data, old)
	c.call.Buffer(i).Data = data
}

// View is Bytes for a value that is not an argument. It reports false for what is not a byte array.
func (c Call) View(v Value) ([]byte, bool) {
	if b := v.raw().Buffer(); b != nil {
		return slices.Clip(b.Data), true
	}
	return nil, false
}

// List returns the items of a list or an array.
func (c Call) List(i int) []Value {
	items, ok := c.Items(c.Arg(i))
	if !ok {
		c.Reject(i, "a list")
	}
	return items
}

// Items is List for a value that is not an argument. It reports false for anything but
// an array, or a list that is neither dotted nor cyclic.
func (c Call) Items(v Value) ([]Value, bool) {
	n, ok := c.session.Count(v.raw())
	if !ok {
		return nil, false
	}
	c.Reserve(int64(n) * int64(value.Size))
	items := make([]Value, n)
	for i, item := range host.ItemsOf(v.raw()) {
		items[i] = c.wrap(item)
	}
	return items, true
}

// Reject raises a type_error, which says that argument i is not what was expected, such as "a font".
func (c Call) Reject(i int, expected string) {
	c.Fail("type_error", "%s: expected %s, got %s", host.Argument(i), expected, c.Arg(i).raw().Brief())
}

// Fail raises the error that trap sees as symbol, such as "eval_error". The message is made as by
// [fmt.Errorf], and gets the name of the function in front.
func (c Call) Fail(symbol, format string, args ...any) {
	c.call.Fail(c.NewSymbol(symbol).raw(), format, args...)
}

// Warn tells Options.OnWarning of something doubtful at the place of the call.
func (c Call) Warn(format string, args ...any) {
	if warn := c.call.Warn; warn != nil {
		warn(c.call.CallPlace(), fmt.Sprintf(format, args...))
	}
}

// Reserve counts memory that Run is about to allocate, and raises out_of_memory if that would pass
// the limit. The methods that make values do this themselves.
func (c Call) Reserve(bytes int64) {
	const beyondAnyLimit = 1 << 62
	if bytes < 0 || bytes > beyondAnyLimit { // the caller's product has overflowed
		bytes = beyondAnyLimit
	}
	c.call.Reserve(bytes)
}

// Poll ends the call if the run was cancelled. Long work calls it about once a millisecond.
func (c Call) Poll() { c.call.Poll() }

// Context returns that of the host's call which is running.
func (c Call) Context() context.Context { return c.call.Context() }

// Pos returns where the call stands in the script.
func (c Call) Pos() Position { return Position(c.call.CallPlace()) }

// Process returns the id of the calling process.
func (c Call) Process() int { return c.call.Self().ID }

// Now returns the time by Options.Clock.
func (c Call) Now() time.Time { return c.call.Clock.Now() }

// Stdout returns where scripts print.
func (c Call) Stdout() io.Writer { return c.call.Stdout }

// NewBytes returns a byte array of n zeros, and its memory.
func (c Call) NewBytes(n int) (Value, []byte) {
	v := c.call.NewBuffer(int64(n))
	return c.wrap(v), v.AsBuffer().Data
}

// NewBytesIn is NewBytes within the pool from dm-create that is argument i.
func (c Call) NewBytesIn(i, n int) (Value, []byte) {
	v := builtin.AllocateIn(c.call, i, int64(n))
	return c.wrap(v), v.AsBuffer().Data
}

// NewText returns a string.
func (c Call) NewText(text string) Value {
	v, data := c.NewBytes(len(text) + 1)
	copy(data, text)
	return c.wrap(c.call.Mode.MarkZeros(v.raw()))
}

// NewSymbol returns the symbol called name, in lower case.
func (c Call) NewSymbol(name string) Value { return c.wrap(c.call.Intern(strings.ToLower(name))) }

// NewPair returns (first . second).
func (c Call) NewPair(first, second Value) Value {
	c.call.Reserve(value.ConsSize)
	return c.wrap(value.NewCons(c.adopt(first), c.adopt(second)))
}

// NewList returns a list of items.
func (c Call) NewList(items ...Value) Value {
	if len(items) == 0 && c.call.Mode == value.Wide {
		return c.wrap(value.Empty)
	}
	list := value.Nil
	for _, item := range slices.Backward(items) {
		c.call.Reserve(value.ConsSize)
		list = value.NewCons(c.adopt(item), list)
	}
	return c.wrap(list)
}

// NewArray returns an array of items.
func (c Call) NewArray(items ...Value) Value {
	c.call.ReserveItems(int64(len(items)), int64(value.Size))
	elements := value.Make[value.Value](len(items), c.Poll)
	for i, item := range items {
		elements[i] = c.adopt(item)
	}
	return c.wrap(value.NewArray(elements))
}

// An IntType is one of the language's types of integer.
type IntType uint8

// The types of integer, named for their suffixes. TypeI is that of a plain integer.
const (
	TypeByte = IntType(value.KindByte)
	TypeI    = IntType(value.KindI)
	TypeU    = IntType(value.KindU)
	TypeI32  = IntType(value.KindI32)
	TypeU32  = IntType(value.KindU32)
	TypeI64  = IntType(value.KindI64)
	TypeU64  = IntType(value.KindU64)
)

// NewInt returns n as an integer of type t, wrapped to the width of that type.
func (c Call) NewInt(t IntType, n int64) Value {
	if t < TypeByte || t > TypeU64 {
		panic("lisp: no such IntType")
	} else if t == TypeI {
		return c.wrap(c.call.Mode.Int(n))
	}
	return c.wrap(value.Integer(value.Kind(t), n))
}

// NewFloat returns f in the type of a script's float literals.
func (c Call) NewFloat(f float64) Value { return c.wrap(c.call.Mode.Float(f)) }

// A Handle is an extension's own type of value, such as an open file. Scripts can only
// pass it around. Two are eq if they are ==, so it should be a pointer.
type Handle interface {
	// String returns the printed form.
	String() string
	// Size returns the bytes that it holds, which count toward the memory limit.
	Size() int
}

// NewHandle returns h as a value, from which [Value.Handle] gets it back.
func (c Call) NewHandle(h Handle) Value {
	c.Reserve(value.ConsSize + int64(h.Size()))
	return c.wrap(host.NewHandle(h))
}

// Convert is [Interp.ValueOf].
func (c Call) Convert(x any) Value {
	return c.wrap(c.session.Convert(x))
}
