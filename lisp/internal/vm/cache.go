package vm

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A codeCache keeps the code of forms that were made at run time, by eval or a
// macro, so that an equal form in an equal scope is not compiled again.
type codeCache struct {
	entries *[256]cachedCode
	key     []Value // of the form being looked up
}

type cachedCode struct {
	key []Value
	fn  *code.Function
}

// maxKey is the most atoms and conses in a form that is cached.
const maxKey = 1 << 13

// function returns the compiled function of params and body, in the scope of cells.
func (m *Machine) function(params, body Value, cells []*value.Cons) *code.Function {
	c := &m.cache
	c.key = c.key[:0]
	if len(cells) > maxKey || !c.describe(params) || !c.describe(body) {
		return m.compile(params, body, cells)
	}
	for _, cell := range cells {
		c.key = append(c.key, cell.Car)
	}
	if c.entries == nil {
		c.entries = new([256]cachedCode)
	}
	var hash uint64
	for _, v := range c.key {
		hash = (hash ^ v.Hash() ^ hash>>32) * 0x9E3779B97F4A7C15
	}
	entry := &c.entries[hash>>56]
	if !slices.Equal(entry.key, c.key) {
		key := slices.Clone(c.key)
		*entry = cachedCode{key, m.compile(params, body, cells)}
	}
	m.prepare(entry.fn)
	return entry.fn
}

// describe adds form to the key, and reports false if it is too large.
// Code counts by its shape; data, which the script could change, by its identity.
func (c *codeCache) describe(form Value) bool {
	if form.HasHead(value.Macro) || form.HasHead(value.ClosureHead) || form.HasHead(value.Continuation) {
		c.key = append(c.key, form)
		return true
	} else if form.HasHead(value.Quote) {
		c.key = append(c.key, form.Shape(), value.Quote, form.Nth(1), value.Nil)
		return true
	}
	for ; form.IsCons(); form = form.AsCons().Cdr {
		if c.key = append(c.key, form.Shape()); len(c.key) > maxKey || !c.describe(form.AsCons().Car) {
			return false
		}
	}
	c.key = append(c.key, form)
	return true
}

func (m *Machine) compile(params, body Value, cells []*value.Cons) *code.Function {
	fn := newFunction(params, body, cells)
	m.prepare(fn)
	return fn
}

func newFunction(params, body Value, cells []*value.Cons) *code.Function {
	free := make([]*value.Symbol, len(cells))
	for i, cell := range cells {
		// A script can put anything in the place of a cell's name.
		if free[i] = value.Nil.Symbol(); cell.Car.IsSymbol() {
			free[i] = cell.Car.Symbol()
		}
	}
	return code.NewFunction(params, body, free)
}
