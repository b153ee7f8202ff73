// Package keep finds the names that a program depends on by their spelling. Names are data in this language, so one
// that might be quoted, evaluated or reached from outside can be neither changed nor removed. docs/minify.md gives the rules.
package keep

import (
	"bytes"
	"slices"
	"strings"
	"sync"

	"github.com/lbm-go/lbm/lisp/ext"
	extfile "github.com/lbm-go/lbm/lisp/ext/file"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// alwaysKept are the names that firmware calls, and those that the macros of LispBM's library bind around their bodies.
var alwaysKept = []string{"main", "break", "return", "a01", "a02", "a03", "a04"}

type set map[string]bool

// Names says which names of a program must stay as they are.
type Names struct {
	program *analysis.Program
	// everywhere holds the names that stay in every role, and globals those that stay as globals.
	everywhere, globals set
	// host holds the names of the device or the host, and mentioned the words in strings and data files.
	host, mentioned set
	// made holds the outlines of the names that str2sym may make.
	made []outline
	// inMacros holds the names that a macro may see.
	inMacros set
	// makesNames says that the program turns text into names, and buildsNames that it computes that text.
	makesNames, buildsNames bool
	// whyAllGlobals and whyAllLocals are the notes that keep them.
	whyAllGlobals, whyAllLocals *analysis.Warning
	// Exposed holds the variables that are in scope where code is evaluated.
	Exposed    map[*analysis.Variable]bool
	allGlobals bool
	// evaluatesAnywhere says that any call may evaluate code among the locals around it.
	evaluatesAnywhere bool
	// Notes tell of what keeps all globals or all locals, and of what may need some.
	Notes []analysis.Warning
}

// Find returns those of program. The names in host stay too, and so do all globals unless they are free to change.
func Find(program *analysis.Program, host []string, globalsAreFree bool) *Names {
	k := &Names{
		program: program, everywhere: set{}, globals: set{}, host: set{}, mentioned: set{},
		inMacros: set{}, Exposed: map[*analysis.Variable]bool{}, allGlobals: !globalsAreFree,
	}
	for _, name := range host {
		k.host[strings.ToLower(name)] = true
	}
	for _, name := range alwaysKept {
		k.everywhere[name] = true
	}
	for _, file := range program.Files {
		k.keepData(file)
		k.keepWhatIsUsedEarly(file)
	}
	k.keepWhatMacrosSee()
	k.keepWhatFunctionsShow()
	k.keepWhatIsEvaluated()
	for site := range program.Sites() {
		if program.UsesModules && site.Calls("use") && !k.allGlobals {
			k.allGlobals, k.Notes = true, append(k.Notes, site.Warning("this uses a module, so every global keeps its name"))
		}
	}
	return k
}

// Stays reports whether name must stay in every role. The names that start with ext- belong to native libraries.
func (k *Names) Stays(name string) bool {
	return k.everywhere[name] || k.host[name] || k.mentioned[name] || strings.HasPrefix(name, "ext-") || k.mayBeMade(name)
}

func (k *Names) mayBeMade(name string) bool {
	return slices.ContainsFunc(k.made, func(o outline) bool { return o.fits(name) })
}

// IsTaken reports whether a local that got this name could be mistaken for something else.
func (k *Names) IsTaken(name string) bool {
	return k.everywhere[name] || k.host[name] || (k.evaluatesAnywhere && k.Stays(name))
}

// Global reports whether the global called name must stay.
func (k *Names) Global(name string) bool {
	return k.allGlobals || k.Needs(name) || k.globals[name] || k.program.Definitions[name] == nil
}

// Needs reports whether a global called name may be reached though no form of the program uses it.
func (k *Names) Needs(name string) bool {
	return k.Stays(name) || IsPredefined(name) || supplied()[name]
}

// HasAllGlobals reports whether every one must stay.
func (k *Names) HasAllGlobals() bool { return k.allGlobals }

// supplied returns the names that the command lbm defines, which a script may look at before it defines them too.
var supplied = sync.OnceValue(func() set {
	names := set{"args": true}
	for _, library := range ext.All(extfile.Extension(nil), nil) {
		for _, f := range library.Functions {
			names[code.ParseForm(f.Form).Name] = true
		}
	}
	return names
})

// IsPredefined reports whether the language gives name a meaning.
func IsPredefined(name string) bool { return builtin.Lookup(name) != nil || analysis.IsReserved(name) }

func (k *Names) keepData(file *analysis.File) {
	if file.IsData() {
		// A font or an image mentions no name, though some of its bytes are letters.
		if text := cleanText(file.Text); file.Runs || !bytes.Contains(bytes.TrimRight(text, "\x00"), []byte{0}) {
			k.mention(text)
		}
	}
	for _, form := range file.Forms {
		for _, data := range form.Data {
			k.keepAllIn(data)
		}
		for _, v := range form.Variables {
			if v.Reserved || v.Binding == analysis.Stray {
				k.everywhere[v.Name] = true
			}
		}
	}
}

// cleanText returns the content of a file in UTF-8, if it is in one of the encodings that source may have.
func cleanText(content []byte) []byte {
	text, err := syntax.Decode(content)
	if err != nil {
		return content
	}
	return []byte(text)
}

func (k *Names) keepAllIn(data value.Value) {
	analysis.Atoms(data, func(atom value.Value) {
		if atom.IsBuffer() {
			k.mention(atom.AsBuffer().Data)
		} else if name := analysis.NameOf(atom); name != "" {
			k.everywhere[name] = true
		}
	})
}

func (k *Names) mention(text []byte) {
	for word := range analysis.NamesIn(text) {
		k.mentioned[word] = true
	}
}

// keepWhatMacrosSee keeps the names in the arguments of macros, and the free names in their bodies.
func (k *Names) keepWhatMacrosSee() {
	for site := range k.program.Sites() {
		if site.InMacro && site.IsGlobal() {
			k.everywhere[site.Name], k.inMacros[site.Name] = true, true
		}
		if k.callsMacro(site.Use) {
			k.expose(site.Scope)
			if !k.program.InMacroCall(site.Within) {
				k.keepAllIn(site.Form.Cdr())
				analysis.Atoms(site.Form.Cdr(), func(atom value.Value) { k.inMacros[analysis.NameOf(atom)] = true })
			}
		}
	}
}

// callsMacro is IsMacroCall, also for a macro that only text defines, or a file that is not at hand.
func (k *Names) callsMacro(u *analysis.Use) bool {
	if k.program.IsMacroCall(u) {
		return true
	} else if u.Role != analysis.Call || u.Local != nil || analysis.IsReserved(u.Name) {
		return false
	}
	unknown := k.program.Definitions[u.Name] == nil && !k.host[u.Name] && !IsPredefined(u.Name)
	return (unknown && k.program.Unseen != nil) || (k.mentioned[u.Name] && (k.mentioned["macro"] || k.mentioned["defmacro"]))
}

// expose keeps v and the variables around it. What is evaluated there may mean a global by the same name.
func (k *Names) expose(v *analysis.Variable) {
	for ; v != nil && !k.Exposed[v]; v = v.Outer {
		k.Exposed[v], k.globals[v.Name] = true, true
	}
}

// keepWhatIsUsedEarly keeps each global that file reads before it first defines it: a host must have defined it too.
func (k *Names) keepWhatIsUsedEarly(file *analysis.File) {
	defined := set{}
	elsewhere := func(s analysis.Site) bool { return s.In.File != file }
	for _, form := range file.Forms {
		for _, u := range form.Uses {
			if u.Role == analysis.Define {
				defined[u.Name] = true
			} else if !u.InFunction && u.IsGlobal() && !defined[u.Name] && !slices.ContainsFunc(k.program.Definitions[u.Name], elsewhere) {
				k.globals[u.Name] = true
			}
		}
	}
}
