package device

import (
	"fmt"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A value that passes between a script and its device has at most maxParts pairs and items, nested maxDepth deep.
// That ends the copy of a cycle.
const maxParts, maxDepth = 100_000, 1000

// A copier copies plain data from one interpreter to another.
type copier struct {
	// intern returns a symbol of the receiving interpreter.
	intern func(name string) value.Value
	// shares tells the byte arrays that both are to hold. If it is nil, each gets its own.
	shares func(value.Value) bool

	parts int
	// bytes is the memory that the copies take.
	bytes int64
}

func (c *copier) copy(v value.Value, depth int) (value.Value, error) {
	switch {
	case v.IsNil() || v.IsNumber():
		return v, nil
	case v.IsSymbol():
		return c.intern(v.Symbol().Name), nil
	case v.Buffer() != nil && c.shares != nil && c.shares(v):
		return v, nil
	case v.Buffer() != nil:
		c.bytes += value.BufferSize + int64(len(v.Buffer().Data))
		return value.NewBytes(v.Buffer().Data), nil
	case !v.IsCons() && !v.IsArray():
		return value.Nil, fmt.Errorf("expected numbers, symbols, byte arrays and lists of these, got %s", v.Brief())
	case depth == maxDepth:
		return value.Nil, fmt.Errorf("it nests more than %d deep", maxDepth)
	case v.IsArray():
		return c.copyArray(v.Elements(), depth+1)
	}
	var list value.Builder
	for ; v.IsCons(); v = v.Cdr() {
		item, err := c.copyPart(v.Car(), depth+1)
		if err != nil {
			return value.Nil, err
		}
		list.Add(item)
	}
	tail, err := c.copy(v, depth)
	return list.EndWith(tail), err
}

func (c *copier) copyArray(items []value.Value, depth int) (v value.Value, err error) {
	copies := make([]value.Value, min(len(items), maxParts+1))
	for i := 0; i < len(items) && err == nil; i++ {
		copies[i], err = c.copyPart(items[i], depth)
	}
	return value.NewArray(copies), err
}

func (c *copier) copyPart(v value.Value, depth int) (value.Value, error) {
	if c.parts++; c.parts > maxParts {
		return value.Nil, fmt.Errorf("it is cyclic, or has more than %d parts", maxParts)
	}
	c.bytes += value.ConsSize
	return c.copy(v, depth)
}
