package analysis

import (
	"cmp"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Target is where a program is to run: a device, or a host's interpreter.
type Target struct {
	// Name is what warnings call it.
	Name string
	// Has reports whether a name means something there before any script runs, and Reserves whether no script can bind it.
	Has, Reserves func(name string) bool
	// Names lists those that it has, for suggestions.
	Names func() []string
	// Signature returns how many arguments its function takes, and how it is used.
	Signature func(name string) (least, most int, usage string, known bool)

	// The others may be nil.

	// WhyMissing says more of a name that it lacks than that nothing defines it, or returns "".
	WhyMissing func(name string, isCall bool) string
	// OthersHave reports whether a target of another kind has the name.
	OthersHave func(name string) bool
	// CheckCall warns of more than the number of a function's arguments. It reports whether that number is left to check.
	CheckCall func(call *Use, name string, args []value.Value, warn Warn) bool
	// SavesImage names the function after which later starts call only Entry.
	// SetsUp reports whether the effect of a function is lost at a start.
	SavesImage, Entry string
	SetsUp            func(name string) bool
	// Identify names the function by which a script asks where it runs, and Holds evaluates a test of its answer.
	Identify string
	Holds    func(test string) (holds, known bool)
}

// Check returns what would go wrong on the target, in the order of the files and of the places in each.
// It does not repeat what WarnOfFaults finds.
func (p *Program) Check(target *Target) []Warning {
	c := &checker{
		target: target, program: p, hidden: findHiddenDefinitions(p), foreign: newForeignCode(target, p),
		nearest: map[string]string{}, counts: map[callShape]string{},
	}
	c.skipped = c.findSkipped()
	var warnings []Warning
	checked := map[string]bool{} // two paths may lead to one file
	for _, file := range p.Files {
		if file.Runs && !checked[file.Name] {
			checked[file.Name] = true
			for _, form := range file.Forms {
				warnings = append(warnings, c.check(form)...)
			}
		}
	}
	return warnings
}

type checker struct {
	target  *Target
	program *Program
	hidden  *hiddenDefinitions
	foreign *foreignCode
	skipped map[*Use]bool
	// nearest holds the global that is nearest to each unknown name so far, and globals those to choose from.
	nearest map[string]string
	globals []string
	hints   int
	// counts holds the warning, or "", for each call of a global with so many arguments.
	counts map[callShape]string

	// The form that is being checked, its warnings, and the names that they are about.
	form     *Form
	warnings []Warning
	faulty   map[string]bool
}

func (c *checker) warn(at value.Position, message string) {
	c.warnings = append(c.warnings, c.form.Warning(at, message))
}

// check returns the warnings for a top-level form, and for each name only the first.
// What a macro is given may not be code, and is left alone.
func (c *checker) check(form *Form) []Warning {
	c.form, c.warnings, c.faulty = form, nil, map[string]bool{}
	unresolved := map[string]bool{} // the variables that no use is resolved to
	for _, v := range form.Variables {
		unresolved[v.Name] = unresolved[v.Name] || v.Reserved || v.Binding == Stray
		if !c.program.InMacroCall(v.Within) && !c.faulty[v.Name] {
			c.checkVariable(v)
		}
	}
	for _, u := range slices.SortedStableFunc(slices.Values(form.Uses), func(a, b *Use) int { return cmp.Compare(a.At, b.At) }) {
		if c.program.InMacroCall(u.Within) || unresolved[u.Name] || u.Name == "" || (u.Local == nil && c.faulty[u.Name]) {
			continue
		} else if c.checkName(u) && u.Role == Call {
			c.checkCall(u)
			c.checkSkipped(u)
		}
	}
	for _, site := range c.program.Unseen {
		if site.In == form && !site.Calls("load") {
			c.warn(site.At, "the file that this evaluates is not at hand, so names that nothing defines cannot be found")
		}
	}
	slices.SortStableFunc(c.warnings, func(a, b Warning) int {
		return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	return c.warnings
}

// warnOfName is warn for a fault that every later use of name in the form shares.
func (c *checker) warnOfName(at value.Position, name, message string) {
	c.faulty[name] = true
	c.warn(at, message)
}
