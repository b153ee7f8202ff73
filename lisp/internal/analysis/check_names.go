package analysis

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func (c *checker) checkVariable(v *Variable) {
	if !v.Reserved && c.target.Reserves(v.Name) && !c.foreign.has(c.form, v.Condition) {
		c.warnOfName(v.At, v.Name, Unbindable(v, v.Name, "a function of "+c.target.Name))
	}
}

// checkName warns of a name that cannot be used as u uses it, and reports whether there was no cause.
func (c *checker) checkName(u *Use) bool {
	t, name := c.target, u.Name
	changes := u.Role == Define || u.Role == Assign
	switch {
	case u.Local != nil:
		return true
	case changes && t.Reserves(name):
		if !c.foreign.has(c.form, u.Condition) {
			c.warnOfName(u.At, name, fmt.Sprintf("%s is built into %s, and cannot be given another value: rename it", name, t.Name))
		}
	case t.Has(name) || c.program.Definitions[name] != nil || c.hidden.mayDefine(name) || c.hidden.mayBindFor(u):
		return true
	case !changes && (u.Role == Call || t.OthersHave != nil && t.OthersHave(name)) && c.foreign.has(c.form, u.Condition):
		// That device may have any function.
	case u.Role == Assign:
		hint := c.hintFor(u, "; def or var makes a variable")
		c.warnOfName(u.At, name, fmt.Sprintf("setq cannot assign %s, which nothing defines%s", name, hint))
	default:
		c.warnOfName(u.At, name, c.whyUnknown(u))
	}
	return false
}

// whyUnknown returns the warning for the use of a name that neither the target nor the program defines.
func (c *checker) whyUnknown(u *Use) string {
	if c.target.WhyMissing != nil {
		if why := c.target.WhyMissing(u.Name, u.Role == Call); why != "" {
			return why
		}
	}
	return fmt.Sprintf("nothing defines %s%s", u.Name, c.hintFor(u, ""))
}

// maxHints is how many warnings may suggest a name. Each goes through all the names that there are.
const maxHints = 200

// hintFor returns the end of the warning for an unknown name, which is otherwise if there is nothing better to say.
func (c *checker) hintFor(u *Use, otherwise string) string {
	if file := c.hidden.neverRun[u.Name]; file != nil {
		return fmt.Sprintf(": %s would, but it is never given to read-eval-program", file.Name)
	}
	if c.hints++; c.hints > maxHints {
		return otherwise
	}
	var locals []string
	for v := u.Scope; v != nil; v = v.Outer {
		locals = append(locals, v.Name)
	}
	nearest, known := c.nearest[u.Name]
	if !known {
		if c.globals == nil {
			c.globals = c.globalNames()
		}
		nearest = vm.Nearest(u.Name, c.globals)
		c.nearest[u.Name] = nearest
	}
	// A variable is not a misspelt let or car.
	if u.Role == Assign && c.target.Has(nearest) {
		nearest = ""
	}
	if nearest = vm.Nearest(u.Name, locals, []string{nearest}); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	return otherwise
}

// globalNames returns the names that a program can use, the likeliest to be misspelt first.
// Other Lisps have forms such as setf and set!, which take their arguments as setq does, and not as set.
func (c *checker) globalNames() []string {
	return slices.Concat(slices.Sorted(maps.Keys(c.program.Definitions)), slices.Sorted(maps.Keys(c.program.Imports)),
		[]string{"setq"}, c.target.Names())
}
