package device

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/lint"
	"github.com/lbm-go/lbm/lisp/internal/scope"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/lisp/internal/whole"
)

// has reports whether name means something on the device before any script runs.
func (p *Profile) has(name string) bool {
	_, isConstant := p.constants[name]
	return isConstant || p.functions[name] != nil || p.builtins[name] || p.libraryFunction(name) != nil
}

// reserves reports whether name is that of a function which the firmware adds and no script can bind.
func (p *Profile) reserves(name string) bool {
	if f := p.functions[name]; f != nil {
		return !f.rebindable
	}
	f := p.libraryFunction(name)
	return f != nil && f.Run != nil
}

func (c *checker) checkVariable(v *scope.Variable) {
	if !v.Reserved && c.profile.reserves(v.Name) {
		c.warn(v.At, v.Name, lint.Unbindable(v, v.Name, "a function of "+c.profile.name))
	}
}

// checkName warns of a name that cannot be used as u uses it, and reports whether there was no cause.
func (c *checker) checkName(u *scope.Use) bool {
	p, name := c.profile, u.Name
	changes := u.Role == scope.Define || u.Role == scope.Assign
	switch {
	case u.Local != nil:
		return true
	case changes && (p.reserves(name) || (whole.IsReserved(name) && p.builtins[name])):
		c.warn(u.At, name, fmt.Sprintf("%s is built into %s, and cannot be given another value: rename it", name, p.name))
	case p.has(name) || c.program.Definitions[name] != nil || c.hidden.mayDefine(name) || c.hidden.mayBindFor(u):
		return true
	case u.Role == scope.Assign:
		c.warn(u.At, name, fmt.Sprintf("setq cannot assign %s, which nothing defines%s", name, c.hintFor(u, "; def or var makes a variable")))
	default:
		c.warn(u.At, name, c.whyUnknown(u))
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
	for _, other := range shippedProfiles() {
		if other.has(name) {
			return fmt.Sprintf("%s, which %s has", lacks, other.name)
		}
	}
	if isBuiltin(name) {
		return lacks + ", which lbm has on the desktop"
	}
	return fmt.Sprintf("nothing defines %s%s", name, c.hintFor(u, ""))
}

var shippedProfiles = sync.OnceValue(func() (profiles []*Profile) {
	for _, name := range shipped {
		if p, err := Load(name); err == nil {
			profiles = append(profiles, p)
		}
	}
	return profiles
})

// hintFor returns the end of the warning for an unknown name, which is otherwise if there is nothing better to say.
func (c *checker) hintFor(u *scope.Use, otherwise string) string {
	if file := c.hidden.neverRun[u.Name]; file != nil {
		return fmt.Sprintf(": %s would, but it is never given to read-eval-program", file.Name)
	}
	var locals []string
	for v := u.Scope; v != nil; v = v.Outer {
		locals = append(locals, v.Name)
	}
	nearest, known := c.explained[u.Name]
	if !known {
		if c.globals == nil {
			builtins := slices.DeleteFunc(lisp.Builtins(), c.profile.lacks)
			c.globals = slices.Concat(slices.Sorted(maps.Keys(c.program.Definitions)), slices.Sorted(maps.Keys(c.program.Imports)))
			c.globals = slices.Concat(c.globals, likeliestFirst(builtins), c.profile.Names())
		}
		nearest = vm.Nearest(u.Name, c.globals)
		c.explained[u.Name] = nearest
	}
	if nearest = vm.Nearest(u.Name, locals, []string{nearest}); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	return otherwise
}

// likeliestFirst puts setq before set, so that it is what setf suggests: the two take their arguments alike.
func likeliestFirst(builtins []string) []string { return append([]string{"setq"}, builtins...) }

// hiddenDefinitions knows the names that a program may define in other ways than by def.
type hiddenDefinitions struct {
	program *whole.Program
	names   map[string]bool
	// stems holds what is given to macros that make names, and inMacros the variables around the calls of macros.
	stems    []string
	inMacros map[string]bool
	// native says that the program loads a native library, whose functions start with ext-.
	native bool
	// neverRun holds the imported file that defines each name, if the program never evaluates it.
	neverRun map[string]*whole.File
}

func (h *hiddenDefinitions) mayDefine(name string) bool {
	return h.names[name] || h.program.Imports[name] != nil || h.program.Unseen != nil || (h.native && strings.HasPrefix(name, "ext-")) ||
		slices.ContainsFunc(h.stems, func(stem string) bool { return strings.Contains(name, stem) })
}

// mayBindFor reports whether u is in a macro whose caller may have a variable of that name.
func (h *hiddenDefinitions) mayBindFor(u *scope.Use) bool { return u.InMacro && h.inMacros[u.Name] }

func findHiddenDefinitions(program *whole.Program) *hiddenDefinitions {
	h := &hiddenDefinitions{program: program, names: map[string]bool{}, inMacros: map[string]bool{}, neverRun: map[string]*whole.File{}}
	var evaluates, setsAny, readsText, macrosMakeNames bool
	var macroCalls []whole.Site
	for site := range program.Sites() {
		runsFile := program.FilesRunBy(site.Use) != nil
		switch name := site.Name; {
		case site.Local != nil && !program.IsMacroCall(site.Use), runsFile:
		case program.IsMacroCall(site.Use):
			evaluates, macroCalls = true, append(macroCalls, site)
		case name == "set":
			target := scope.QuotedName(site.Form.Nth(1))
			h.names[target], setsAny = true, setsAny || target == ""
		case name == "eval" || name == "eval-program":
			evaluates = true
		case name == "read" || name == "read-program" || name == "read-eval-program" || name == "str2sym":
			readsText, evaluates = true, evaluates || name == "read-eval-program"
			macrosMakeNames = macrosMakeNames || site.InMacro
		case name == "load-native-lib":
			h.native = true
		}
	}
	for _, call := range macroCalls {
		h.addMacroCall(call, macrosMakeNames)
	}
	if evaluates || setsAny {
		h.addData(setsAny, evaluates && readsText)
	}
	for _, file := range program.Files {
		h.addUnrunFile(file, evaluates && readsText)
	}
	return h
}

// addMacroCall takes each name that a macro is given, alone or in a list of names, for one that it may define.
func (h *hiddenDefinitions) addMacroCall(call whole.Site, makesNames bool) {
	for v := call.Scope; v != nil; v = v.Outer {
		h.inMacros[v.Name] = true
	}
	scope.Atoms(call.Form.Cdr(), func(atom value.Value) {
		if name := scope.NameOf(atom); name != "" && makesNames && !whole.IsReserved(name) {
			h.stems = append(h.stems, name)
		} else if name != "" && h.program.Quoted["define"]+h.program.Quoted["defun"]+h.program.Quoted["var"] > 0 {
			h.names[name] = true
		}
	})
}

// addData adds the names that data defines if it is evaluated. If the data may be put together, that is every name in it.
func (h *hiddenDefinitions) addData(everyName, inText bool) {
	for _, form := range h.program.Forms {
		for _, data := range form.Data {
			defining := false
			scope.Atoms(data, func(atom value.Value) {
				if atom.IsBuffer() && inText {
					h.addText(atom.AsBuffer().Text())
				}
				// Quasiquote leaves (def ,name) as the list (def).
				everyName = everyName || (defining && atom.IsNil())
				h.names[scope.NameOf(atom)] = h.names[scope.NameOf(atom)] || defining
				defining = isDefiner(scope.NameOf(atom))
			})
			everyName = everyName || defining
		}
	}
	for name := range h.program.Quoted {
		h.names[name] = h.names[name] || everyName
	}
}

func (h *hiddenDefinitions) addText(text []byte) {
	defining := false
	for word := range whole.Words(text) {
		h.names[word] = h.names[word] || defining
		defining = isDefiner(value.Canonical(word))
	}
}

func isDefiner(name string) bool {
	return name == "define" || name == "defun" || name == "defunret" || name == "defmacro" || name == "var"
}

// addUnrunFile notes what an import defines that is not seen to be evaluated.
func (h *hiddenDefinitions) addUnrunFile(file *whole.File, mayRun bool) {
	if file.Runs {
		return
	}
	forms, _ := file.Read() // what is not Lisp defines nothing
	for _, form := range forms {
		for _, u := range form.Uses {
			if u.Role == scope.Define {
				h.neverRun[u.Name] = file
				h.names[u.Name] = h.names[u.Name] || (mayRun && file.IsUsed)
			}
		}
	}
}
