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
	c := &checker{profile: p, program: program, hidden: findHiddenDefinitions(program), explained: map[string]string{}}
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
	// explained holds the hint for each unknown name so far, and globals the names that it may suggest.
	explained map[string]string
	globals   []string

	form     *whole.Form
	findings []finding // in form
}

// A finding is a warning. Of those about one name in one top-level form, only the first is given.
type finding struct {
	lisp.Warning
	about string // "" if it is about a place
}

func (c *checker) warn(at value.Position, about, message string) {
	c.findings = append(c.findings, finding{c.form.Warning(at, message), about})
}

// check returns the warnings for a top-level form. What a macro is given may not be code, and is left alone.
func (c *checker) check(form *whole.Form) (warnings []lisp.Warning) {
	c.form, c.findings = form, nil
	unresolved := map[string]bool{} // the variables that no use is resolved to
	for _, v := range form.Variables {
		unresolved[v.Name] = unresolved[v.Name] || v.Reserved || v.Binding == scope.Stray
		if !c.program.InMacroCall(v.Within) {
			c.checkVariable(v)
		}
	}
	for _, u := range form.Uses {
		if c.program.InMacroCall(u.Within) || unresolved[u.Name] || u.Name == "" {
			continue
		} else if c.checkName(u) && u.Role == scope.Call {
			c.checkCall(u)
		}
	}
	for _, site := range c.program.Unseen {
		if site.In == form && !site.Calls("load") {
			c.warn(site.At, "", "the file that this evaluates is not at hand, so names that nothing defines cannot be found")
		}
	}
	slices.SortStableFunc(c.findings, func(a, b finding) int {
		return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	said := map[string]bool{}
	for _, f := range c.findings {
		if f.about == "" || !said[f.about] {
			warnings, said[f.about] = append(warnings, f.Warning), true
		}
	}
	return warnings
}
