package reader

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// The heads of what ,x and ,@x read as. They remain only outside a quasiquote.
var (
	Unquote = value.Hide("[comma]")
	Splice  = value.Hide("[commaat]")
)

// expand rewrites the template of a quasiquote into calls of quote, list and append.
// Inner quasiquotes were expanded when they were read.
func (r *Reader) expand(backquote *tokpar.Token, template value.Value) (value.Value, error) {
	r.Reserve(4 * value.ConsSize)
	switch {
	case !template.IsCons():
		return quote(template), nil
	case template.HasHead(Unquote):
		return template.Nth(1), nil
	case template.HasHead(Splice):
		return value.Nil, syntaxError(backquote, ",@ can only splice into a list")
	}
	var parts []value.Value
	for rest := template; !rest.IsNil(); rest = rest.Cdr() {
		var atoms value.Builder
		for ; isItem(rest) && !rest.Car().IsCons(); rest = rest.Cdr() {
			r.Reserve(value.ConsSize)
			atoms.Add(rest.Car())
		}
		if !atoms.List().IsNil() {
			parts = append(parts, quote(atoms.List()))
		}
		if rest.IsNil() {
			break
		} else if !isItem(rest) {
			tail, err := r.expand(backquote, rest)
			return r.join(append(parts, tail)), err
		} else if item := rest.Car(); item.HasHead(Splice) {
			parts = append(parts, item.Nth(1))
		} else if part, err := r.expand(backquote, item); err != nil {
			return value.Nil, err
		} else {
			parts = append(parts, value.List(value.ListSymbol, part))
		}
	}
	return r.join(parts), nil
}

// isItem reports whether rest starts with an item of a list, and is not its dotted tail.
func isItem(rest value.Value) bool {
	return rest.IsCons() && !rest.HasHead(Unquote) && !rest.HasHead(Splice)
}

func quote(v value.Value) value.Value {
	if v.IsNil() {
		return v
	}
	return value.List(value.Quote, v)
}

// join returns a form that appends the values of parts. As in LispBM, it leaves out those that are nil,
// makes one of quoted lists that are neighbours, and takes over the arguments of an append that is last.
func (r *Reader) join(parts []value.Value) value.Value {
	// Those that follow are in the list joined, which is the arguments of an append if there are several.
	joined := value.Nil
	for _, part := range slices.Backward(parts) {
		switch next := joined.Car(); {
		case part.IsNil():
		case isQuotedList(part) && isQuotedList(next):
			items, _ := value.Items(nil, part.Nth(1))
			r.Reserve(int64(len(items)) * value.ConsSize)
			joined = value.NewCons(quote(value.Prepend(items, next.Nth(1))), joined.Cdr())
		case joined.IsNil() && part.HasHead(value.Append) && part.Cdr().Cdr().IsCons():
			joined = part.Cdr()
		default:
			joined = value.NewCons(part, joined)
		}
	}
	if joined.Cdr().IsNil() {
		return joined.Car()
	}
	return value.NewCons(value.Append, joined)
}

func isQuotedList(form value.Value) bool { return form.HasHead(value.Quote) && form.Nth(1).IsCons() }
