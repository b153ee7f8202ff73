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
	// known holds the answer for each variable, which is false while it is being found.
	known map[*analysis.Variable]bool
}

func newOutside(program *analysis.Program) *outside {
	o := &outside{program: program, calls: map[string][]*analysis.Use{}, passed: set{}, tags: set{}, known: map[*analysis.Variable]bool{}}
	for site := range program.Sites() {
		if site.IsGlobal() && site.Role == analysis.Call {
			o.calls[site.Name] = append(o.calls[site.Name], site.Use)
		} else if site.IsGlobal() && site.Role != analysis.Define {
			o.passed[site.Name] = true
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

// gives reports whether the value of form, among the variables from innermost on, is sure to come from outside.
func (o *outside) gives(form value.Value, innermost *analysis.Variable) bool {
	if form.IsCons() {
		operator := analysis.NameOf(form.Car())
		args, _ := value.Items(nil, form.Cdr())
		isHosts := operator != "" && o.program.Definitions[operator] == nil && !IsPredefined(operator) && innermost.Find(operator) == nil
		return isHosts && !slices.ContainsFunc(args, func(arg value.Value) bool { return !arg.IsNumber() })
	}
	v := innermost.Find(analysis.NameOf(form))
	if v == nil || v.Assigned || o.program.Quoted[v.Name] > 0 {
		return false
	}
	if _, asked := o.known[v]; !asked {
		o.known[v] = false
		o.known[v] = o.fills(v)
	}
	return o.known[v]
}

func (o *outside) fills(v *analysis.Variable) bool {
	switch v.Binding {
	case analysis.Local:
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
