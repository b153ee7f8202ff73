package device

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/lint"
	"github.com/lbm-go/lbm/lisp/internal/scope"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/lisp/internal/whole"
)

// has reports whether name means something on the device before any script runs.
func (p *Profile) has(name string) bool {
	_, isConstant := p.constants[name]
	return isConstant || p.functions[name] != nil || p.builtins[name] || p.libraryFunction(name) != nil
}

// reserves reports whether name is that of a function or a symbol of the firmware's that no script can bind.
func (p *Profile) reserves(name string) bool {
	if f := p.functions[name]; f != nil {
		return !f.rebindable
	}
	f := p.libraryFunction(name)
	return (f != nil && f.Run != nil) || (whole.IsReserved(name) && p.builtins[name])
}

func (c *checker) checkVariable(v *scope.Variable) {
	if !v.Reserved && c.profile.reserves(v.Name) && !c.elsewhere.has(c.form, v.Condition) {
		c.warnOfName(v.At, v.Name, lint.Unbindable(v, v.Name, "a function of "+c.profile.name))
	}
}

// checkName warns of a name that cannot be used as u uses it, and reports whether there was no cause.
func (c *checker) checkName(u *scope.Use) bool {
	p, name := c.profile, u.Name
	changes := u.Role == scope.Define || u.Role == scope.Assign
	switch {
	case u.Local != nil:
		return true
	case changes && p.reserves(name):
		if !c.elsewhere.has(c.form, u.Condition) {
			c.warnOfName(u.At, name, fmt.Sprintf("%s is built into %s, and cannot be given another value: rename it", name, p.name))
		}
	case p.has(name) || c.program.Definitions[name] != nil || c.hidden.mayDefine(name) || c.hidden.mayBindFor(u):
		return true
	case !changes && (u.Role == scope.Call || shippedWith(name) != nil) && c.elsewhere.has(c.form, u.Condition):
		// That device may have any function.
	case u.Role == scope.Assign:
		hint := c.hintFor(u, "; def or var makes a variable")
		c.warnOfName(u.At, name, fmt.Sprintf("setq cannot assign %s, which nothing defines%s", name, hint))
	default:
		c.warnOfName(u.At, name, c.whyUnknown(u))
	}
	return false
}

// whyUnknown returns the warning for the use of a name that neither the device nor the program defines.
func (c *checker) whyUnknown(u *scope.Use) string {
	p, name := c.profile, u.Name
	lacks := fmt.Sprintf("%s has no %s", p.name, name)
	if i := slices.IndexFunc(p.dropped, func(d droppedForm) bool { return d.name == name }); i >= 0 {
		return fmt.Sprintf("%s no longer has %s: %s", p.name, name, p.dropped[i].advice)
	} else if u.Role != scope.Call && !whole.IsReserved(name) {
		// It is more likely a variable that was never defined than a function such as count or keys.
		return fmt.Sprintf("nothing defines %s%s", name, c.hintFor(u, ""))
	}
	if other := shippedWith(name); other != nil {
		return fmt.Sprintf("%s, which %s has", lacks, other.name)
	} else if isBuiltin(name) {
		return lacks + ", which lbm has on the desktop"
	}
	return fmt.Sprintf("nothing defines %s%s", name, c.hintFor(u, ""))
}

// shippedWith returns a shipped profile that has name, or nil.
func shippedWith(name string) *Profile {
	for _, p := range shippedProfiles() {
		if p.has(name) {
			return p
		}
	}
	return nil
}

var shippedProfiles = sync.OnceValue(func() (profiles []*Profile) {
	for _, name := range shipped {
		if p, err := Load(name); err == nil {
			profiles = append(profiles, p)
		}
	}
	return profiles
})

// maxHints is how many warnings may suggest a name. Each goes through all the names that there are.
const maxHints = 200

// hintFor returns the end of the warning for an unknown name, which is otherwise if there is nothing better to say.
func (c *checker) hintFor(u *scope.Use, otherwise string) string {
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
	if u.Role == scope.Assign && c.profile.has(nearest) {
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
		[]string{"setq"}, slices.DeleteFunc(lisp.Builtins(), c.profile.lacks), c.profile.Names())
}
