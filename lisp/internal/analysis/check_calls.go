package analysis

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// checkCall warns of arguments that the function of a call does not take.
func (c *checker) checkCall(call *Use) {
	args := call.Arguments()
	c.checkArguments(call, call.Name, args)
	if !call.Calls("spawn", "spawn-trap") {
		return
	}
	// The function comes after any name and stack size, which may be variables too.
	for i, arg := range args[:min(len(args), 3)] {
		if name := NameOf(arg); c.formsOf(name, call.Scope.Find(name)) != nil {
			c.checkArguments(call, name, args[i+1:])
			return
		} else if !arg.IsNumber() && !arg.IsBuffer() {
			return
		}
	}
}

// checkArguments checks the arguments that call gives to the function called name.
func (c *checker) checkArguments(call *Use, name string, args []value.Value) {
	local := call.Local
	if name != call.Name {
		local = call.Scope.Find(name)
	}
	var message string
	if local != nil || (!c.target.Reserves(name) && (c.program.Definitions[name] != nil || c.program.Assigned[name])) {
		message = c.countOf(callShape{name, local, len(args)})
	} else if (!c.hidden.names[name] || c.target.Reserves(name)) && !c.foreign.has(c.form, call.Condition) {
		if c.target.CheckCall == nil || c.target.CheckCall(call, name, args, c.warn) {
			message = c.targetCount(name, len(args))
		}
	}
	if message != "" {
		c.warn(call.At, message)
	}
}

// formsOf returns the lambda and macro forms that name may stand for, or nil if it may stand for anything else.
func (c *checker) formsOf(name string, local *Variable) (forms []value.Value) {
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
		if message = WrongCount(name, len(params), most, given); message == "" {
			return ""
		}
	}
	return message
}

// mayTakeMore reports whether the body of a function may ask for the arguments beyond its parameters.
func (c *checker) mayTakeMore(body value.Value) (may bool) {
	Atoms(body, func(atom value.Value) {
		name := NameOf(atom)
		may = may || name == "rest-args" || (c.program.Quoted["rest-args"] > 0 && (name == "eval" || c.program.DefinesMacro(name)))
	})
	return may
}

// targetCount returns the warning for a number of arguments that the target's function does not take, or "".
func (c *checker) targetCount(name string, given int) string {
	least, most, usage, known := c.target.Signature(name)
	if e := builtin.Lookup(name); !known && e != nil && e.IsRebindable() {
		// WarnOfFaults tells of the other built-ins, and of the forms that a macro drops.
		least, most = e.Arity()
		usage, known = e.Form, !e.IsMacro() || given <= most
	}
	if most < 0 {
		most = code.Many
	}
	if message := WrongCount(name, least, most, given); known && message != "" {
		return message + ": " + usage
	}
	return ""
}

// A callShape is all that decides whether a call of the program's own function has the right number of arguments.
type callShape struct {
	name  string
	local *Variable
	args  int
}

// countOf returns the warning for such a call, or "". It is worked out once, as a name may have many definitions.
func (c *checker) countOf(call callShape) string {
	if _, known := c.counts[call]; !known {
		c.counts[call] = c.ownCount(call.name, c.formsOf(call.name, call.local), call.args)
	}
	return c.counts[call]
}
