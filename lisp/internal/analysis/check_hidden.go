package analysis

import (
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// hiddenDefinitions knows the names that a program may define in other ways than by def.
type hiddenDefinitions struct {
	program *Program
	names   map[string]bool
	// stems holds what is given to macros that make names, and inMacros the variables around the calls of macros.
	stems    []string
	inMacros map[string]bool
	// native says that the program loads a native library, whose functions start with ext-.
	native bool
	// neverRun holds the imported file that defines each name, if the program never evaluates it.
	neverRun map[string]*File
}

func (h *hiddenDefinitions) mayDefine(name string) bool {
	return h.names[name] || h.program.Imports[name] != nil || h.program.Unseen != nil || (h.native && strings.HasPrefix(name, "ext-")) ||
		slices.ContainsFunc(h.stems, func(stem string) bool { return strings.Contains(name, stem) })
}

// mayBindFor reports whether u is in a macro whose caller may have a variable of that name.
func (h *hiddenDefinitions) mayBindFor(u *Use) bool { return u.InMacro && h.inMacros[u.Name] }

func findHiddenDefinitions(program *Program) *hiddenDefinitions {
	h := &hiddenDefinitions{program: program, names: map[string]bool{}, inMacros: map[string]bool{}, neverRun: map[string]*File{}}
	var evaluates, setsAny, readsText, macrosMakeNames bool
	var macroCalls []Site
	for site := range program.Sites() {
		runsFile := program.FilesRunBy(site.Use) != nil
		switch name := site.Name; {
		case site.Local != nil && !program.IsMacroCall(site.Use), runsFile:
		case program.IsMacroCall(site.Use):
			evaluates, macroCalls = true, append(macroCalls, site)
		case name == "set":
			target := QuotedName(site.Form.Nth(1))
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
func (h *hiddenDefinitions) addMacroCall(call Site, makesNames bool) {
	for v := call.Scope; v != nil; v = v.Outer {
		h.inMacros[v.Name] = true
	}
	Atoms(call.Form.Cdr(), func(atom value.Value) {
		if name := NameOf(atom); name != "" && makesNames && !IsReserved(name) {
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
			Atoms(data, func(atom value.Value) {
				if atom.IsBuffer() && inText {
					h.addText(atom.AsBuffer().Text())
				}
				// Quasiquote leaves (def ,name) as the list (def).
				everyName = everyName || (defining && atom.IsNil())
				h.names[NameOf(atom)] = h.names[NameOf(atom)] || defining
				defining = isDefiner(NameOf(atom))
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
	for word := range NamesIn(text) {
		h.names[word] = h.names[word] || defining
		defining = isDefiner(value.Canonical(word))
	}
}

func isDefiner(name string) bool {
	return name == "define" || name == "defun" || name == "defunret" || name == "defmacro" || name == "var"
}

// addUnrunFile notes what an import defines that is not seen to be evaluated.
func (h *hiddenDefinitions) addUnrunFile(file *File, mayRun bool) {
	if file.Runs {
		return
	}
	forms, _ := file.Read() // what is not Lisp defines nothing
	for _, form := range forms {
		for _, u := range form.Uses {
			if u.Role == Define {
				h.neverRun[u.Name] = file
				h.names[u.Name] = h.names[u.Name] || (mayRun && file.IsUsed)
			}
		}
	}
}
