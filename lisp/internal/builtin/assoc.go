package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func associations() Family {
	const intro = "An association list holds pairs `(key . value)`. Keys are compared with `eq`."
	return Family{"Association lists", intro, []Entry{
		{
			Form:    "(assoc list key)",
			Doc:     "The value of the first pair with that key, or nil. Of a table or a Go object, it gives what `get` does.",
			Example: "(assoc '((a . 1) (b . 2)) 'b) => 2",
			inline:  code.OpAssoc,
			traits:  pure | badIsEval,
			fn:      association,
		},
		{
			Form:    "(cossa list value)",
			Doc:     "The key of the first pair with that value, or nil.",
			Example: "(cossa '((a . 1) (b . 2)) 2) => b",
			traits:  pure | badIsEval,
			fn:      func(c vm.Call) Value { return findPair(c, c.Args[1], Value.Cdr).Car() },
		},
		{
			Form:    "(acons key [value] list)",
			Doc:     "Puts a pair in front. Without `value`, `key` is the whole pair.",
			Example: "(acons 'a 1 nil) => ((a . 1))",
			fn:      prependPair,
			traits:  pure | countIsType,
		},
		{
			Form: "(setassoc list key [value])",
			Doc: "Replaces the value of `key`, or puts a pair in front, and returns the list. " +
				"A read-only list keeps its values. Without `value`, `key` is the whole pair. On a table or a Go object, it is `put`.",
			Example: "(setassoc (list (cons 'a 1)) 'a 2) => ((a . 2))",
			fn:      setAssociation,
			inline:  code.OpSetAssoc,
			traits:  badIsEval | countIsType | edits,
		},
	}}
}

func isTableOrObject(v Value) bool { return v.IsTable() || vm.CollectionOf(v) != nil }

func association(c vm.Call) Value {
	if isTableOrObject(c.Args[0]) {
		v, _ := follow(c, 2)
		return v
	}
	return findPair(c, c.Args[1], Value.Car).Cdr()
}

// findPair returns the first pair in argument 0 whose part is wanted, or nil.
func findPair(c vm.Call, wanted Value, part func(Value) Value) Value {
	c.List(0)
	for rest := range pairs(c, 0) {
		if pair := rest.Car(); !pair.IsPair() {
			c.Reject(0, "a list of pairs")
		} else if equal(c, wanted, part(pair)) {
			return pair
		}
	}
	return value.Nil
}

func prependPair(c vm.Call) Value {
	c.Reserve(2 * value.ConsSize)
	if c.Has(2) {
		return value.NewCons(value.NewCons(c.Args[0], c.Args[1]), c.Args[2])
	}
	return value.NewCons(c.Args[0], c.Args[1])
}

func setAssociation(c vm.Call) Value {
	key, v := c.Args[1], c.Args[len(c.Args)-1]
	if !c.Has(2) {
		if !key.IsPair() {
			c.RejectAs(value.TypeError, 1, "a pair")
		}
		key, v = key.Car(), key.Cdr()
	}
	if isTableOrObject(c.Args[0]) {
		return put(vm.Call{Machine: c.Machine, Args: []Value{c.Args[0], key, v}})
	}
	if rest := linkWithKey(c, key); !rest.IsNil() {
		// The pair may be shared with another list, which keeps the old value.
		if c.Reserve(value.ConsSize); !rest.IsConst() {
			rest.Pair().Car = value.NewCons(key, v)
		}
		return c.Args[0]
	}
	c.Reserve(2 * value.ConsSize)
	return value.NewCons(value.NewCons(key, v), c.Args[0])
}

// linkWithKey returns the part of argument 0 that starts with a pair of key, or nil.
func linkWithKey(c vm.Call, key Value) Value {
	for rest := range pairs(c, 0) {
		if pair := rest.Car(); pair.IsPair() && equal(c, key, pair.Car()) {
			return rest
		}
	}
	return value.Nil
}
