package builtin

import (
	"iter"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func lists() Family {
	const intro = "A function that needs the whole of a list refuses a cyclic one."
	return Family{"Lists", intro, []Entry{
		{
			Form:    "(cons x y)",
			Doc:     "Makes a pair.",
			Example: "(cons 1 2) => (1 . 2)",
			inline:  code.OpCons,
			traits:  pure,
			fn:      func(c vm.Call) Value { return c.Prepend(c.Args[:1], c.Args[1]) },
		},
		{
			Form:    "(car list)",
			Doc:     "The first part of a pair; nil for nil. Also `first`.",
			Example: "(car '(1 2)) => 1",
			inline:  code.OpCar,
			traits:  pure,
			fn:      func(c vm.Call) Value { return c.List(0).Car() },
		},
		{
			Form:    "(cdr list)",
			Doc:     "The second part of a pair; nil for nil. Also `rest`.",
			Example: "(cdr '(1 2)) => (2)",
			inline:  code.OpCdr,
			traits:  pure,
			fn:      func(c vm.Call) Value { return c.List(0).Cdr() },
		},
		{
			Form:    "(second list)",
			Doc:     "The second item.",
			Example: "(second '(1 2 3)) => 2",
			source:  "(lambda (items) (car (cdr items)))",
		},
		{
			Form:    "(third list)",
			Doc:     "The third item.",
			Example: "(third '(1 2 3)) => 3",
			source:  "(lambda (items) (car (cdr (cdr items))))",
		},
		{
			Form:    "(list x...)",
			Doc:     "Makes a list.",
			Example: "(list 1 'a) => (1 a)",
			traits:  makesList | pure,
			fn:      func(c vm.Call) Value { return c.NewList(c.Args...) },
		},
		{
			Form:    "(length x)",
			Doc:     "Counts the items of a list, an array, a table or a Go object, or the bytes of a byte array.",
			Example: "(length '(1 2 3)) => 3",
			fn:      length,
			inline:  code.OpLength,
			traits:  pure,
		},
		{
			Form:    "(range [start] end)",
			Doc:     "The integers from `start`, or 0, up to but not including `end`; backwards if `start` is the greater.",
			Example: "(list (range 3) (range 5 2)) => ((0 1 2) (4 3 2))",
			fn:      integers,
			traits:  makesList | pure | badIsEval,
		},
		{
			Form:   "(#range-counter [start] end)",
			alias:  "range",
			fn:     counter,
			traits: contained | badIsEval,
		},
		{
			Form:    "(iota n)",
			Doc:     "The same as `(range n)`.",
			Example: "(iota 3) => (0 1 2)",
			source:  "(lambda (n) (range n))",
		},
		{
			Form:    "(append list...)",
			Doc:     "Joins lists. The last is shared, not copied.",
			Example: "(append '(1) '(2 3)) => (1 2 3)",
			fn:      appendLists,
			traits:  keepsItems | pure,
		},
		{
			Form:    "(reverse list)",
			Doc:     "A reversed copy.",
			Example: "(reverse '(1 2 3)) => (3 2 1)",
			fn:      reverse,
			traits:  keepsItems | pure | badIsEval,
		},
		{
			Form:    "(rotate list n)",
			Doc:     "A copy with the last `n` items first; a negative `n` turns the other way.",
			Example: "(rotate '(1 2 3) 1) => (3 1 2)",
			fn:      rotate,
			traits:  keepsItems | pure | badIsEval,
		},
		{
			Form:    "(take list n)",
			Doc:     "A copy of the first `n` items.",
			Example: "(take '(1 2 3) 2) => (1 2)",
			fn:      take,
			traits:  keepsItems | pure | countIsType,
		},
		{
			Form:    "(drop list n)",
			Doc:     "What follows the first `n` items.",
			Example: "(drop '(1 2 3) 2) => (3)",
			fn:      drop,
			traits:  keepsItems | pure | countIsType,
		},
		{
			Form:    "(member x list)",
			Doc:     "The list if it holds `x`, else nil.",
			Example: "(member 2 '(1 2)) => (1 2)",
			fn:      member,
			traits:  pure | countIsType,
		},
		{
			Form:    "(ix sequence i)",
			Doc:     "Item `i` of a list, an array or a Go slice, or nil. A negative `i` counts from the end.",
			Example: "(ix '(a b c) -1) => c",
			fn:      item,
			inline:  code.OpIx,
			traits:  pure | badIsEval,
		},
		{
			Form:    "(setix sequence i x)",
			Doc:     "Replaces item `i`, and returns the list or array.",
			Example: "(setix (list 1 2) 0 'a) => (a 2)",
			fn:      setItem,
			inline:  code.OpSetIx,
			traits:  countIsType | edits,
		},
		{
			Form:    "(setcar pair x)",
			Doc:     "Replaces the first part. Returns nil if `pair` is none, or is read-only.",
			Example: "(def p (cons 1 2)) (setcar p 0) p => (0 . 2)",
			fn:      setPart(func(cell *value.Cons, v Value) { cell.Car = v }),
			traits:  edits,
		},
		{
			Form:    "(setcdr pair x)",
			Doc:     "Replaces the second part, as `setcar` does the first.",
			Example: "(def p (cons 1 2)) (setcdr p nil) p => (1)",
			fn:      setPart(func(cell *value.Cons, v Value) { cell.Cdr = v }),
			inline:  code.OpSetCdr,
			traits:  edits,
		},
		{
			Form:    "(set-insert list x)",
			Doc:     "Adds `x` to the end of a copy, unless the list holds it.",
			Example: "(set-insert '(1 2) 3) => (1 2 3)",
			fn:      setInsert,
			traits:  pure | countIsType,
		},
		{
			Form:    "(set-union a b)",
			Doc:     "`b`, and then the items that only `a` holds.",
			Example: "(set-union '(1 2) '(2 3)) => (2 3 1)",
			fn:      setUnion,
			traits:  keepsItems | pure | countIsType,
		},
	}}
}

// pairs yields the pairs that make up argument i, and ignores a dotted tail.
func pairs(c vm.Call, i int) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		var loop value.LoopDetector
		for list := c.Args[i]; list.IsPair() && yield(list); list = list.Cdr() {
			if loop.Revisits(list.Pair()) {
				c.Reject(i, "a list that is not cyclic")
			} else if loop.Steps%value.PollInterval == 0 {
				c.Poll()
			}
		}
	}
}

// items returns the items of the list that is argument i.
func items(c vm.Call, i int) []Value {
	c.List(i)
	all := value.Make[Value](count(c, i), c.Poll)[:0]
	for pair := range pairs(c, i) {
		all = append(all, pair.Car())
	}
	return all
}

func count(c vm.Call, i int) (n int) {
	for range pairs(c, i) {
		n++
	}
	return n
}

func length(c vm.Call) Value {
	if v := c.Args[0]; v.Kind() == value.KindArray {
		return value.Int(len(v.Elements()))
	} else if b := v.Buffer(); b != nil {
		return value.Int(len(b.Data))
	} else if isTableOrObject(v) {
		return countKeys(c)
	} else if !v.IsList() {
		c.Reject(0, "a list or an array")
	}
	return value.Int(count(c, 0))
}

// counter is integers for a loop, which needs no list.
func counter(c vm.Call) Value {
	start, end := value.Int(0), c.Args[len(c.Args)-1]
	if c.Has(1) {
		start = c.Args[0]
	}
	if !start.IsSmall() || !end.IsSmall() || start.Rank() > end.Rank() {
		return integers(c)
	}
	return value.Counter(start.AsInt(), end.AsInt())
}

// whole is Call.Int, but of 64 bits if numbers are wide.
func whole(c vm.Call, i int) int64 {
	if c.Mode == value.Wide {
		return convert(c, value.KindI, c.Number(i)).Int64()
	}
	return int64(c.Int(i))
}

func integers(c vm.Call) Value {
	const beyondAnyMemory = 1 << 56
	start, end := int64(0), whole(c, len(c.Args)-1)
	if c.Has(1) {
		start = whole(c, 0)
	}
	// The list is built from its end.
	last, step, n := end-1, int64(-1), uint64(end-start)
	if end < start {
		last, step, n = end, 1, -n
	}
	c.Reserve(int64(min(n, beyondAnyMemory)) * value.ConsSize)
	list := value.Nil
	for ; n > 0; n, last = n-1, last+step {
		if list = value.NewCons(c.Mode.Int(last), list); n%value.PollInterval == 0 {
			c.Poll()
		}
	}
	return list
}

// copyTo adds the first n items of argument i to b.
func copyTo(b *value.Builder, c vm.Call, i, n int) {
	for pair := range pairs(c, i) {
		if n--; n < 0 {
			break
		}
		c.Reserve(value.ConsSize)
		b.Add(pair.Car())
	}
}

func appendLists(c vm.Call) Value {
	if len(c.Args) == 0 {
		return value.Nil
	}
	var b value.Builder
	for i := range len(c.Args) - 1 {
		c.List(i)
		copyTo(&b, c, i, code.Many)
	}
	last := len(c.Args) - 1
	if last == 0 || c.IsSequence(c.Args[last]) {
		c.List(last)
	}
	return b.EndWith(c.Args[last])
}

func reverse(c vm.Call) (reversed Value) {
	c.List(0)
	for pair := range pairs(c, 0) {
		c.Reserve(value.ConsSize)
		reversed = value.NewCons(pair.Car(), reversed)
	}
	return reversed
}

func rotate(c vm.Call) Value {
	all, n := items(c, 0), whole(c, 1)
	if len(all) == 0 {
		return value.Nil
	}
	cut := (len(all) - int(n%int64(len(all)))) % len(all)
	return c.Prepend(all[cut:], c.NewList(all[:cut]...))
}

// amount returns argument i as a number of items. A negative one means all.
func amount(c vm.Call, i int) int {
	if n := c.Int(i); n >= 0 {
		return n
	}
	return code.Many
}

func take(c vm.Call) Value {
	c.List(0)
	var b value.Builder
	copyTo(&b, c, 0, amount(c, 1))
	return b.List()
}

// skip returns what follows n items of argument i, even of a cyclic list.
func skip(c vm.Call, i, n int) Value {
	var loop value.LoopDetector
	list := c.Args[i]
	for ; n > 0 && list.IsPair(); n-- {
		if loop.Revisits(list.Pair()) {
			if n %= loop.Period(); n == 0 {
				break
			}
		}
		if list = list.Cdr(); n%value.PollInterval == 0 {
			c.Poll()
		}
	}
	return list
}

func drop(c vm.Call) Value {
	c.List(0)
	return skip(c, 0, amount(c, 1))
}

func holds(c vm.Call, i int, wanted Value) bool {
	for pair := range pairs(c, i) {
		if equal(c, wanted, pair.Car()) {
			return true
		}
	}
	return false
}

func member(c vm.Call) Value {
	if list := c.List(1); holds(c, 1, c.Args[0]) {
		return list
	}
	return value.Nil
}

// slot returns the place of item n of argument 0 and the array or pair that holds it, or nil.
func slot(c vm.Call, n int) (place *Value, holder Value) {
	if array := c.Args[0]; array.Kind() == value.KindArray {
		if n < 0 {
			n += len(array.Elements())
		}
		if n < 0 || n >= len(array.Elements()) {
			return nil, array
		}
		return &array.Elements()[n], array
	} else if n < 0 {
		n += count(c, 0)
	}
	if holder = skip(c, 0, n); n < 0 || !holder.IsPair() {
		return nil, holder
	}
	return &holder.Pair().Car, holder
}

// pathInSlice returns argument 0 if it is a Go slice, with the path to the item that argument 1 stands for.
func pathInSlice(c vm.Call) (slice vm.Collection, path []Value) {
	if !isTableOrObject(c.Args[0]) {
		return nil, nil
	} else if slice = vm.CollectionOf(c.Args[0]); slice == nil || !slice.IsSequence() {
		c.Reject(0, "a list or an array")
	}
	i := c.Int(1)
	if i < 0 {
		i += slice.Len(c.Machine)
	}
	return slice, []Value{c.Mode.Fit(int64(i))}
}

func item(c vm.Call) Value {
	if slice, path := pathInSlice(c); slice != nil {
		v, _, _ := slice.Get(c.Machine, path, 0)
		return v
	} else if place, _ := slot(c, c.Int(1)); place != nil {
		return *place
	}
	return value.Nil
}

func setItem(c vm.Call) Value {
	sequence := c.Args[0]
	if slice, path := pathInSlice(c); slice != nil {
		slice.Put(c.Machine, path, 0, c.Args[2])
		return sequence
	} else if !sequence.IsPair() && sequence.Kind() != value.KindArray {
		c.Reject(0, "a list or an array")
	}
	place, holder := slot(c, c.Int(1))
	switch {
	case sequence.IsConst() || holder.IsConst():
		c.Reject(0, "a list or an array that is not read-only")
	case place != nil:
		*place = c.Args[2]
		return sequence
	case sequence.Kind() == value.KindArray:
		c.Reject(1, "an index within the array")
	}
	return value.Nil
}

func setPart(set func(*value.Cons, Value)) func(vm.Call) Value {
	return func(c vm.Call) Value {
		if !c.Args[0].IsPair() || c.Args[0].IsConst() {
			return value.Nil
		}
		set(c.Args[0].Pair(), c.Args[1])
		return value.T
	}
}

func setInsert(c vm.Call) Value {
	if list := c.List(0); holds(c, 0, c.Args[1]) {
		return list
	}
	return c.NewList(append(items(c, 0), c.Args[1])...)
}

func setUnion(c vm.Call) Value {
	union := items(c, 1)
	for _, candidate := range items(c, 0) {
		c.Poll()
		if !slices.ContainsFunc(union, func(v Value) bool { return equal(c, candidate, v) }) {
			union = append(union, candidate)
		}
	}
	return c.NewList(union...)
}

// givingSequence returns fn, whose result is a list, so that in the Wide mode an empty one is not taken for a null.
// If it holds the items of its arguments, it is indexed as they are.
func givingSequence(fn func(vm.Call) Value, keepsItems bool) func(vm.Call) Value {
	return func(c vm.Call) Value {
		if c.Mode != value.Wide {
			return fn(c)
		}
		isIndexed := keepsItems && slices.ContainsFunc(c.Args, func(arg Value) bool { return arg.IsIndexed() || c.IsSequence(arg) })
		list := fn(c)
		if list == value.Nil {
			return value.Empty
		} else if isIndexed {
			return list.Indexed()
		}
		return list
	}
}
