package builtin

import (
	"iter"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func collections() Family {
	const intro = "A table finds a key in constant time, and keeps its keys in the order they were put in. Keys are compared " +
		"with `eq`, and a table keeps a read-only copy of a key that is a string or a list. The same words reach into a table, an " +
		"association list, an array and a Go object: each is a *collection*. The keys of an array, and of a list that does not " +
		"start with a pair, are its indexes from 0. " +
		"`loopforeach`, `map`, `filter` and the folds go over the values of a table or an object."
	return Family{"Tables and collections", intro, []Entry{
		{
			Form:    "(table key-and-value...)",
			Doc:     "Makes a table of keys that are each followed by a value.",
			Example: `(table 'a 1 "b" 2) => (table 'a 1 "b" 2)`,
			fn:      makeTable,
			traits:  contained | addition,
		},
		{
			Form:    "(table? x)",
			Doc:     "Tests for a table.",
			Example: "(table? (table)) => t",
			fn:      func(c vm.Call) Value { return value.Bool(c.Args[0].IsTable()) },
			traits:  contained | addition,
		},
		{
			Form:    "(get collection key more-keys...)",
			Doc:     "The value of `key`. More keys follow a path into that value. A missing key gives nil.",
			Example: "(get (table 'user '((age . 3))) 'user 'age) => 3",
			fn: func(c vm.Call) Value {
				v, _ := follow(c, len(c.Args))
				return v
			},
			inline: code.OpGet,
			quick:  quick{2, getQuickly},
			traits: addition | verbatim | pure,
		},
		{
			Form:    "(has? collection key more-keys...)",
			Doc:     "Tests whether `get` would find a value, even a nil.",
			Example: "(has? (table 'a nil) 'a) => t",
			fn: func(c vm.Call) Value {
				_, found := follow(c, len(c.Args))
				return value.Bool(found)
			},
			quick:  quick{2, hasQuickly},
			traits: addition | pure,
		},
		{
			Form: "(put collection key more-keys... value)",
			Doc: "Gives the last key of the path a value, and returns the collection. An association list grows at its end. " +
				"The empty list cannot change, so for that the result is a new list.",
			Example: "(put (table 'a 1) 'b 2) => (table 'a 1 'b 2)",
			fn:      put,
			quick:   quick{3, putQuickly},
			traits:  edits | addition,
		},
		{
			Form: "(delete collection key more-keys...)",
			Doc: "Removes the last key of the path, and returns the collection. " +
				"Keep the result for a list, which may have become empty.",
			Example: "(delete (table 'a 1 'b 2) 'a) => (table 'b 2)",
			fn:      deleteKey,
			traits:  edits | addition,
		},
		{
			Form:    "(count collection)",
			Doc:     "The number of keys.",
			Example: "(count (table 'a 1)) => 1",
			fn:      countKeys,
			traits:  addition | pure,
		},
		{
			Form:    "(keys collection)",
			Doc:     "A list of the keys.",
			Example: "(keys (table 'b 1 'a 2)) => (b a)",
			fn:      listOf(func(key, _ Value) Value { return key }, 1),
			traits:  makesList | contained | addition,
		},
		{
			Form:    "(values collection)",
			Doc:     "A list of the values.",
			Example: "(values (table 'b 1 'a 2)) => (1 2)",
			fn:      listOf(func(_, v Value) Value { return v }, 1),
			traits:  makesList | contained | addition,
		},
		{
			Form:    "(entries collection)",
			Doc:     "A new association list of the keys and values.",
			Example: "(entries [|a b|]) => ((0 . a) (1 . b))",
			fn:      listOf(value.NewCons, 2),
			traits:  makesList | contained | addition,
		},
		{
			Form:   "(#entries collection)",
			alias:  "loopentries",
			fn:     listOf(value.NewCons, 2),
			traits: contained | verbatim,
		},
		{
			Form:  "(#listed x)",
			alias: "the loop",
			fn: func(c vm.Call) Value {
				c.Args[0] = c.Listed(c.Args[0])
				return c.List(0)
			},
			traits: contained,
		},
		{
			Form:    "(loopentries key value collection body)",
			Doc:     "Runs `body` for each key and value that the collection had at the start. `(break value)` leaves the loop.",
			Example: "(def sum 0) (loopentries k v (table 1 10 2 20) (setq sum (+ sum (* k v)))) => 50",
			source: "(macro (key value collection body) " +
				block("break", "(list '#each-pair key (list '#entries collection) value body)") + ")",
			traits: addition,
		},
	}}
}

func makeTable(c vm.Call) Value {
	if len(c.Args)%2 != 0 {
		c.Fail(value.EvalError, "the key %s has no value", c.Args[len(c.Args)-1].Brief())
	}
	table := value.NewTable(len(c.Args)/2, c.Machine)
	for i := 0; i < len(c.Args); i += 2 {
		table.Put(c.Args[i], c.Args[i+1], c.Machine)
	}
	return table.Value()
}

// placeQuickly returns where an array, or a table, keeps the value of a key that takes no long search.
// It reports false for anything else.
func placeQuickly(from, key *Value) (place *Value, ok bool) {
	switch {
	case from.IsTable() && key.IsImmediate():
		return from.AsTable().PlaceOfImmediate(*key), true
	case from.IsTable() && key.IsBuffer() && len(key.AsBuffer().Data) <= value.PollInterval:
		return from.AsTable().PlaceOfText(key.AsBuffer().Data), true
	case from.IsArray() && key.IsInt():
		return from.Element(key.Index()), true
	}
	return nil, false
}

func getQuickly(_ value.Mode, result, from, key *Value) bool {
	place, ok := placeQuickly(from, key)
	if place != nil {
		result.Set(*place)
	} else if ok {
		result.Set(value.Nil)
	}
	return ok
}

func hasQuickly(_ value.Mode, result, from, key *Value) bool {
	place, ok := placeQuickly(from, key)
	if ok {
		*result = value.Bool(place != nil)
	}
	return ok
}

func putQuickly(_ value.Mode, v, into, key *Value) bool {
	place, _ := placeQuickly(into, key)
	if into.IsConst() {
		return false
	} else if place != nil {
		place.Set(*v)
	} else if !into.IsTable() || !key.IsImmediate() || !into.AsTable().AddQuickly(*key, *v) {
		return false
	}
	v.Set(*into)
	return true
}

// follow returns what the keys before argument end lead to, and false if one is missing.
func follow(c vm.Call, end int) (v Value, found bool) {
	v, found = c.Args[0], true
	for i := 1; i < end && found; {
		if v.Kind() == value.KindObject {
			v, i, found = collection(c, v, i).Get(c.Machine, c.Args[1:end], i-1)
		} else {
			v, found = lookUp(c, v, i)
		}
		i++
	}
	return v, found
}

// lookUp returns the value of the key that is argument i in from, which is no Go object.
func lookUp(c vm.Call, from Value, i int) (Value, bool) {
	var place *Value
	switch key := c.Args[i]; {
	case from.IsTable():
		place = from.AsTable().Place(key, c.Machine)
	case from.IsArray():
		place = from.Element(key.Index())
	case from.IsList():
		place, _ = placeInList(c, from, key)
	default:
		rejectAtPath(c, from, i, anyCollection)
	}
	if place == nil {
		return value.Nil, false
	}
	return *place, true
}

const anyCollection = "a table, a list, an array or an object"

// collection returns the object v, which the keys before argument i have led to.
func collection(c vm.Call, v Value, i int) vm.Collection {
	object := vm.CollectionOf(v)
	if object == nil {
		rejectAtPath(c, v, i, anyCollection)
	}
	return object
}

func rejectAtPath(c vm.Call, v Value, i int, expected string) {
	if i == 1 {
		c.Reject(0, expected)
	}
	c.Fail(value.TypeError, "at the path %s: expected %s, got %s", value.List(c.Args[1:i]...).Brief(), expected, v.Brief())
}

func isAssociationList(list Value) bool {
	return list.IsNil() || (list.Car().IsPair() && !list.IsIndexed())
}

// links yields what follows each number of items of a list, with the key of the item that comes next.
func links(c vm.Call, list Value) iter.Seq2[Value, Value] {
	return func(yield func(rest, key Value) bool) {
		keyed := isAssociationList(list)
		var loop value.LoopDetector
		for rest := list; rest.IsPair(); rest = rest.Cdr() {
			key := value.Int(loop.Steps)
			if loop.Revisits(rest.Pair()) {
				c.Fail(value.TypeError, "the list %s is cyclic", list.Brief())
			} else if loop.Steps%value.PollInterval == 0 {
				c.Poll()
			}
			if keyed && !rest.Car().IsPair() {
				c.Fail(value.TypeError, "the association list %s has an item that is no pair: %s", list.Brief(), rest.Car().Brief())
			} else if keyed {
				key = rest.Car().Car()
			}
			if !yield(rest, key) {
				return
			}
		}
	}
}

// placeInList returns where the value of key is kept, and the pair that holds it. If key is missing, it returns nil and the last pair.
func placeInList(c vm.Call, list, key Value) (place *Value, holder Value) {
	for rest, k := range links(c, list) {
		if holder = rest; !equal(c, key, k) {
			continue
		} else if isAssociationList(list) {
			return &rest.Car().Pair().Cdr, rest.Car()
		}
		return &rest.Pair().Car, rest
	}
	return nil, holder
}

// destination follows the keys before argument last, but stops at a Go object. It returns the collection, and the argument that is its key.
func destination(c vm.Call, last int) (target Value, i int) {
	target = c.Args[0]
	for i = 1; i < last && target.Kind() != value.KindObject; i++ {
		var found bool
		if target, found = lookUp(c, target, i); !found {
			c.Fail(value.EvalError, "there is nothing at the path %s", value.List(c.Args[1:last]...).Brief())
		}
	}
	return target, i
}

// edit has change work on target, which the path before argument i has led to, and returns argument 0.
// A list may need another in its place, which change returns.
func edit(c vm.Call, target Value, i int, change func() Value) Value {
	if target.IsConst() {
		rejectAtPath(c, target, i, "a collection that is not read-only")
	}
	if changed := change(); i == 1 {
		return changed
	} else if !value.Identical(changed, target) {
		parent, _ := destination(c, i-1)
		return edit(c, parent, i-1, func() Value { return store(c, parent, i-1, changed) })
	}
	return c.Args[0]
}

func put(c vm.Call) Value {
	last := len(c.Args) - 1
	target, i := destination(c, last-1)
	if target.IsTable() && !target.IsConst() {
		target.AsTable().Put(c.Args[i], c.Args[last], c.Machine)
		return c.Args[0]
	}
	if target.Kind() == value.KindObject {
		collection(c, target, i).Put(c.Machine, c.Args[1:last], i-1, c.Args[last])
		return c.Args[0]
	}
	return edit(c, target, i, func() Value { return store(c, target, i, c.Args[last]) })
}

// store gives the key that is argument i the value v in target, and returns target or the list that replaces it.
func store(c vm.Call, target Value, i int, v Value) Value {
	var place *Value
	var holder Value
	switch key := c.Args[i]; {
	case target.IsTable():
		target.AsTable().Put(key, v, c.Machine)
		return target
	case target.IsArray():
		place = target.Element(key.Index())
	case !target.IsList():
		rejectAtPath(c, target, i, anyCollection)
	default:
		if place, holder = placeInList(c, target, key); place == nil && isAssociationList(target) {
			c.Reserve(value.ConsSize)
			if v = c.NewList(value.NewCons(key, v)); target.IsNil() {
				return v
			}
			place = &holder.Pair().Cdr
		}
	}
	if holder.IsConst() {
		rejectAtPath(c, target, i, "a collection that is not read-only")
	} else if place == nil {
		c.Reject(i, "an index below the length (append makes a longer sequence)")
	}
	*place = v
	return target
}

func deleteKey(c vm.Call) Value {
	target, i := destination(c, len(c.Args)-1)
	if target.Kind() == value.KindObject {
		collection(c, target, i).Delete(c.Machine, c.Args[1:], i-1)
		return c.Args[0]
	}
	return edit(c, target, i, func() Value {
		switch key := c.Args[i]; {
		case target.IsTable():
			target.AsTable().Delete(key, c.Machine)
		case target.IsArray() || (target.IsList() && !isAssociationList(target)):
			rejectAtPath(c, target, i, "a collection whose keys are not indexes")
		case target.IsList():
			return without(c, target, key)
		default:
			rejectAtPath(c, target, i, anyCollection)
		}
		return target
	})
}

// without removes every pair of key from an association list, in place unless none is left.
func without(c vm.Call, list, key Value) Value {
	var kept value.Builder
	for rest, k := range links(c, list) {
		if !equal(c, key, k) {
			c.Reserve(value.ConsSize)
			kept.Add(rest.Car())
		}
	}
	if kept.List().IsNil() {
		return value.Nil
	}
	*list.Pair() = *kept.List().AsCons()
	return list
}

// entriesOf yields the keys and values of argument 0.
func entriesOf(c vm.Call) iter.Seq2[Value, Value] {
	list := c.Args[0]
	if !list.IsList() {
		entries := c.Entries(list)
		if entries == nil {
			collection(c, list, 1)
		}
		return entries
	}
	return func(yield func(key, v Value) bool) {
		for rest, key := range links(c, list) {
			v := rest.Car()
			if isAssociationList(list) {
				v = v.Cdr()
			}
			if !yield(key, v) {
				return
			}
		}
	}
}

func countKeys(c vm.Call) Value {
	switch v := c.Args[0]; {
	case v.IsTable():
		return value.Int(v.AsTable().Len())
	case v.IsList() || v.IsArray():
		return length(c)
	}
	return value.Int(collection(c, c.Args[0], 1).Len(c.Machine))
}

// listOf returns the built-in that makes a list of an item for each entry, which takes so many pairs in all.
func listOf(item func(key, v Value) Value, pairs int64) func(vm.Call) Value {
	return func(c vm.Call) Value {
		if c.Args[0].IsTable() { // whose iterator is compiled in line, and allocates nothing
			var list value.Builder
			for e := range c.Args[0].AsTable().All() {
				c.Reserve(pairs * value.ConsSize)
				list.Add(item(e.Key, e.Value))
			}
			return list.List()
		}
		var list value.Builder
		for key, v := range entriesOf(c) {
			c.Reserve(pairs * value.ConsSize)
			list.Add(item(key, v))
		}
		return list.List()
	}
}
