package keep

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// outside tells text that reaches a program from outside, such as in an event, from text that the program may
// have made. Whoever frees the globals promises that the first needs no global; nobody can promise that of the second.
type outside struct {
	program *analysis.Program
	// calls holds the calls of each global, and passed the globals that are used in any other way.
	calls  map[string][]*analysis.Use
	passed set
	// tags holds the first item of each list that the program sends, and "" if it may send anything.
	tags set
	// assumed holds the variables that one question has come to. If any of them is not from outside, the answer is no.
	assumed map[*analysis.Variable]bool
	// evaluations holds the calls of evaluators and macros.
	evaluations []*analysis.Use
	// reads holds the uses of each local.
	reads map[*analysis.Variable][]*analysis.Use
}

func newOutside(program *analysis.Program) *outside {
	o := &outside{program: program, calls: map[string][]*analysis.Use{}, passed: set{}, tags: set{}, reads: map[*analysis.Variable][]*analysis.Use{}}
	for site := range program.Sites() {
		if site.Calls(evaluators...) || program.IsMacroCall(site.Use) {
			o.evaluations = append(o.evaluations, site.Use)
		}
		if site.IsGlobal() && site.Role == analysis.Call {
			o.calls[site.Name] = append(o.calls[site.Name], site.Use)
		} else if site.IsGlobal() && site.Role != analysis.Define {
			o.passed[site.Name] = true
		} else if site.Local != nil {
			o.reads[site.Local] = append(o.reads[site.Local], site.Use)
		}
	}
	o.tags[""] = !o.isOnlyCalled("send")
	for _, send := range o.calls["send"] {
		message := send.Form.Nth(2)
		if operator := analysis.NameOf(message.Car()); operator == "list" || operator == "cons" {
			o.tags[analysis.QuotedName(message.Nth(1))] = true
		} else if !message.IsNumber() && analysis.QuotedName(message) == "" {
			o.tags[""] = true
		}
	}
	return o
}

func (o *outside) isOnlyCalled(name string) bool {
	return !o.passed[name] && o.program.Quoted[name] == 0
}

// isSourceOf reports whether the value of form, among the variables from innermost on, is sure to come from outside.
func (o *outside) isSourceOf(form value.Value, innermost *analysis.Variable) bool {
	o.assumed = map[*analysis.Variable]bool{}
	return o.gives(form, innermost)
}

func (o *outside) gives(form value.Value, innermost *analysis.Variable) bool {
	if form.IsCons() {
		operator := analysis.NameOf(form.Car())
		args, _ := value.Items(nil, form.Cdr())
		isHosts := operator != "" && o.program.Definitions[operator] == nil && !IsPredefined(operator) && innermost.Find(operator) == nil
		return isHosts && !slices.ContainsFunc(args, func(arg value.Value) bool { return !arg.IsNumber() })
	}
	v := innermost.Find(analysis.NameOf(form))
	if v == nil || v.Assigned || (o.program.Quoted[v.Name] > 0 && o.mayBeSetByName(v)) {
		return false
	}
	if o.assumed[v] {
		return true
	}
	o.assumed[v] = true
	return o.fills(v)
}

// mayBeSetByName reports whether anything that evaluates code may be called where v is in scope.
func (o *outside) mayBeSetByName(v *analysis.Variable) bool {
	return slices.ContainsFunc(evaluators, func(name string) bool { return !o.isOnlyCalled(name) }) ||
		slices.ContainsFunc(o.evaluations, func(call *analysis.Use) bool { return call.Scope.Find(v.Name) == v })
}

// isCopy reports whether the new byte array in v is filled only by copying from outside. Any other built-in that gets it might write to it.
func (o *outside) isCopy(v *analysis.Variable) bool {
	copies := false
	for _, u := range o.reads[v] {
		switch call := u.Within; {
		case call == nil:
			return false
		case call.Calls("bufcpy") && analysis.NameOf(call.Form.Nth(1)) == v.Name:
			if copies = true; !o.gives(call.Form.Nth(3), call.Scope) {
				return false
			}
		case IsPredefined(call.Name) && !call.Calls("free", "buflen", "read", "read-program"):
			return false
		}
	}
	return copies
}

func (o *outside) fills(v *analysis.Variable) bool {
	switch v.Binding {
	case analysis.Local:
		if analysis.NameOf(v.Value.Car()) == "bufcreate" {
			return o.isCopy(v)
		}
		return o.gives(v.Value, v)
	case analysis.Received:
		tag := analysis.NameOf(v.Pattern.Car())
		return !o.tags[""] && !o.tags[tag] && (len(o.tags) == 1 || (tag != "" && !analysis.IsReserved(tag)))
	case analysis.Parameter:
		function, i := parameterOf(v)
		return function != "" && o.isOnlyCalled(function) &&
			!slices.ContainsFunc(o.calls[function], func(call *analysis.Use) bool { return !o.gives(call.Form.Nth(1+i), call.Scope) })
	}
	return false
}

// parameterOf returns the function whose defun has v as a parameter, or "", and the index of v.
func parameterOf(v *analysis.Variable) (function string, i int) {
	defun := v.Within
	if defun == nil || !defun.Calls("defun", "defunret") {
		return "", 0
	}
	for outer := v.Outer; outer != defun.Scope && outer != nil; outer = outer.Outer {
		i++
	}
	if analysis.NameOf(defun.Form.Nth(2).Nth(i)) != v.Name {
		return "", 0
	}
	return analysis.NameOf(defun.Form.Nth(1)), i
}
