package analysis

import (
	"iter"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Program is a script with its imports.
type Program struct {
	// Files has one for each source.
	Files []*File
	// Forms holds those of every file that runs.
	Forms []*Form
	// Definitions holds the places where each global is defined, and Assigned the globals that a setq or a set changes.
	Definitions map[string][]Site
	Assigned    map[string]bool
	// Imports holds the paths that are imported under each name. A path that is computed is "".
	Imports map[string][]string
	// Quoted counts how often each name is data, as it is in quotes and in patterns.
	Quoted map[string]int
	// Unseen holds the calls that evaluate a file which is not at hand, or cannot be read.
	Unseen []Site
	// MacrosEscape says that a macro may be called by another name than that of its definition.
	MacrosEscape bool

	// UsesModules says that some file is one.
	UsesModules bool
	prefixes    map[string]string // of each module, by its path
	macros      map[string]bool   // the globals that some definition makes a macro
	macroCalls  map[*Use]bool     // of each call that Within leads to: whether it or one around it is a macro's
}

// Load reads sources[0], and each of the others that the program evaluates.
// The error is a syntax error in the first.
func Load(sources []Source, wide bool) (*Program, *vm.Error) {
	p := &Program{
		Definitions: map[string][]Site{}, Assigned: map[string]bool{}, Imports: map[string][]string{},
		Quoted: map[string]int{}, prefixes: map[string]string{}, macros: map[string]bool{}, macroCalls: map[*Use]bool{},
	}
	for _, source := range sources {
		p.Files = append(p.Files, &File{Source: source, wide: wide})
	}
	if err := p.add(p.Files[0]); err != nil {
		return nil, err
	}
	// One file may evaluate what a later one imports.
	for known := 0; known < len(p.Forms); {
		known, p.Unseen = len(p.Forms), nil
		for site := range p.Sites() {
			p.follow(site)
		}
	}
	p.findOtherUses()
	p.MacrosEscape = p.macrosEscape()
	return p, nil
}

// Sites yields every use in the program.
func (p *Program) Sites() iter.Seq[Site] {
	return func(yield func(Site) bool) {
		for _, form := range p.Forms {
			for _, u := range form.Uses {
				if !yield(Site{u, form}) {
					return
				}
			}
		}
	}
}

func (p *Program) add(file *File) (err *vm.Error) {
	if file.Forms, err = file.Read(); err != nil {
		return err
	}
	file.Runs = true
	p.qualify(file)
	p.Forms = append(p.Forms, file.Forms...)
	for _, form := range file.Forms {
		for _, u := range form.Uses {
			p.record(Site{u, form})
		}
		for _, data := range form.Data {
			Atoms(data, func(atom value.Value) { p.Quoted[NameOf(atom)]++ })
		}
	}
	delete(p.Quoted, "")
	return nil
}

func (p *Program) record(site Site) {
	switch {
	case site.Role == Define:
		p.Definitions[site.Name] = append(p.Definitions[site.Name], site)
		p.macros[site.Name] = p.macros[site.Name] || site.Form.HasHead(value.Macro)
	case site.Role == Assign && site.IsGlobal():
		p.Assigned[site.Name] = true
	case site.Calls("set"):
		p.Assigned[QuotedName(site.Form.Nth(1))] = true
	case site.Calls("import"):
		name := QuotedName(site.Form.Nth(2))
		p.Imports[name] = append(p.Imports[name], LiteralText(site.Form.Nth(1)))
	}
}

// LiteralText returns the text of a string, and "" for any other form.
func LiteralText(form value.Value) string {
	if !form.IsBuffer() {
		return ""
	}
	return string(form.AsBuffer().Text())
}

// FilesRunBy returns the paths of the files that a call evaluates, or nil if it is no such call.
func (p *Program) FilesRunBy(u *Use) []string {
	if u.Calls("load") && p.Definitions[u.Name] == nil {
		return []string{LiteralText(u.Form.Nth(1))}
	} else if u.Calls("use") && p.Definitions[u.Name] == nil {
		return []string{u.module}
	}
	evaluated := u.Calls("read-eval-program") ||
		(u.Calls("read-program", "read") && u.Within != nil && u.Within.Calls("eval-program", "eval") &&
			value.Identical(u.Within.Form.Nth(1), u.Form))
	name := NameOf(u.Form.Nth(1))
	if evaluated && name != "" && p.Definitions[name] == nil && !p.Assigned[name] && u.Scope.Find(name) == nil {
		return p.Imports[name]
	}
	return nil
}

// FileAt returns the file that is imported under path, or nil.
func (p *Program) FileAt(path string) *File {
	for _, file := range p.Files {
		if file.Import == path {
			return file
		}
	}
	return nil
}

// follow adds the files that site evaluates.
func (p *Program) follow(site Site) {
	for _, path := range p.FilesRunBy(site.Use) {
		if file := p.FileAt(path); path == "" || file == nil || (!file.Runs && p.add(file) != nil) {
			p.Unseen = append(p.Unseen, site)
		}
	}
}

// findOtherUses marks the files whose name is put to any use beside evaluating them.
func (p *Program) findOtherUses() {
	otherUses := map[string]int{}
	for site := range p.Sites() {
		if site.Role == Read && site.IsGlobal() {
			otherUses[site.Name]++
		} else if p.FilesRunBy(site.Use) != nil {
			otherUses[NameOf(site.Form.Nth(1))]--
		}
	}
	isUsed := map[string]bool{}
	for name, paths := range p.Imports {
		for _, path := range paths {
			isUsed[path] = isUsed[path] || otherUses[name] != 0 || p.Quoted[name] > len(paths)
		}
	}
	for _, file := range p.Files[1:] {
		file.IsUsed = isUsed[file.Import]
	}
}

func (p *Program) macrosEscape() bool {
	named := map[*value.Cons]bool{}
	for _, sites := range p.Definitions {
		for _, site := range sites {
			named[site.Form.Pair()] = true
		}
	}
	for site := range p.Sites() {
		if site.Role != Read || !site.IsGlobal() || site.In.isOneName() {
			continue
		} else if site.Name == "macro" && (site.Form.IsNil() || !named[site.Form.Pair()]) {
			return true
		} else if p.DefinesMacro(site.Name) || (p.Definitions[site.Name] == nil && isLibraryMacro(site.Name)) {
			return true
		}
	}
	return p.Quoted["macro"]+p.Quoted["defmacro"] > 0
}

// DefinesMacro reports whether the program defines the global called name as a macro.
func (p *Program) DefinesMacro(name string) bool { return p.macros[name] }

func isLibraryMacro(name string) bool {
	e := builtin.Lookup(name)
	return e != nil && e.IsMacro()
}

// IsMacroCall reports whether u may call a macro whose treatment of its arguments is unknown.
// What the walk found in those arguments may then be wrong.
func (p *Program) IsMacroCall(u *Use) bool {
	switch {
	case u.Role != Call || IsReserved(u.Name):
		return false
	case u.Local != nil && !u.MaybeGlobal:
		return p.MacrosEscape && (u.Local.Assigned || !u.Local.Value.HasHead(value.LambdaSymbol))
	case p.DefinesMacro(u.Name):
		return true
	case KnowsMacro(u.Name):
		return p.Definitions[u.Name] != nil || p.Assigned[u.Name] || u.Local != nil
	case isLibraryMacro(u.Name):
		return true
	}
	return p.MacrosEscape && (u.Local != nil || u.InMacro || !p.isFunction(u.Name))
}

// isFunction reports whether the global called name is sure to be no macro.
func (p *Program) isFunction(name string) bool {
	return name != "" && !p.Assigned[name] && p.Quoted[name] == 0 &&
		!slices.ContainsFunc(p.Definitions[name], func(s Site) bool { return !s.Form.HasHead(value.LambdaSymbol) })
}

// InMacroCall reports whether IsMacroCall holds for call or for one around it. The call may be nil.
func (p *Program) InMacroCall(call *Use) bool {
	if call == nil {
		return false
	}
	in, known := p.macroCalls[call]
	if !known {
		in = p.IsMacroCall(call) || p.InMacroCall(call.Within)
		p.macroCalls[call] = in
	}
	return in
}
