package syntax

import (
	"fmt"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Role is what a form does with one of its arguments.
type Role uint8

// The roles of what is not evaluated.
const (
	Dropped Role = iota // the form has no place for it
	Refused             // nor that, and it is an error
	Data

	Defined  // the name of a global, which gets the NewValue, or else the function that the form makes
	Assigned // the name of a variable that gets the NewValue
	Global   // the name of a global, even where a local has that name
	Counter  // the name of a loop's variable, which is in scope after the Start
	Entry    // a Pattern that is bound as a Counter is
	Pattern  // a name or a list of patterns, which gets the Initial and lasts to the end of the progn
	Params   // a list of names
	Struct   // a name, from which with the fields after it the form makes the names that it defines

	Bindings // a list of (Pattern Initial), in scope in all the rest
	Case     // (Test Then)
	Clause   // (template [Guard] Then), whose template is matched with the Subject
	Receipt  // (template Then), whose template is matched with a message
	Options  // an Operand, or a list of them
)

// The roles of what is evaluated.
const (
	Operand   Role = Options + 1 + iota // once, for its value
	NewValue                            // what is Defined or Assigned gets it
	Initial                             // a Pattern gets it
	Subject                             // Clauses are matched with it
	Test                                // decides whether the next part runs
	Guard                               // a Test in a Clause
	Then                                // only if the Test holds or the template fits; it gives the form its value
	Else                                // only if the Test fails; likewise
	AndTerm                             // only if those before it held
	OrTerm                              // only if those before it failed
	Statement                           // in order; a var among them binds for those that follow
	Result                              // the last Statement, which gives the form its value
	Body                                // the one form for which a let or a trap is there
	Deferred                            // the body of a function, when that is called
	Start                               // the first value of a Counter, or the list of its values
	Limit                               // the value before which a Counter stops
	Step                                // the next value of a Counter
	Pass                                // the body of a loop
)

// IsEvaluated reports whether an argument in this role is itself a form to evaluate.
func (r Role) IsEvaluated() bool { return r >= Operand }

// A Fault is why a form is malformed. The compiler turns it into that error, and the check into a warning.
type Fault struct {
	Symbol  value.Value
	Message string
}

func faultf(symbol value.Value, format string, args ...any) *Fault {
	return &Fault{symbol, fmt.Sprintf(format, args...)}
}

// StrayVar is the fault of a var that is no Statement, and gives none its value either.
var StrayVar = &Fault{value.EvalError, "var: only allowed in a progn, and not as its last form"}

// Fault returns why arg cannot have this role in the form called owner, or nil.
// For Bindings, arg is one of them, and for a Pattern one of its atoms.
func (r Role) Fault(owner string, arg value.Value) *Fault {
	switch r {
	case Defined:
		return notVariable("define", arg)
	case Assigned:
		return notVariable(owner, arg)
	case Counter:
		return notVariable("the variable of a loop", arg)
	case Pattern:
		if !arg.IsNil() && !arg.Is(value.DontCare) {
			return notVariable(owner, arg)
		}
	case Bindings:
		if !arg.IsList() {
			return faultf(value.TypeError, "%s: expected (name value), got %s", owner, arg.Brief())
		}
	case Case:
		if !arg.IsNil() && (!arg.Cdr().IsPair() || arg.Cdr().Cdr().IsPair()) {
			return faultf(value.EvalError, "%s: expected (test value), got %s", owner, arg.Brief())
		}
	case Clause, Receipt:
		if !arg.IsList() {
			return faultf(value.TypeError, "%s: expected (pattern value), got %s", owner, arg.Brief())
		} else if r == Receipt && HasGuard(arg) {
			return faultf(value.EvalError, "%s: a clause takes no guard and one value: %s", owner, arg.Brief())
		}
	}
	return nil
}

// HasGuard reports whether a Clause has a Guard.
func HasGuard(clause value.Value) bool { return clause.Cdr().Cdr().IsPair() }

func notVariable(owner string, name value.Value) *Fault {
	if name.IsVariable() {
		return nil
	} else if name.IsSymbol() {
		return faultf(value.EvalError, "%s: %s is reserved, and cannot be bound", owner, name.Brief())
	}
	return faultf(value.EvalError, "%s: expected a name, got %s", owner, name.Brief())
}
