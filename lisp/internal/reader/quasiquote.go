package reader

import (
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
			return join(append(parts, tail)), err
		} else if item := rest.Car(); item.HasHead(Splice) {
			parts = append(parts, item.Nth(1))
		} else if part, err := r.expand(backquote, item); err != nil {
			return value.Nil, err
		} else {
			parts = append(parts, value.List(value.ListSymbol, part))
		}
	}
	return join(parts), nil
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

func join(parts []value.Value) value.Value {
	if len(parts) == 1 {
		return parts[0]
	}
	return value.NewCons(value.Append, value.List(parts...))
}
