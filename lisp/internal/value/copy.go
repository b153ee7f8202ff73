package value

// An Identity stands for a cons, closure, buffer, array or table, for as long as that is alive.
type Identity uintptr

// A Copier makes deep copies that keep their sharing and their cycles, also from one Copy to the next.
type Copier struct {
	Budget Budget
	// Closure finishes a copy of a closure, whose variables are copied already. It may call Visit for more places.
	// If it is nil, copies are read-only, and share closures and whatever is read-only already.
	Closure func(*Copier, *Closure)
	// Other, if set, hears of each object and escape, which the copy shares.
	Other func(Value)

	// Repeated, if set, has all that may be met more than once. Nothing else need be remembered.
	Repeated *Census

	// Copies holds what has been made so far, by its original.
	Copies  map[Identity]Value
	pending []*Value
}

// IsCopied reports whether a script could change v or a part of it. A copy shares any other value.
func (v Value) IsCopied() bool {
	return v.Kind() >= KindCons && v.Kind() <= KindTable && !(v.IsBuffer() && v.IsConst())
}

// Freeze returns a read-only copy of v. Closures keep their variables.
func Freeze(v Value, b Budget) Value {
	if !v.IsCopied() || v.IsConst() {
		return v
	} else if v.IsBuffer() {
		return copyBuffer(v, b).Const()
	}
	return (&Copier{Budget: b}).Copy(v)
}

// Copy returns a copy of v.
func (c *Copier) Copy(v Value) Value {
	if v.Kind() < KindCons {
		return v
	}
	v = c.shallow(v)
	for len(c.pending) > 0 {
		place := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		*place = c.shallow(*place)
	}
	return v
}

// Visit has the value in place replaced with a copy, before Copy returns.
func (c *Copier) Visit(place *Value) {
	if place.Kind() >= KindCons {
		c.pending = append(c.pending, place)
	}
}

// shallow returns the copy of v, whose parts may have yet to be copied.
func (c *Copier) shallow(v Value) Value {
	readOnly := c.Closure == nil
	if !v.IsCopied() || (readOnly && v.IsConst()) {
		if c.Other != nil && v.Kind() >= KindObject {
			c.Other(v)
		}
		return v
	}
	var made Value
	if known := false; c.Repeated != nil && !c.Repeated.Reached(v) {
		made = c.make(v)
	} else if made, known = c.Copies[Identity(v.address())]; !known {
		if made = c.make(v); c.Copies == nil {
			c.Copies = make(map[Identity]Value)
		}
		c.Copies[Identity(v.address())] = made
	}
	if v.ptr = made.ptr; readOnly {
		return v.Const()
	}
	return v
}

func (c *Copier) make(v Value) Value {
	switch b := c.Budget; {
	case v.IsCons():
		b.Reserve(ConsSize)
		cell := *v.AsCons()
		c.Visit(&cell.Cdr)
		c.Visit(&cell.Car)
		return cell.Value()
	case v.IsBuffer():
		return copyBuffer(v, b)
	case v.IsArray():
		b.Reserve(int64(len(v.Elements())) * int64(Size))
		items := Clone(v.Elements(), b.Poll)
		for i := range items {
			c.Visit(&items[i])
		}
		return NewArray(items)
	case v.IsTable():
		table := v.AsTable().clone(b)
		for e := range table.All() {
			c.Visit(&e.Key)
			c.Visit(&e.Value)
		}
		return table.Value()
	case c.Closure != nil:
		return c.closure(v.AsClosure()).Value()
	}
	return v
}

func (c *Copier) closure(original *Closure) *Closure {
	c.Budget.Reserve(original.Bytes())
	made := NewClosure(original.Lambda, len(original.Cells))
	cell := func(original *Cons) *Cons {
		if original == nil {
			return nil
		}
		return c.shallow(original.Value()).AsCons()
	}
	for i, variable := range original.Cells {
		made.Cells[i] = cell(variable)
	}
	made.Rest, made.List, made.Exposed = cell(original.Rest), cell(original.List), original.Exposed
	c.Closure(c, made)
	return made
}

func copyBuffer(v Value, b Budget) (made Value) {
	data := v.AsBuffer().Data
	switch b.Reserve(BufferSize + int64(len(data))); {
	case v.AsBuffer().Freed():
		return v
	case len(data) > Large:
		made = BufferOf(Clone(data, b.Poll))
	default:
		made = NewBytes(data)
	}
	made.bits |= v.bits & zerosFlag
	return made
}
