package scope

import "github.com/lbm-go/lbm/lisp/internal/value"

var eqSymbol = value.Reserve("eq")

// assume notes that what is walked next is reached only if test holds, or only if it fails.
func (w *walker) assume(test value.Value, holds bool) {
	w.condition = &Condition{test, holds, w.scope, w.condition}
}

func (w *walker) restore(condition *Condition) { w.condition = condition }

func (w *walker) ifForm(args *cursor) {
	outer, test := w.condition, args.next()
	w.form(test)
	for _, holds := range []bool{true, false} {
		w.assume(test.Value, holds)
		w.form(args.next())
		w.restore(outer)
	}
	w.end("if", args)
}

// junction walks an and, which goes on while its forms hold, or an or.
func (w *walker) junction(goesOnIf bool, args *cursor) {
	defer w.restore(w.condition)
	for args.more() {
		test := args.next()
		w.form(test)
		w.assume(test.Value, goesOnIf)
	}
	w.data(args.rest)
}

func (w *walker) cond(clauses *cursor) {
	defer w.restore(w.condition)
	for clauses.more() {
		clause := itemsOf(clauses.next())
		outer, test := w.condition, clause.next()
		w.form(test)
		w.assume(test.Value, true)
		w.forms(clause)
		w.restore(outer)
		w.assume(test.Value, false)
	}
}

// clauses walks each (pattern [guard] value). The subject is the form whose value is matched, if there is one.
func (w *walker) clauses(owner string, subject value.Value, how Binding, clauses *cursor) {
	defer w.restore(w.condition)
	for clauses.more() {
		clause := itemsOf(clauses.next())
		outer, condition, pattern := w.scope, w.condition, clause.next()
		w.pattern(pattern, how)
		for v := w.scope; v != outer; v = v.Outer {
			v.Pattern = pattern.Value
		}
		// A pattern that is one literal, and has no guard, stands for a test.
		var test value.Value
		if !subject.IsNil() && !pattern.IsCons() && !pattern.Is(value.DontCare) && !clause.rest.Cdr().IsCons() {
			test = value.List(eqSymbol, subject, value.List(value.Quote, pattern.Value))
			w.assume(test, true)
		}
		w.take(2, owner, clause)
		w.leave(outer)
		if w.restore(condition); !test.IsNil() {
			w.assume(test, false)
		}
	}
}

func (w *walker) pattern(pattern item, how Binding) {
	parts := itemsOf(pattern)
	for parts.more() {
		// A binder may be the tail of a list, as in (head . (? tail)).
		if parts.rest.HasHead(value.MatchAny) && parts.rest.Cdr().IsCons() {
			parts.next()
			w.bind(parts.next(), how, value.Nil)
			break
		}
		w.pattern(parts.next(), how)
	}
	w.data(parts.rest)
}
