package vm

import (
	"iter"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// trapped is an error that a trap has taken, and where it was raised.
type trapped struct {
	e    *Error
	site *code.Site
}

// A Caught is an error as a value. It is a read-only Collection.
type Caught struct{ e *Error }

// LastTrapped returns the error that a trap of the current process has just taken.
func (m *Machine) LastTrapped() Value {
	last := m.current.trapped
	e := *last.e
	if e.Place.File == "" {
		e.Place = m.Place(last.site.Pos)
	}
	e.missing, m.current.trapped = nil, trapped{}
	m.Reserve(caughtSize + int64(len(e.Msg)))
	return value.NewObject(&Caught{&e})
}

const caughtSize = 160

// Raise raises c again, with its message, its place and its cause.
func (c *Caught) Raise() {
	e := *c.e
	e.Trace, e.Process = nil, 0
	panic(&e)
}

func (c *Caught) String() string { return "<error " + c.e.Value.Brief() + ">" }

// Holds is part of value.Holder.
func (c *Caught) Holds(visit func(Value)) int {
	visit(c.e.Value)
	visit(c.e.Data)
	return caughtSize + len(c.e.Msg)
}

var caughtKeys = [...]string{"symbol", "message", "file", "line", "column", "data"}

func (c *Caught) field(m *Machine, key string) (v Value, found bool) {
	switch e := c.e; key {
	case "symbol":
		return e.Value, true
	case "message":
		return m.NewString([]byte(e.Msg)), true
	case "file":
		return m.NewString([]byte(e.Place.File)), true
	case "line":
		return value.Int(e.Place.Line), true
	case "column":
		return value.Int(e.Place.Column), true
	case "data":
		if e.Data.IsNil() && e.Cause != nil {
			return m.DataOf(m, e.Cause), true
		}
		return e.Data, true
	}
	return value.Nil, false
}

// Get is part of Collection, as are the methods below.
func (c *Caught) Get(m *Machine, path []Value, i int) (v Value, next int, found bool) {
	if key := path[i]; key.IsSymbol() {
		v, found = c.field(m, key.Symbol().Name)
	} else if key.IsBuffer() {
		v, found = c.field(m, string(key.Text()))
	}
	return v, i + 1, found
}

func (c *Caught) Put(m *Machine, path []Value, i int, _ Value) { c.Delete(m, path, i) }
func (*Caught) Delete(m *Machine, _ []Value, _ int)            { m.Fail(value.TypeError, "an error is read-only") }
func (*Caught) Len(*Machine) int                               { return len(caughtKeys) }
func (*Caught) IsSequence() bool                               { return false }

func (c *Caught) All(m *Machine) iter.Seq2[Value, Value] {
	return func(yield func(key, v Value) bool) {
		for _, key := range caughtKeys {
			if v, _ := c.field(m, key); !yield(m.Intern(key), v) {
				return
			}
		}
	}
}

func (c *Caught) Values(m *Machine) Value {
	var values []Value
	for _, v := range c.All(m) {
		values = append(values, v)
	}
	return m.NewList(values...)
}
