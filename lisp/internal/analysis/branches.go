package analysis

import (
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

var eqSymbol = value.Reserve("eq")

// assume notes that what is walked next is reached only if test holds, or only if it fails.
func (w *walker) assume(test value.Value, holds bool) {
	w.condition = &Condition{test, holds, w.scope, w.condition}
}

func (w *walker) restore(condition *Condition) { w.condition = condition }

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

func (w *walker) cond(owner string, clauses *cursor, extends bool) {
	defer w.restore(w.condition)
	for clauses.more() {
		clause := w.clause(owner, syntax.Case, clauses.next())
		outer, test := w.condition, clause.next()
		w.form(test)
		w.assume(test.Value, true)
		w.formIn(extends, clause.next())
		w.forms(clause)
		w.restore(outer)
		w.assume(test.Value, false)
	}
}

// clause tells if a clause is malformed, and returns its items. The guard of a Receipt is a fault of the whole form.
func (w *walker) clause(owner string, role syntax.Role, clause item) *cursor {
	if role != syntax.Receipt || !clause.IsCons() {
		w.malformed(clause.at, role.Fault(owner, clause.Value))
	}
	return itemsOf(clause)
}

// clauses walks each (pattern [guard] value). The subject is the form whose value is matched, if there is one.
func (w *walker) clauses(owner string, subject value.Value, role syntax.Role, clauses *cursor, extends bool) {
	how := Matched
	if role == syntax.Receipt {
		how = Received
	}
	defer w.restore(w.condition)
	for clauses.more() {
		clause := w.clause(owner, role, clauses.next())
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
		if clause.rest.Cdr().IsCons() {
			w.form(clause.next())
		}
		w.formIn(extends, clause.next())
		w.end(owner, clause)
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
