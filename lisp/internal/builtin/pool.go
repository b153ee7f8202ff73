package builtin

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A pool is LispBM's defragmentable memory. Nothing fragments here, so it is only a budget.
type pool struct {
	size, used int64
	buffers    []Value
}

func (*pool) String() string { return "DM" }

// Holds counts the buffers that only the pool remembers.
func (p *pool) Holds(func(Value)) int { return int(p.used) }

// Extent is part of sim.Pool.
func (p *pool) Extent() (bytes int, arrays []Value) { return int(p.size), p.buffers }

// footprint is what LispBM takes for n bytes: a header of three words, and whole words.
func footprint(n int64) int64 { return 12 + (n+3)&^3 }

func createPool(c vm.Call) Value {
	size := int64(c.Int(0))
	if size == 0 {
		c.Reject(0, "a size above zero")
	}
	c.ReserveItems(size, 1)
	return value.NewObject(&pool{size: (size + 3) &^ 3})
}

// AllocateIn returns n zero bytes from the pool that is argument i.
func AllocateIn(c vm.Call, i int, n int64) Value {
	p, ok := c.Args[i].Object().(*pool)
	if !ok {
		c.Reject(i, "a pool from dm-create")
	}
	if p.used+footprint(n) > p.size {
		census := c.Census()
		p.buffers = slices.DeleteFunc(p.buffers, func(b Value) bool { return b.Buffer() == nil || !census.Reached(b) })
		p.used = 0
		for _, b := range p.buffers {
			p.used += footprint(int64(len(b.AsBuffer().Data)))
		}
	}
	if p.used+footprint(n) > p.size {
		c.Fail(value.OutOfMemory, "%d bytes do not fit: the pool has %d of %d left", n, p.size-p.used, p.size)
	}
	b := c.NewBuffer(n)
	p.buffers, p.used = append(p.buffers, b), p.used+footprint(n)
	return b
}
