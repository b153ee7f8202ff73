package device

import (
	"cmp"
	"slices"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/scope"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/whole"
)

// Check reads a program without running it, and returns what would go wrong on the device: a name that nothing
// defines or that the device lacks, a wrong number of arguments, a call in a form that the firmware has dropped,
// a symbol that a function does not know, and a variable that has the name of one of the device's functions.
// It does not repeat the warnings of [lisp.Check]. docs/check.md says what it cannot see.
//
// The first source is the script, and the others are its imports. The warnings are in the order of the files, and
// of the places in each. A syntax error in the script is a [*lisp.Error].
func (p *Profile) Check(sources []lisp.Source) ([]lisp.Warning, error) {
	program, err := whole.Load(sources)
	if err != nil {
		return nil, err
	}
	c := &checker{profile: p, program: program, hidden: findHiddenDefinitions(program), nearest: map[string]string{}, counts: map[callShape]string{}}
	c.elsewhere = newElsewhere(p, program)
	defer c.elsewhere.close()
	var warnings []lisp.Warning
	checked := map[string]bool{} // two paths may lead to one file
	for _, file := range program.Files {
		if file.Runs && !checked[file.Name] {
			checked[file.Name] = true
			for _, form := range file.Forms {
				warnings = append(warnings, c.check(form)...)
			}
		}
	}
	return warnings, nil
}

type checker struct {
	profile   *Profile
	program   *whole.Program
	hidden    *hiddenDefinitions
	elsewhere *elsewhere
	// nearest holds the global that is nearest to each unknown name so far, and globals those to choose from.
	nearest map[string]string
	globals []string
	hints   int
	// counts holds the warning, or "", for each call of a global with so many arguments.
	counts map[callShape]string

	// The form that is being checked, its warnings, and the names that they are about.
	form     *whole.Form
	warnings []lisp.Warning
	faulty   map[string]bool
}

func (c *checker) warn(at value.Position, message string) {
	c.warnings = append(c.warnings, c.form.Warning(at, message))
}

// check returns the warnings for a top-level form, and for each name only the first.
// What a macro is given may not be code, and is left alone.
func (c *checker) check(form *whole.Form) []lisp.Warning {
	c.form, c.warnings, c.faulty = form, nil, map[string]bool{}
	unresolved := map[string]bool{} // the variables that no use is resolved to
	for _, v := range form.Variables {
		unresolved[v.Name] = unresolved[v.Name] || v.Reserved || v.Binding == scope.Stray
		if !c.program.InMacroCall(v.Within) && !c.faulty[v.Name] {
			c.checkVariable(v)
		}
	}
	for _, u := range slices.SortedStableFunc(slices.Values(form.Uses), func(a, b *scope.Use) int { return cmp.Compare(a.At, b.At) }) {
		if c.program.InMacroCall(u.Within) || unresolved[u.Name] || u.Name == "" || (u.Local == nil && c.faulty[u.Name]) {
			continue
		} else if c.checkName(u) && u.Role == scope.Call {
			c.checkCall(u)
		}
	}
	for _, site := range c.program.Unseen {
		if site.In == form && !site.Calls("load") {
			c.warn(site.At, "the file that this evaluates is not at hand, so names that nothing defines cannot be found")
		}
	}
	slices.SortStableFunc(c.warnings, func(a, b lisp.Warning) int {
		return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	return c.warnings
}

// warnOfName is warn for a fault that every later use of name in the form shares.
func (c *checker) warnOfName(at value.Position, name, message string) {
	c.faulty[name] = true
	c.warn(at, message)
}
