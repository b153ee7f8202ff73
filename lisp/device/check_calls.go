package device

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/lint"
	"github.com/lbm-go/lbm/lisp/internal/scope"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// checkCall warns of arguments that the function of a call does not take.
func (c *checker) checkCall(call *scope.Use) {
	args := call.Arguments()
	c.checkArguments(call, call.Name, args)
	if !call.Calls("spawn", "spawn-trap") {
		return
	}
	// The function comes after any name and stack size, which may be variables too.
	for i, arg := range args[:min(len(args), 3)] {
		if name := scope.NameOf(arg); c.formsOf(name, call.Scope.Find(name)) != nil {
			c.checkArguments(call, name, args[i+1:])
			return
		} else if !arg.IsNumber() && !arg.IsBuffer() {
			return
		}
	}
}

// checkArguments checks the arguments that call gives to the function called name.
func (c *checker) checkArguments(call *scope.Use, name string, args []value.Value) {
	local := call.Local
	if name != call.Name {
		local = call.Scope.Find(name)
	}
	var message string
	if local != nil || (!c.profile.reserves(name) && (c.program.Definitions[name] != nil || c.program.Assigned[name])) {
		message = c.countOf(callShape{name, local, len(args)})
	} else if (!c.hidden.names[name] || c.profile.reserves(name)) && !c.elsewhere.has(c.form, call.Condition) {
		message = c.deviceCount(name, args)
		c.checkSymbols(call, name, args)
	}
	if message != "" {
		c.warn(call.At, message)
	}
}

// formsOf returns the lambda and macro forms that name may stand for, or nil if it may stand for anything else.
func (c *checker) formsOf(name string, local *scope.Variable) (forms []value.Value) {
	if local != nil && !local.Assigned && !c.program.Assigned[name] {
		forms = append(forms, local.Value)
	} else if local == nil && !c.program.Assigned[name] && !c.hidden.names[name] && c.program.Unseen == nil {
		for _, definition := range c.program.Definitions[name] {
			forms = append(forms, definition.Form)
		}
	}
	if slices.ContainsFunc(forms, func(f value.Value) bool { return !f.HasHead(value.LambdaSymbol) && !f.HasHead(value.Macro) }) {
		return nil
	}
	return forms
}

// ownCount returns the warning for a number of arguments that none of the forms takes, or "".
func (c *checker) ownCount(name string, forms []value.Value, given int) (message string) {
	for _, form := range forms {
		params, _ := value.Items(nil, form.Nth(1))
		most := len(params)
		if given > most && c.mayTakeMore(form.Nth(2)) {
			most = code.Many
		}
		if message = lint.WrongCount(name, len(params), most, given); message == "" {
			return ""
		}
	}
	return message
}

// mayTakeMore reports whether the body of a function may ask for the arguments beyond its parameters.
func (c *checker) mayTakeMore(body value.Value) (may bool) {
	scope.Atoms(body, func(atom value.Value) {
		name := scope.NameOf(atom)
		may = may || name == "rest-args" || (c.program.Quoted["rest-args"] > 0 && (name == "eval" || c.program.DefinesMacro(name)))
	})
	return may
}

// deviceCount returns the warning for a number of arguments that the device's function does not take, or "".
func (c *checker) deviceCount(name string, args []value.Value) string {
	p, given := c.profile, len(args)
	symbols := make([]string, given)
	for i, arg := range args {
		symbols[i] = cmp.Or(scope.QuotedName(arg), scope.NameOf(arg))
	}
	if advice := p.adviceFor(name, symbols); advice != "" {
		return fmt.Sprintf("%s no longer takes this form of %s: %s", p.name, name, advice)
	}
	var least, most int
	var form string
	if f := p.functions[name]; f != nil {
		least, most, form = f.least, f.most, f.form()
	} else if f := p.libraryFunction(name); f != nil {
		least, most = f.Arity()
		form = f.Form
	} else if e := builtin.Lookup(name); e != nil && e.IsRebindable() {
		// lisp.Check tells of the other built-ins, and of the forms that a macro drops.
		if least, most = e.Arity(); e.IsMacro() && given > most {
			return ""
		}
		form = e.Form
	} else {
		return ""
	}
	if most < 0 {
		most = code.Many
	}
	if message := lint.WrongCount(name, least, most, given); message != "" {
		return message + ": " + form
	}
	return ""
}

// checkSymbols warns of each argument that is a constant, but not one of the symbols that the device's function knows.
func (c *checker) checkSymbols(call *scope.Use, name string, args []value.Value) {
	f := c.profile.functions[name]
	if f == nil {
		return
	}
	for i, arg := range args {
		known := c.profile.symbolsFor(f, i)
		if symbol := scope.QuotedName(arg); known != nil && symbol != "" && !slices.Contains(known, symbol) {
			message := fmt.Sprintf("%s on %s does not know the %s %s", name, c.profile.name, f.params[i], symbol)
			if nearest := vm.Nearest(symbol, known); nearest != "" {
				message += "; did you mean " + nearest + "?"
			}
			c.warn(arg.Position(), message)
		} else if known != nil && arg.IsBuffer() {
			c.warn(call.At, fmt.Sprintf("%s takes its %s as a quoted symbol such as '%s, not as a string", name, f.params[i], known[0]))
		}
	}
}

// A callShape is all that decides whether a call of the program's own function has the right number of arguments.
type callShape struct {
	name  string
	local *scope.Variable
	args  int
}

// countOf returns the warning for such a call, or "". It is worked out once, as a name may have many definitions.
func (c *checker) countOf(call callShape) string {
	if _, known := c.counts[call]; !known {
		c.counts[call] = c.ownCount(call.name, c.formsOf(call.name, call.local), call.args)
	}
	return c.counts[call]
}
