package lisp

import (
	"iter"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// NewTable returns an empty table.
func (c Call) NewTable() Value { return c.wrap(value.NewTable(0, c.call.Machine).Value()) }

// NewTableOf returns a table of keys and values, which take turns. It is faster than a Put of each.
func (c Call) NewTableOf(keysAndValues ...Value) Value {
	table := value.NewTable(len(keysAndValues)/2, c.call.Machine)
	for i := 0; i < len(keysAndValues); i += 2 {
		if table.Put(c.adopt(keysAndValues[i]), c.adopt(keysAndValues[i+1]), c.call.Machine); i%value.PollInterval == 0 && i > 0 {
			c.Poll()
		}
	}
	return c.wrap(table.Value())
}

// NewKey returns text as a read-only string, which a table need not copy. Equal keys mostly share their memory.
func (c Call) NewKey(text []byte) Value {
	var room [32]byte
	if len(text) >= len(room) || slices.Contains(text, 0) {
		return c.wrap(c.call.NewString(text).Const())
	}
	c.call.Reserve(value.BufferSize + int64(len(text)) + 1)
	return c.wrap(c.call.SharedKeys().Of(room[:copy(room[:], text)+1]))
}

// Put gives key the value v in a table that is not read-only.
func (c Call) Put(table, key, v Value) {
	if !table.raw().IsTable() || table.IsReadOnly() {
		c.Fail("type_error", "expected a table that is not read-only, got %s", table.raw().Brief())
	}
	c.adopt(table).AsTable().Put(c.adopt(key), c.adopt(v), c.call.Machine)
}

// Entries yields the keys and values of a table, an array or a Go object, and returns nil for any other value.
// The nil that comes from an empty Go slice counts as an array.
// It also reports whether the keys are just the indexes from 0, as those of an array or a Go slice are.
func (c Call) Entries(v Value) (entries iter.Seq2[Value, Value], indexed bool) {
	if v.IsTable() && v.raw().AsTable().Spellings == nil {
		table, session := v.raw().AsTable(), c.session
		return func(yield func(key, v Value) bool) {
			for e := range table.All() {
				if !yield(wrap(session, e.Key), wrap(session, e.Value)) {
					return
				}
			}
		}, false
	} else if v.IsTable() || v.raw().IsArray() || v.raw() == value.Empty || vm.CollectionOf(v.raw()) != nil {
		return c.otherEntries(v)
	}
	return nil, false
}

func (c Call) otherEntries(v Value) (entries iter.Seq2[Value, Value], indexed bool) {
	if v.raw() == value.Empty {
		v = c.wrap(value.NewArray(nil))
	}
	all := c.call.Entries(v.raw())
	object := vm.CollectionOf(v.raw())
	var spelled map[string]string // by the Go struct that a table was copied from
	if v.IsTable() {
		spelled = v.raw().AsTable().Spellings
	}
	return func(yield func(key, v Value) bool) {
		for key, v := range all {
			if spelled != nil && key.IsSymbol() && spelled[key.Symbol().Name] != "" {
				key = c.call.NewString([]byte(spelled[key.Symbol().Name]))
			}
			if !yield(c.wrap(key), c.wrap(v)) {
				return
			}
		}
	}, v.raw().IsArray() || (object != nil && object.IsSequence())
}
