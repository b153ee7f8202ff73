package analysis

import (
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// comparing lists the built-ins with which a script may make a test of the answer.
var comparing = strings.Fields(`eq not-eq = != < > <= >= not and or if + - * / car cdr second third ix take drop list member
	length to-i to-float to-str sym2str str-cmp str-find str-part str-len`)

// foreignCode finds the code that a program keeps for other devices or other firmware: what it reaches only
// through a test of which device it is on, and this device fails the test.
type foreignCode struct {
	target  *Target
	program *Program
	// uses holds the places that use each global, and runs those that evaluate each import.
	uses, runs map[string][]Site

	conditions map[*Condition]bool
	forms      map[*Form]bool
}

func newForeignCode(target *Target, program *Program) *foreignCode {
	e := &foreignCode{
		target: target, program: program, uses: map[string][]Site{}, runs: map[string][]Site{},
		conditions: map[*Condition]bool{}, forms: map[*Form]bool{},
	}
	for site := range program.Sites() {
		if site.IsGlobal() && site.Role != Define {
			e.uses[site.Name] = append(e.uses[site.Name], site)
		}
		for _, path := range program.FilesRunBy(site.Use) {
			e.runs[path] = append(e.runs[path], site)
		}
	}
	return e
}

// has reports whether what is under condition in form is for another device.
func (e *foreignCode) has(form *Form, condition *Condition) bool {
	return e.target.Holds != nil && e.uses[e.target.Identify] != nil && (e.fails(condition) || e.hasAll(form))
}

// hasAll reports whether only code for other devices evaluates the file of form, or uses the function that it defines.
func (e *foreignCode) hasAll(form *Form) bool {
	if _, asked := e.forms[form]; !asked {
		e.forms[form] = false
		onlyFrom := func(sites []Site) bool {
			sites = slices.DeleteFunc(slices.Clone(sites), func(s Site) bool { return s.In == form })
			return len(sites) > 0 && !slices.ContainsFunc(sites, func(s Site) bool { return !e.has(s.In, s.Condition) })
		}
		name := form.Function()
		e.forms[form] = (form.File.Import != "" && onlyFrom(e.runs[form.File.Import])) ||
			(name != "" && e.program.Quoted[name] == 0 && onlyFrom(e.uses[name]))
	}
	return e.forms[form]
}

// fails reports whether the device is sure to fail condition, or one around it.
func (e *foreignCode) fails(condition *Condition) bool {
	if condition == nil {
		return false
	}
	failed, asked := e.conditions[condition]
	if !asked {
		failed = e.fails(condition.Outer) || e.gives(condition.Test, condition.Scope, !condition.Holds)
		e.conditions[condition] = failed
	}
	return failed
}

// gives reports whether test, among the variables from innermost on, is sure to have the given truth on the device.
func (e *foreignCode) gives(test value.Value, innermost *Variable, truth bool) bool {
	parts := arguments(test)
	switch operator := headOf(test); {
	case operator == "not" && len(parts) == 1:
		return e.gives(parts[0], innermost, !truth)
	case operator == "and" && !truth, operator == "or" && truth:
		return slices.ContainsFunc(parts, func(part value.Value) bool { return e.gives(part, innermost, truth) })
	}
	q := question{program: e.program, identify: e.target.Identify}
	if !q.write(test, innermost) || !q.identifies {
		return false
	}
	holds, known := e.target.Holds(q.text.String())
	return known && holds == truth
}

// A question is a test as source that needs nothing of the program: each variable is replaced by its definition.
type question struct {
	program    *Program
	identify   string
	text       strings.Builder
	parts      int
	identifies bool // it asks which device it is on
}

// These limits are far above any real test. The first ends a definition that refers to itself.
const maxQuestionParts, maxLiteralSize = 500, 1000

// write adds form, and reports whether its value follows from the device alone.
func (q *question) write(form value.Value, innermost *Variable) bool {
	if q.parts++; q.parts > maxQuestionParts {
		return false
	}
	name, operator := NameOf(form), headOf(form)
	switch {
	case operator == "quote" || (!form.IsCons() && (name == "" || IsReserved(name))):
		q.text.WriteString(" " + value.Narrow.Format(form, maxLiteralSize))
		return true
	case name != "":
		if v := innermost.Find(name); v != nil {
			return !v.Assigned && !v.Value.IsNil() && q.program.Quoted[name] == 0 && q.write(v.Value, v)
		}
		definition := q.onlyDefinition(name)
		return definition != nil && q.write(definition.Form, definition.Scope)
	case innermost.Find(operator) != nil:
		return false
	case operator == "progn" && len(arguments(form)) == 1:
		return q.write(form.Nth(1), innermost)
	case q.program.Definitions[operator] != nil:
		f := q.onlyDefinition(operator)
		return f != nil && f.Form.HasHead(value.LambdaSymbol) && f.Form.Nth(1).IsNil() && q.write(f.Form.Nth(2), f.Scope)
	case operator != q.identify && !slices.Contains(comparing, operator):
		return false
	}
	q.identifies = q.identifies || operator == q.identify
	q.text.WriteString("(" + operator)
	defer q.text.WriteString(")")
	return !slices.ContainsFunc(arguments(form), func(arg value.Value) bool { return !q.write(arg, innermost) })
}

// onlyDefinition returns the definition of a global that never has any other value, or nil.
func (q *question) onlyDefinition(name string) *Use {
	if sites := q.program.Definitions[name]; len(sites) == 1 && !q.program.Assigned[name] {
		return sites[0].Use
	}
	return nil
}
