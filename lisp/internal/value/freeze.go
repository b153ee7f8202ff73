package value

// Freeze returns a read-only copy of v that keeps its sharing and its cycles. Closures keep their variables.
func Freeze(v Value, b Budget) Value {
	if !v.isFreezable() {
		return v
	} else if v.IsBuffer() {
		return shallowCopy(v, b, nil).Const()
	}
	copies, result := make(map[uintptr]Value), new(Value)
	*result = v
	pending := []*Value{result}
	later := func(part *Value) {
		if part.isFreezable() {
			pending = append(pending, part)
		}
	}
	for len(pending) > 0 {
		slot := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		frozen, known := copies[slot.address()]
		if !known {
			frozen = shallowCopy(*slot, b, later)
			copies[slot.address()] = frozen
		}
		*slot = frozen.Const()
	}
	return *result
}

func (v Value) isFreezable() bool {
	return v.Kind() >= KindCons && v.Kind() <= KindTable && !v.IsConst()
}

// shallowCopy copies a cons, buffer, array or table, and shows visit each value in the copy. Anything else it returns as it is.
func shallowCopy(v Value, b Budget, visit func(*Value)) Value {
	switch {
	case v.IsCons():
		b.Reserve(ConsSize)
		cell := *v.AsCons()
		visit(&cell.Cdr)
		visit(&cell.Car)
		return refer(&cell, v.bits)
	case v.Buffer() != nil:
		data := v.AsBuffer().Data
		if b.Reserve(BufferSize + int64(len(data))); len(data) <= Large {
			return refer(NewBytes(data).AsBuffer(), v.bits)
		}
		return refer(&Buffer{Clone(data, b.Poll)}, v.bits)
	case v.IsArray():
		b.Reserve(int64(len(v.Elements())) * int64(Size))
		items := Clone(v.Elements(), b.Poll)
		for i := range items {
			visit(&items[i])
		}
		return Value{NewArray(items).ptr, v.bits}
	case v.IsTable():
		table := v.AsTable().clone(b)
		for e := range table.All() {
			visit(&e.Key)
			visit(&e.Value)
		}
		return refer(table, v.bits)
	}
	return v
}
