package vm

import (
	"fmt"
	"math"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Builtin is a function written in Go.
type Builtin struct {
	code.Native
	// Fn does the work. Unless it is a Control built-in, it leaves the process as it is.
	Fn func(Call) Value
	// BadArgument and BadCount are the errors for a wrong argument, and for too few or many.
	BadArgument, BadCount Value
	// Verbatim says that an error symbol in the result is data, and is not raised.
	Verbatim bool
	// Fixed says that scripts cannot rebind its name, though that is not reserved.
	Fixed bool
	// Signature, if set, says what a function takes that counts its arguments itself.
	Signature func() (least, most int, usage string)
}

// builtinOf returns the built-in that in applies, or stands for.
func builtinOf(in *code.Instr) *Builtin { return value.Outer[Builtin](in.Site.Native) }

// A Call is a built-in being applied. Its methods that take the number
// of an argument, counting from 0, raise an error that names it if it does not fit.
type Call struct {
	*Machine
	// Args is valid until the built-in returns or passes control on.
	Args []Value
}

// invoke applies b, and returns its value or value.Transferred.
func (m *Machine) invoke(b *Builtin, args []Value) Value {
	m.applying = b
	result := m.conclude(b.Fn(Call{m, args}))
	m.hurry(builtinEffort)
	return result
}

// conclude raises the result of a built-in if it is an error, and looks for a cancellation and a sample, since it may have been slow.
func (m *Machine) conclude(result Value) Value {
	if result.IsError() && result != value.Transferred && !m.applying.Verbatim {
		m.Fail(result, "its result is the error symbol %s", result.Brief())
	}
	m.afterWork(0)
	m.sampleIfDue(true)
	return result
}

// Fail raises an error in the built-in that is being applied.
func (m *Machine) Fail(symbol Value, format string, args ...any) {
	cause := fmt.Errorf(format, args...)
	panic(&Error{Value: symbol, Msg: m.applying.Name + ": " + cause.Error(), Cause: cause})
}

// Arity describes how many arguments a function takes.
func Arity(least, most int) string {
	plural := "s"
	if most == 1 || (least == 1 && most == code.Many) {
		plural = ""
	}
	switch most {
	case least:
		return fmt.Sprintf("%d argument%s", least, plural)
	case code.Many:
		return fmt.Sprintf("at least %d argument%s", least, plural)
	}
	return fmt.Sprintf("%d to %d arguments", least, most)
}

func (m *Machine) reject(symbol Value, i int, got Value, expected string) {
	m.Fail(symbol, "argument %d: expected %s, got %s", i+1, expected, got.Brief())
}

// Reject raises the built-in's error for argument i, which is not what was expected.
func (c Call) Reject(i int, expected string) { c.RejectAs(c.applying.BadArgument, i, expected) }

// RejectAs is Reject with another error.
func (c Call) RejectAs(symbol Value, i int, expected string) {
	c.reject(symbol, i, c.Args[i], expected)
}

// Has reports whether there is an argument i.
func (c Call) Has(i int) bool { return i < len(c.Args) }

// Number returns a number of any type.
func (c Call) Number(i int) Value {
	if !c.Args[i].IsNumber() {
		c.Reject(i, "a number")
	}
	return c.Args[i]
}

// Int returns a number as a count or an index: without its fraction, and within 32 bits.
func (c Call) Int(i int) int {
	if c.Args[i].IsInt() {
		return int(max(-math.MaxInt32, min(c.Args[i].AsInt64(), math.MaxInt32)))
	}
	f := c.Number(i).Float64()
	if math.IsNaN(f) {
		return 0
	}
	return int(max(-math.MaxInt32, min(f, math.MaxInt32)))
}

// Symbol returns a symbol.
func (c Call) Symbol(i int) *value.Symbol {
	if !c.Args[i].IsSymbol() {
		c.Reject(i, "a symbol")
	}
	return c.Args[i].Symbol()
}

// List returns a pair or nil. It first replaces a host's slice with the list of its items.
func (c Call) List(i int) Value {
	if !c.Args[i].IsList() {
		if !c.IsSequence(c.Args[i]) {
			c.Reject(i, "a list")
		}
		c.Args[i] = c.Listed(c.Args[i])
	}
	return c.Args[i]
}

// Buffer returns a byte array or string.
func (c Call) Buffer(i int) *value.Buffer {
	b := c.Args[i].Buffer()
	if b == nil {
		c.Reject(i, "a byte array")
	}
	return b
}

// Text returns a string without its zero byte.
func (c Call) Text(i int) []byte {
	b := c.Args[i].Buffer()
	if b == nil {
		c.Reject(i, "a string")
	} else if len(b.Data) > value.PollInterval { // TextOf, without the cost of its call
		c.Poll()
	}
	return c.Args[i].Text()
}

// TextOf is b.Text. It polls before a long search for the end, since a built-in may make many.
func (m *Machine) TextOf(v Value) []byte {
	if len(v.AsBuffer().Data) > value.PollInterval {
		m.Poll()
	}
	return v.Text()
}

// Overflow raises the error for a result that a wide plain integer cannot hold.
func (m *Machine) Overflow() {
	m.Fail(m.Intern("overflow"), "the result does not fit in a plain integer of 64 bits")
}

// Calculate returns x op y, where they stand for the arguments xi and yi.
func (m *Machine) Calculate(op value.Operator, x, y Value, xi, yi int) Value {
	result, ok := m.Mode.Apply(op, x, y)
	if ok {
		return result
	}
	switch {
	case op >= value.And && !x.IsInteger():
		m.reject(value.TypeError, xi, x, "an integer")
	case !x.IsNumber():
		m.reject(value.TypeError, xi, x, "a number")
	case !y.IsNumber():
		m.reject(value.TypeError, yi, y, "a number")
	case op >= value.Shl && y.Float64() < 0:
		m.reject(value.TypeError, yi, y, "a count that is not negative")
	case m.Mode == value.Wide && y.Float64() != 0 && (x.IsPlainInt() || x.Kind() == value.KindByte):
		m.Overflow()
	}
	m.Fail(value.DivisionByZero, "argument %d is zero", yi+1)
	return value.Nil
}
