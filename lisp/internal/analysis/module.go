package analysis

import (
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A namespace says what the globals in a module's source are called outside it.
type namespace struct {
	prefix  string
	defined map[string]bool
	aliases map[string]string // the prefix of each module that it uses
}

// namespaceOf returns that of a module with these uses. prefixOf gives that of a module which it uses.
func namespaceOf(uses []*Use, prefix string, prefixOf func(path, alias string) string) *namespace {
	n := &namespace{prefix, map[string]bool{}, map[string]string{}}
	for _, u := range uses {
		if u.Role == Define && u.cell != nil && !IsReserved(u.Name) {
			n.defined[u.Name] = true
		} else if path, alias := usedModule(u); alias != "" {
			n.aliases[alias] = prefixOf(path, alias)
		}
	}
	return n
}

// usedModule returns the arguments of a call of use, if both are literal.
func usedModule(u *Use) (path, alias string) {
	if !u.Calls("use") || LiteralText(u.Form.Nth(1)) == "" {
		return "", ""
	}
	return LiteralText(u.Form.Nth(1)), QuotedName(u.Form.Nth(2))
}

func (n *namespace) qualified(name string) string {
	if n.defined[name] {
		return n.prefix + "/" + name
	} else if alias, rest, ok := strings.Cut(name, "/"); ok && n.aliases[alias] != "" {
		return n.aliases[alias] + "/" + rest
	}
	return name
}

// Qualify renames, in the forms of a module that the reader has just made, its own globals and those of the modules that it uses.
func Qualify(forms []value.Value, prefix string, intern func(string) value.Value, prefixOf func(path, alias string) string) {
	var uses []*Use
	for i := range forms {
		Walk(forms[i], forms[i].Position(), Visitor{Use: func(u *Use) { uses = append(uses, u) }})
	}
	n := namespaceOf(uses, prefix, prefixOf)
	rename := func(name *value.Value) {
		if qualified := n.qualified(NameOf(*name)); qualified != NameOf(*name) {
			*name = intern(qualified)
		}
	}
	for _, u := range uses {
		if u.cell != nil && u.Local == nil {
			rename(&u.cell.Car)
		}
	}
	for _, u := range uses {
		if u.Role == Define && u.Form.HasHead(value.Macro) {
			renameQuoted(u.Form.Nth(2), false, rename)
		}
	}
	for i := range forms {
		rename(&forms[i])
	}
}

// renameQuoted goes through the names that form quotes. Those in a macro's body are likely to be evaluated.
func renameQuoted(form value.Value, isQuoted bool, rename func(*value.Value)) {
	isQuoted = isQuoted || form.HasHead(value.Quote)
	for ; form.IsCons(); form = form.Cdr() {
		if isQuoted {
			rename(&form.AsCons().Car)
		}
		renameQuoted(form.Car(), isQuoted, rename)
	}
}

// qualify gives the uses in file the names that their globals have in the whole program.
func (p *Program) qualify(file *File) {
	prefix, isModule := p.prefixes[file.Import]
	pathOf := func(name string) string {
		if path.IsAbs(name) {
			return name
		}
		return path.Join(path.Dir(file.Import), name)
	}
	var uses []*Use
	for _, form := range file.Forms {
		uses = append(uses, form.Uses...)
	}
	n := namespaceOf(uses, prefix, func(name, alias string) string {
		if _, known := p.prefixes[pathOf(name)]; !known {
			if slices.Contains(slices.Collect(maps.Values(p.prefixes)), alias) {
				alias += "#" + strconv.Itoa(len(p.prefixes)+1)
			}
			p.prefixes[pathOf(name)], p.UsesModules = alias, true
		}
		return p.prefixes[pathOf(name)]
	})
	if !isModule {
		clear(n.defined)
	}
	file.namespace = n
	for _, u := range uses {
		if name, alias := usedModule(u); alias != "" {
			u.module = pathOf(name)
		} else if u.Local == nil && u.cell != nil {
			u.Name = n.qualified(u.Name)
		}
	}
}

// Missing returns the paths of the files that the program evaluates by load or use, and that are not among its sources.
func (p *Program) Missing() (paths []string) {
	for _, site := range p.Unseen {
		for _, name := range p.FilesRunBy(site.Use) {
			if name != "" && p.FileAt(name) == nil && !slices.Contains(paths, name) {
				paths = append(paths, name)
			}
		}
	}
	return paths
}

// Spelling returns how a file, which may be nil, spells the global called name, or "" if it is in a module that the file does not use.
func (p *Program) Spelling(name string, in *File) string {
	prefix, bare, _ := strings.Cut(name, "/")
	if in == nil || bare == "" || !slices.Contains(slices.Collect(maps.Values(p.prefixes)), prefix) {
		return name
	} else if in.namespace.prefix == prefix {
		return bare
	}
	for _, alias := range slices.Sorted(maps.Keys(in.namespace.aliases)) {
		if in.namespace.aliases[alias] == prefix {
			return alias + "/" + bare
		}
	}
	return ""
}
