package value

import "math/bits"

// A Cons is a pair. One whose Car is a variable's name also serves as that variable's cell.
type Cons struct{ Car, Cdr Value }

// ConsSize is the size of a Cons in bytes.
const ConsSize = 2 * int64(Size)

// Value returns c as a Lisp value.
func (c *Cons) Value() Value { return refer(c, uint64(KindCons)) }

// NewCons returns a new pair.
func NewCons(car, cdr Value) Value { return (&Cons{car, cdr}).Value() }

// List returns a new list of items.
func List(items ...Value) Value { return Prepend(items, Nil) }

// Prepend returns a list of items that goes on with tail.
func Prepend(items []Value, tail Value) Value {
	for i := len(items) - 1; i >= 0; i-- {
		tail = NewCons(items[i], tail)
	}
	return tail
}

// Pair returns the first cell of a cons or of a closure's list, and nil for any other value.
func (v Value) Pair() *Cons {
	if v.IsCons() {
		return v.AsCons()
	}
	return v.closurePair()
}

// IsPair reports whether Pair would return a cell.
func (v Value) IsPair() bool { return v.IsCons() || v.IsClosure() }

// IsList reports whether v is a pair or nil.
func (v Value) IsList() bool { return v.IsNil() || v.IsPair() }

//go:noinline
func (v Value) otherParts() Cons {
	if c := v.closurePair(); c != nil {
		return *c
	}
	return Cons{}
}

// Nth returns item n of a list, or nil if it is too short.
func (v Value) Nth(n int) Value {
	for range n {
		v = v.Cdr()
	}
	return v.Car()
}

// HasHead reports whether v is a plain list that starts with the symbol head.
func (v Value) HasHead(head Value) bool { return v.IsCons() && v.AsCons().Car.Is(head) }

// A Builder makes a list from front to back.
type Builder struct {
	list Value
	last *Cons
}

// Add appends item.
func (b *Builder) Add(item Value) {
	cell := &Cons{Car: item}
	b.EndWith(cell.Value())
	b.last = cell
}

// EndWith puts tail after the items so far, and returns the list.
func (b *Builder) EndWith(tail Value) Value {
	if b.last == nil {
		b.list = tail
	} else {
		b.last.Cdr = tail
	}
	return b.list
}

// List returns the items so far.
func (b *Builder) List() Value { return b.list }

// A LoopDetector notices when a walk along a list comes round again (Brent's method).
type LoopDetector struct {
	mark  *Cons
	Steps int
}

// Revisits counts a step to cell, and reports whether the walk is known to be in a loop.
func (d *LoopDetector) Revisits(cell *Cons) bool {
	if cell == d.mark {
		return true
	}
	if d.Steps++; d.Steps&(d.Steps-1) == 0 {
		d.mark = cell
	}
	return false
}

// Period returns the length of the loop that Revisits has just found.
func (d *LoopDetector) Period() int { return d.Steps + 1 - 1<<(bits.Len(uint(d.Steps))-1) }

// Items appends the items of list to dst, ignoring a dotted tail. It fails on a cyclic list.
func Items(dst []Value, list Value) ([]Value, bool) {
	var loop LoopDetector
	for c := list.Pair(); c != nil; c = c.Cdr.Pair() {
		if loop.Revisits(c) {
			return nil, false
		}
		dst = append(dst, c.Car)
	}
	return dst, true
}
