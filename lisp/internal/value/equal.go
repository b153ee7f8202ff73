package value

import "bytes"

// A Poll is called now and then during long work. It stops the work by panicking.
type Poll func()

// PollInterval is how many steps of a walk pass between polls.
const PollInterval = 1 << 12

// Equal reports whether x and y have the same type, structure and content.
// It ends on cyclic data and takes any depth.
func Equal(x, y Value, poll Poll) bool {
	if x.IsImmediate() {
		return x.Is(y)
	}
	return equalStructure(x, y, poll, 0)
}

// A keySearch is the Budget of a search for a key of one table in another, inside depth such searches.
type keySearch struct {
	poll  Poll
	depth int
}

func (s keySearch) Poll()       { s.poll() }
func (keySearch) Reserve(int64) {}

// maxKeyDepth is how deeply tables that are keys may nest and still be found equal. Each level takes Go stack.
const maxKeyDepth = 100

func equalKeys(x, y Value, b Budget) bool {
	outer, _ := b.(keySearch)
	return outer.depth < maxKeyDepth && equalStructure(x, y, b.Poll, outer.depth)
}

func equalStructure(x, y Value, poll Poll, keyDepth int) bool {
	// Past this many steps the data may be cyclic. Some of the pairs under comparison
	// are then remembered, and taken to be equal when they are met again.
	const suspicious, rememberEvery = 1 << 18, 16
	type couple struct{ x, y Value }
	var met map[[2]uintptr]bool
	pending := make([]couple, 0, 8)
	for steps, fresh := 1, 0; ; steps++ {
		if steps%PollInterval == 0 {
			poll()
		}
		pairs, arrays := x.IsPair() && y.IsPair(), x.Kind() == KindArray && y.Kind() == KindArray
		tables := x.IsTable() && y.IsTable()
		known := (pairs || arrays || tables) && Identical(x, y)
		if (pairs || arrays || tables) && !known && steps > suspicious {
			if met == nil {
				met = make(map[[2]uintptr]bool)
			}
			key := [2]uintptr{x.address(), y.address()}
			if known = met[key]; !known {
				if fresh++; !pairs || fresh%rememberEvery == 0 {
					met[key] = true
				}
			}
		}
		switch {
		case known:
		case pairs:
			a, b := x.Pair(), y.Pair()
			if !a.Car.IsImmediate() {
				pending = append(pending, couple{a.Cdr, b.Cdr})
				x, y = a.Car, b.Car
			} else if x, y = a.Cdr, b.Cdr; !a.Car.Is(b.Car) {
				return false
			}
			continue
		case arrays:
			a, b := x.Elements(), y.Elements()
			if len(a) != len(b) {
				return false
			}
			for i := range a {
				if !a[i].IsImmediate() {
					pending = append(pending, couple{a[i], b[i]})
				} else if !a[i].Is(b[i]) {
					return false
				}
			}
		case tables:
			if x.AsTable().Len() != y.AsTable().Len() {
				return false
			}
			for e := range x.AsTable().All() {
				other := y.AsTable().Place(e.Key, keySearch{poll, keyDepth + 1})
				if other == nil || (e.Value.IsImmediate() && !e.Value.Is(*other)) {
					return false
				} else if !e.Value.IsImmediate() {
					pending = append(pending, couple{e.Value, *other})
				}
				if steps++; steps%PollInterval == 0 {
					poll()
				}
			}
		case !equalAtoms(x, y, poll):
			return false
		}
		if len(pending) == 0 {
			return true
		}
		next := pending[len(pending)-1]
		x, y, pending = next.x, next.y, pending[:len(pending)-1]
	}
}

func equalAtoms(x, y Value, poll Poll) bool {
	switch k := x.Kind(); {
	case k != y.Kind():
		return false
	case k == KindF32 || k == KindF64:
		return x.Float64() == y.Float64()
	case k == KindObject:
		return subjectOf(x) == subjectOf(y)
	case k == KindBuffer:
		if len(x.AsBuffer().Data) > PollInterval {
			poll()
		}
		return bytes.Equal(x.AsBuffer().Data, y.AsBuffer().Data)
	}
	return x == y
}
