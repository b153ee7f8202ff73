package compile

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A folder works out the value of a macro's body, if that follows from the arguments alone.
// It knows quote, if, cond, let, rest-args and the pure built-ins, and gives up on all else.
type folder struct {
	*resolver
	names, values []value.Value
	args, surplus []value.Value
	// quoted holds the lists that the body has quoted, which a script may have put there as data.
	quoted []value.Value
	budget int
}

// foldBudget is the most forms that are visited to expand one macro call.
const foldBudget = 5000

func (r *resolver) fold(body value.Value, params, args []value.Value) (value.Value, bool) {
	if r.Plain {
		return value.Nil, false
	}
	n := len(params)
	f := folder{resolver: r, names: slices.Clip(params), values: args[:n:n], args: args, surplus: args[n:], budget: foldBudget}
	form, ok := f.eval(body)
	return form, ok && f.reusable(form, false)
}

func (f *folder) eval(form value.Value) (value.Value, bool) {
	if f.budget--; f.budget < 0 {
		return value.Nil, false
	} else if form.IsVariable() {
		for i, name := range slices.Backward(f.names) {
			if name.Is(form) {
				return f.values[i], true
			}
		}
		return value.Nil, false
	} else if !form.IsCons() {
		return form, true
	}
	switch head := form.Car(); {
	case head.Is(value.Quote):
		if form.Nth(1).IsCons() {
			f.quoted = append(f.quoted, form.Nth(1))
		}
		return form.Nth(1), true
	case head.Is(ifSymbol):
		return f.choose(form.Nth(1), form.Nth(2), form.Nth(3))
	case head.Is(condSymbol):
		if clause := form.Nth(1); clause.Cdr().IsPair() && clause.Cdr().Cdr().IsNil() {
			return f.choose(clause.Car(), clause.Nth(1), value.NewCons(head, form.Cdr().Cdr()))
		}
		return value.Nil, form.Cdr().IsNil()
	case head.Is(letSymbol):
		return f.let(form.Nth(1), form.Nth(2))
	}
	return f.apply(form.Car(), form.Cdr())
}

func (f *folder) choose(test, yes, no value.Value) (value.Value, bool) {
	truth, ok := f.eval(test)
	if !ok {
		return value.Nil, false
	} else if truth.IsNil() {
		return f.eval(no)
	}
	return f.eval(yes)
}

func (f *folder) let(bindings, body value.Value) (value.Value, bool) {
	defer func(n int) { f.names, f.values = f.names[:n], f.values[:n] }(len(f.names))
	for ; bindings.IsPair(); bindings = bindings.Cdr() {
		name := bindings.Car().Car()
		v, ok := f.eval(bindings.Car().Nth(1))
		if !ok || !name.IsVariable() {
			return value.Nil, false
		}
		f.names, f.values = append(f.names, name), append(f.values, v)
	}
	return f.eval(body)
}

func (f *folder) apply(operator, operands value.Value) (value.Value, bool) {
	var args []value.Value
	for ; operands.IsPair(); operands = operands.Cdr() {
		arg, ok := f.eval(operands.Car())
		if !ok {
			return value.Nil, false
		}
		args = append(args, arg)
	}
	if operator.Is(value.RestArgs) {
		return f.restArgs(args)
	}
	native := f.env.Native(operator)
	if native == nil || operator.IsVariable() || !native.Pure || !native.Accepts(len(args)) {
		return value.Nil, false
	}
	depth, known := sight[native.Name]
	if !known {
		depth = foldBudget
	}
	if slices.ContainsFunc(args, func(arg value.Value) bool { return !f.isSettled(arg, depth) }) {
		return value.Nil, false
	}
	result, ok := f.env.Try(native, args)
	// Each expansion would get a string or an array of its own to change.
	return result, ok && (known || f.isSettled(result, depth))
}

// sight says how many levels of its arguments a built-in reads. These make nothing but pairs.
// Any other may read all levels, and make anything.
var sight = map[string]int{
	"list": 0, "cons": 0, "append": 0, "not": 0, "type-of": 0, "number?": 0, "list?": 0,
	"car": 1, "cdr": 1, "ix": 1, "length": 1, "reverse": 1, "take": 1, "drop": 1,
}

// isSettled reports whether so many levels of v are source, and hold no data that a script could change.
func (f *folder) isSettled(v value.Value, depth int) bool {
	if depth == 0 {
		return true
	}
	for ; v.IsCons(); v = v.Cdr() {
		isData := slices.ContainsFunc(f.quoted, func(quoted value.Value) bool { return value.Identical(quoted, v) })
		if f.budget--; f.budget < 0 || isData || !f.isSettled(v.Car(), depth-1) {
			return false
		}
	}
	return v.IsSymbol() || v.IsNumber()
}

func (f *folder) restArgs(args []value.Value) (value.Value, bool) {
	if len(args) == 0 {
		return value.List(f.surplus...), true
	} else if i := args[0]; len(args) > 1 || !i.IsInt() || i.AsInt() < 0 {
		return value.Nil, false
	} else if i.AsInt() < len(f.surplus) {
		return f.surplus[i.AsInt()], true
	}
	return value.Nil, true
}

// reusable reports whether form quotes no list that the expansion made.
// Such a list is new on each call, and the program may change it.
func (f *folder) reusable(form value.Value, quoted bool) bool {
	for ; form.IsCons() && form.Position() == 0; form = form.Cdr() {
		if slices.ContainsFunc(f.args, func(arg value.Value) bool { return value.Identical(arg, form) }) {
			break
		}
		if f.budget--; f.budget < 0 || quoted || !f.reusable(form.Car(), false) {
			return false
		}
		if form.HasHead(value.Quote) && !f.reusable(form.Nth(1), true) {
			return false
		}
	}
	return true
}
