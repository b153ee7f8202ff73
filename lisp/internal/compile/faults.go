package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// LispBM's faults of scope are simulated by calls of hidden built-ins, which warn when one strikes.
var (
	guardFailed    = value.Hide("#guard-failed")
	varInCaller    = value.Hide("#var-in-caller")
	callersSurplus = value.Hide("#callers-surplus")
	orSymbol       = value.Reserve("or")
)

// withFault returns a form that does what LispBM does for form.
func (r *resolver) withFault(form value.Value, role part, statement *code.Statement) value.Value {
	call := func(items ...value.Value) value.Value { return value.List(items...).Located(role.pos) }
	quoted := func(v value.Value) value.Value { return value.List(value.Quote, v) }
	switch {
	case role.losesLocals:
		return call(orSymbol, form, call(guardFailed))
	case form.HasHead(varSymbol) && statement != nil && statement != lost && statement.Progn == nil:
		r.unit.Declares = true
		return call(varInCaller, quoted(form.Nth(1)), form.Nth(2))
	case !value.Identical(form, r.rewritten) && r.lacksSurplus(form):
		r.rewritten = form
		args := call(value.Append, quoted(form.Cdr()), call(value.RestArgs))
		return call(ifSymbol, call(callersSurplus), call(value.Apply, form.Car(), args), form)
	}
	return form
}

// lacksSurplus reports whether form calls a macro that uses rest-args, and gives it no surplus arguments.
func (r *resolver) lacksSurplus(form value.Value) bool {
	if !form.IsCons() || !form.Car().IsVariable() || r.lookup(form.Car()) != nil {
		return false
	}
	macro := r.env.Global(form.Car().Symbol())
	return macro.HasHead(value.Macro) && len(syntax.Cells(form.Cdr())) == len(syntax.Cells(macro.Nth(1))) && mentions(macro.Nth(2), value.RestArgs.Is)
}

// losesLocals reports whether a failed guard, before the later clauses of a match of subject, loses variables that they use.
// That is so if subject is the call of a function that is written in Lisp.
func (r *resolver) losesLocals(subject, later value.Value) bool {
	first, _ := r.heldByCall(subject.Car())
	return subject.Car().IsVariable() && first == heldByClosure && mentions(later, func(v value.Value) bool { return r.lookup(v) != nil })
}

// mentions reports whether form has a wanted atom that is not quoted, near enough its top to be found quickly.
func mentions(form value.Value, wanted func(value.Value) bool) bool {
	const farthest = 1000
	for pending, n := []value.Value{form}, 0; n < len(pending) && n < farthest; n++ {
		if v := pending[n]; v.IsCons() && !v.HasHead(value.Quote) {
			pending = append(pending, v.Car(), v.Cdr())
		} else if wanted(v) {
			return true
		}
	}
	return false
}
