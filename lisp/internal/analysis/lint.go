package analysis

import (
	"fmt"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// A Warn hears of one finding.
type Warn = func(at value.Position, msg string)

// WarnOfSilentFaults warns of the faults in a freshly read form that may pass without an error:
// a form that is never evaluated, and a variable that has the name of a built-in.
func WarnOfSilentFaults(form value.Value, warn Warn) { Walk(form, form.Position(), visitor(warn)) }

// WarnOfFaults also warns of what is sure to fail: a malformed form, and a wrong number of arguments for a built-in.
func WarnOfFaults(form value.Value, warn Warn) {
	visit := visitor(warn)
	visit.Malformed = warn
	visit.Use = func(u *Use) {
		if u.Role != Call {
			return
		} else if msg := wrongCount(u); msg != "" {
			warn(u.At, msg)
		}
	}
	Walk(form, form.Position(), visit)
}

// WarnOfFaultsAndTraps also warns of calls that do what LispBM does, where those who know other languages expect otherwise.
func WarnOfFaultsAndTraps(form value.Value, warn Warn) {
	WarnOfFaults(form, warn)
	Walk(form, form.Position(), Visitor{Use: func(u *Use) {
		switch args := u.Arguments(); {
		case u.Calls("<", "<=", ">", ">=") && len(args) > 2:
			warn(u.At, u.Name+" compares its first argument with each of the others: use between?, or and")
		case u.Calls("str-to-i") && len(args) == 1:
			warn(u.At, `str-to-i takes "08" for octal and bad text for 0: give it the base 10, or use parse-int`)
		case u.Calls("to-float", "to-double", "to-i") && len(args) == 1 && isText(args[0]):
			warn(u.At, u.Name+" gives 0 for any string: use parse-float or parse-int")
		}
	}})
}

// isText reports whether form is sure to give a string.
func isText(form value.Value) bool {
	return form.IsBuffer() || slices.Contains([]string{"str-part", "str-merge", "str-join", "str-replace", "text-trim", "text-slice"}, headOf(form))
}

// longestText is the most bytes that LispBM reads in a string or a symbol.
const longestText = 256

// TokenFault returns what LispBM would have against tok, or "".
func TokenFault(tok tokpar.Token) string {
	what, size := "symbol", len(tok.Text)
	if tok.Kind == tokpar.String {
		what, size = "string", len(tok.Data)
	}
	if tok.Kind != tokpar.Symbol && tok.Kind != tokpar.String || size <= longestText {
		return ""
	}
	return fmt.Sprintf("this %s has %d bytes, and LispBM reads at most %d", what, size, longestText)
}

func visitor(warn Warn) Visitor {
	return Visitor{
		Dropped: func(owner string, at value.Position) {
			warn(at, owner+" drops this form, which never runs: check the brackets, or group the forms with { }")
		},
		Variable: func(v *Variable) {
			if v.Reserved {
				warn(v.At, Unbindable(v, spellings(v.Name), "a built-in"))
			}
		},
	}
}

// Unbindable returns the warning for a variable, shown as name, whose name belongs to owner.
func Unbindable(v *Variable, name, owner string) string {
	switch v.Binding {
	case Parameter:
		return fmt.Sprintf("the parameter %s has the name of %s, so its argument is ignored: rename it", name, owner)
	case Matched, Received:
		return fmt.Sprintf("the pattern variable %s has the name of %s, so it is not bound: rename it", name, owner)
	}
	return fmt.Sprintf("the variable %s has the name of %s, and cannot be bound: rename it", name, owner)
}

// spellings returns name with the alias that reads as it, since the source may have had either.
func spellings(name string) string {
	for other := range value.ReservedNames() {
		if other != name && value.Canonical(other) == name {
			return name + " (or " + other + ")"
		}
	}
	return name
}

// wrongCount returns what is wrong with the number of arguments in a call of a built-in, or "".
func wrongCount(call *Use) string {
	e := builtin.Lookup(call.Name)
	if e == nil || e.IsRebindable() {
		return ""
	}
	least, most := e.Arity()
	return WrongCount(call.Name, least, most, len(call.Arguments()))
}

// WrongCount returns the warning for a call of name that is given too few or too many arguments, or "".
func WrongCount(name string, least, most, given int) string {
	if given >= least && given <= most {
		return ""
	}
	return fmt.Sprintf("%s takes %s, but is given %d", name, vm.Arity(least, most), given)
}
