package value

import (
	"iter"
	"math/bits"
)

// A Step is an event of Traverse.
type Step uint8

// The steps. Each comes with a value: the atom, or the list, array or table concerned.
// A table counts as an array of its keys and values.
const (
	Atom      Step = iota
	Open           // a list or an array starts
	NextItem       // an item of the list or array follows
	Dot            // the list's tail, which is not nil, follows
	Close          // the list or array ends
	CloseTail      // the list ends after its tail
	Cycle          // stands for data that contains itself
)

// Traverse yields the steps of writing v out from left to right.
// It takes any depth, and cuts a cycle short after a few rounds.
func Traverse(v Value) iter.Seq2[Step, Value] {
	return func(yield func(Step, Value) bool) {
		t := traversal{yield: yield}
		for ok := t.enter(v); ok && len(t.path) > 0; {
			ok = t.advance()
		}
	}
}

// HasParts reports whether v is a pair, an array or a table, which Traverse opens.
func (v Value) HasParts() bool { return v.IsPair() || v.IsArray() || v.IsTable() }

type traversal struct {
	yield func(Step, Value) bool
	path  []visit
}

// A visit is a list or array that is open.
type visit struct {
	whole, rest Value
	loop        LoopDetector // counts the items of an array too
	dotted      bool
}

func (t *traversal) enter(v Value) bool {
	if !v.HasParts() {
		return t.yield(Atom, v)
	}
	// Brent's method again, along the path: look back to the last power of two.
	if n := len(t.path); n > 0 && Identical(v, t.path[1<<(bits.Len(uint(n))-1)-1].whole) {
		return t.yield(Cycle, v)
	}
	t.path = append(t.path, visit{whole: v, rest: v})
	return t.yield(Open, v)
}

func (t *traversal) advance() bool {
	at := &t.path[len(t.path)-1]
	whole, closing := at.whole, Close
	if whole.Kind() == KindArray {
		if items := whole.Elements(); at.loop.Steps < len(items) {
			at.loop.Steps++
			return t.yield(NextItem, whole) && t.enter(items[at.loop.Steps-1])
		}
	} else if whole.IsTable() {
		// Its keys and values take turns.
		for entries := whole.AsTable().entries; at.loop.Steps < 2*len(entries); at.loop.Steps += 2 {
			if e := entries[at.loop.Steps/2]; !e.Key.IsUnbound() {
				part := [...]Value{e.Key, e.Value}[at.loop.Steps%2]
				at.loop.Steps++
				return t.yield(NextItem, whole) && t.enter(part)
			}
		}
	} else if cell := at.rest.Pair(); at.dotted {
		closing = CloseTail
	} else if cell != nil && !at.loop.Revisits(cell) {
		at.rest = cell.Cdr
		return t.yield(NextItem, whole) && t.enter(cell.Car)
	} else if at.dotted = !at.rest.IsNil(); cell != nil {
		return t.yield(Dot, whole) && t.yield(Cycle, whole)
	} else if at.dotted {
		return t.yield(Dot, whole) && t.enter(at.rest)
	}
	t.path = t.path[:len(t.path)-1]
	return t.yield(closing, whole)
}
