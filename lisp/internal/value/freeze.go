package value

// Freeze returns a read-only copy of v that keeps its sharing and its cycles.
// It tells reserve of the memory that it takes. Closures keep their variables.
func Freeze(v Value, reserve func(bytes int64), poll Poll) Value {
	copies := make(map[uintptr]Value)
	for pending := []*Value{&v}; len(pending) > 0; {
		slot := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		original := *slot
		if k := original.Kind(); k < KindCons || k > KindArray || original.IsConst() {
			continue
		}
		frozen, known := copies[original.address()]
		switch {
		case known:
		case original.IsCons():
			reserve(ConsSize)
			cell := *original.AsCons()
			frozen = cell.Value().Located(original.Position())
			pending = append(pending, &cell.Cdr, &cell.Car)
		case original.Buffer() != nil:
			reserve(BufferSize + int64(len(original.AsBuffer().Data)))
			frozen = BufferOf(Clone(original.AsBuffer().Data, poll))
		case original.Kind() == KindArray:
			reserve(int64(len(original.Elements())) * int64(Size))
			items := Clone(original.Elements(), poll)
			frozen = NewArray(items)
			for i := range items {
				pending = append(pending, &items[i])
			}
		default:
			frozen = original
		}
		copies[original.address()], *slot = frozen, frozen.Const()
	}
	return v
}
