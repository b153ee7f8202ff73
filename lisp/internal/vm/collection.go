package vm

import (
	"iter"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Collection is an object that get, put and their kin reach into, as they do into a table.
// Its methods raise their errors through the machine, and reserve the memory of what they make.
// Those that take a path follow it from key i on: the keys before that have led to the object, and are for messages.
type Collection interface {
	value.Object
	// Get follows one key or more, and returns the value with the index of the next key. It reports false if a key is missing.
	Get(m *Machine, path []Value, i int) (v Value, next int, found bool)
	Put(m *Machine, path []Value, i int, v Value)
	Delete(m *Machine, path []Value, i int)
	Len(m *Machine) int
	// All yields the keys with their values, in the same order each time.
	All(m *Machine) iter.Seq2[Value, Value]
	// Values returns a list of the values, which may be read-only.
	Values(m *Machine) Value
	// IsSequence reports whether the keys are the indexes from 0.
	IsSequence() bool
}

// A Receiver is an object that has methods.
type Receiver interface {
	// Invoke calls the method that argument 1 names, with the arguments after that.
	Invoke(c Call) Value
}

// CollectionOf returns the Collection that v is, or nil.
func CollectionOf(v Value) Collection {
	c, _ := v.Object().(Collection)
	return c
}

// IsSlice reports whether v is a Collection that is a sequence.
func IsSlice(v Value) bool {
	c := CollectionOf(v)
	return c != nil && c.IsSequence()
}

// Entries yields the keys and values of a table, an array or a Collection. It returns nil for any other value.
func (m *Machine) Entries(v Value) iter.Seq2[Value, Value] {
	if c := CollectionOf(v); c != nil {
		return c.All(m)
	} else if v.IsArray() {
		return func(yield func(key, v Value) bool) {
			for i := 0; i < len(v.Elements()) && yield(value.Int(i), v.Elements()[i]); i++ {
			}
		}
	} else if !v.IsTable() {
		return nil
	}
	return func(yield func(key, v Value) bool) {
		for e := range v.AsTable().All() {
			if !yield(e.Key, e.Value) {
				return
			}
		}
	}
}

// SharedKeys is part of value.KeySharer.
func (m *Machine) SharedKeys() *value.Keys { return &m.keys }

// IsSequence reports whether v is no list, but is taken for one: a host's slice, or in the Wide mode an array.
func (m *Machine) IsSequence(v Value) bool {
	return IsSlice(v) || (m.Mode == value.Wide && v.IsArray())
}

// Listed returns the values of a table, a Collection or what IsSequence as a list, and anything else as it is.
// Through it, loops and folds take those as they take lists.
func (m *Machine) Listed(v Value) Value {
	if c := CollectionOf(v); c != nil {
		return c.Values(m)
	} else if v.IsArray() && m.Mode == value.Wide {
		return m.NewList(v.Elements()...)
	} else if !v.IsTable() {
		return v
	}
	var list value.Builder
	for e := range v.AsTable().All() {
		m.Reserve(value.ConsSize)
		list.Add(e.Value)
	}
	return list.List()
}
