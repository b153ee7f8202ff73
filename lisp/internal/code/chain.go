package code

import "slices"

// A Chain lists something of each variable of one scope after another. A list shares its memory with the
// one before if its scope lies within that one's, so that n closures among n variables do not take n² of it.
type Chain[T comparable] struct {
	variables []*Scope // of the longest list that may still be extended
	items     []T
}

// Of returns first, which is always the same, and then an item for each variable of s, oldest first.
// It also returns how many items took new memory.
func (c *Chain[T]) Of(first []T, s *Scope, item func(*Scope) T) (items []T, made int) {
	var fresh []*Scope
	known := 0
	for v := range s.All() {
		if int(v.Depth) <= len(c.variables) && c.variables[v.Depth-1] == v {
			known = int(v.Depth)
			break
		}
		fresh = append(fresh, v)
	}
	if c.items == nil {
		c.items = slices.Clip(first)
	}
	if len(fresh) > 0 && known < len(c.variables) {
		c.variables, c.items = c.variables[:known], slices.Clip(c.items[:len(first)+known])
	}
	if len(fresh) > cap(c.items)-len(c.items) {
		made = len(c.items)
	}
	for _, v := range slices.Backward(fresh) {
		c.variables, c.items = append(c.variables, v), append(c.items, item(v))
	}
	return slices.Clip(c.items[:len(first)+known+len(fresh)]), made + len(fresh)
}
