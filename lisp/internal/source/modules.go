package source

import (
	"maps"
	"path"
	"path/filepath"
	"strconv"
	"strings"
)

// Modules is what is known of the files that scripts have used.
type Modules struct {
	// ByPath holds them by their paths from the folder of the main script, and Aliases has the prefix that each name
	// of the main script's stands for.
	ByPath  map[string]Module
	Aliases map[string]string
}

// A Module is a file whose globals have a prefix.
type Module struct {
	Name, Prefix string
	Done         bool
}

func (m Modules) clone() Modules { return Modules{maps.Clone(m.ByPath), maps.Clone(m.Aliases)} }

// ModulePath returns the path from the main script's folder to what the file called user names.
func (f *Files) ModulePath(user, name string) string {
	folder := path.Dir(filepath.ToSlash(user))
	for known, m := range f.Modules.ByPath {
		if m.Name == user {
			return from(path.Dir(known), name)
		}
	}
	if inner, ok := strings.CutPrefix(folder+"/", f.folder()+"/"); ok {
		return from(inner, name)
	} else if f.folder() == "." {
		return from(folder, name)
	}
	return path.Clean(name)
}

// Module returns that at a path. If it is new, its prefix is alias unless that is taken or the module is private to another.
func (f *Files) Module(modulePath, alias string, private bool) Module {
	all := &f.Modules
	if m, ok := all.ByPath[modulePath]; ok {
		return m
	} else if all.ByPath == nil {
		all.ByPath, all.Aliases = make(map[string]Module), make(map[string]string)
	}
	if _, taken := all.Aliases[alias]; taken || private {
		alias += "#" + strconv.Itoa(len(all.ByPath)+1)
	}
	all.ByPath[modulePath] = Module{Name: from(f.folder(), modulePath), Prefix: alias}
	return all.ByPath[modulePath]
}

// Resolve returns the name of the global that a script means by name.
func (m *Modules) Resolve(name string) string {
	if len(m.Aliases) > 0 {
		if alias, rest, ok := strings.Cut(name, "/"); ok && m.Aliases[alias] != "" {
			return m.Aliases[alias] + "/" + rest
		}
	}
	return name
}
