package minify

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/scope"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/whole"
)

// outside tells text that reaches a program from outside, such as in an event, from text that the program may
// have made. Options.Globals promises that the first needs no global; nobody can promise that of the second.
type outside struct {
	program *whole.Program
	// calls holds the calls of each global, and passed the globals that are used in any other way.
	calls  map[string][]*scope.Use
	passed set
	// tags holds the first item of each list that the program sends, and "" if it may send anything.
	tags set
	// known holds the answer for each variable, which is false while it is being found.
	known map[*scope.Variable]bool
}

func newOutside(program *whole.Program) *outside {
	o := &outside{program: program, calls: map[string][]*scope.Use{}, passed: set{}, tags: set{}, known: map[*scope.Variable]bool{}}
	for site := range program.Sites() {
		if site.IsGlobal() && site.Role == scope.Call {
			o.calls[site.Name] = append(o.calls[site.Name], site.Use)
		} else if site.IsGlobal() && site.Role != scope.Define {
			o.passed[site.Name] = true
		}
	}
	o.tags[""] = !o.isOnlyCalled("send")
	for _, send := range o.calls["send"] {
		message := send.Form.Nth(2)
		if operator := scope.NameOf(message.Car()); operator == "list" || operator == "cons" {
			o.tags[scope.QuotedName(message.Nth(1))] = true
		} else if !message.IsNumber() && scope.QuotedName(message) == "" {
			o.tags[""] = true
		}
	}
	return o
}

func (o *outside) isOnlyCalled(name string) bool {
	return !o.passed[name] && o.program.Quoted[name] == 0
}

// gives reports whether the value of form, among the variables from innermost on, is sure to come from outside.
func (o *outside) gives(form value.Value, innermost *scope.Variable) bool {
	if form.IsCons() {
		operator := scope.NameOf(form.Car())
		args, _ := value.Items(nil, form.Cdr())
		isHosts := operator != "" && o.program.Definitions[operator] == nil && !isPredefined(operator) && innermost.Find(operator) == nil
		return isHosts && !slices.ContainsFunc(args, func(arg value.Value) bool { return !arg.IsNumber() })
	}
	v := innermost.Find(scope.NameOf(form))
	if v == nil || v.Assigned || o.program.Quoted[v.Name] > 0 {
		return false
	}
	if _, asked := o.known[v]; !asked {
		o.known[v] = false
		o.known[v] = o.fills(v)
	}
	return o.known[v]
}

func (o *outside) fills(v *scope.Variable) bool {
	switch v.Binding {
	case scope.Local:
		return o.gives(v.Value, v)
	case scope.Received:
		tag := scope.NameOf(v.Pattern.Car())
		return !o.tags[""] && !o.tags[tag] && (len(o.tags) == 1 || (tag != "" && !whole.IsReserved(tag)))
	case scope.Parameter:
		function, i := parameterOf(v)
		return function != "" && o.isOnlyCalled(function) &&
			!slices.ContainsFunc(o.calls[function], func(call *scope.Use) bool { return !o.gives(call.Form.Nth(1+i), call.Scope) })
	}
	return false
}

// parameterOf returns the function whose defun has v as a parameter, or "", and the index of v.
func parameterOf(v *scope.Variable) (function string, i int) {
	defun := v.Within
	if defun == nil || !defun.Calls("defun", "defunret") {
		return "", 0
	}
	for outer := v.Outer; outer != defun.Scope && outer != nil; outer = outer.Outer {
		i++
	}
	if scope.NameOf(defun.Form.Nth(2).Nth(i)) != v.Name {
		return "", 0
	}
	return scope.NameOf(defun.Form.Nth(1)), i
}
