package lisp

import (
	"iter"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// NewTable returns an empty table.
func (c Call) NewTable() Value { return c.wrap(value.NewTable(0, c.call.Machine).Value()) }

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
	if v.raw() == value.Empty {
		v = c.wrap(value.NewArray(nil))
	}
	all := c.call.Entries(v.raw())
	if all == nil {
		return nil, false
	}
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
