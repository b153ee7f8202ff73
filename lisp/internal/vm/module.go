package vm

import (
	"bytes"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A module is one that a process is running.
type module struct {
	path string
	// alias is what the main script calls it, or "" if another module uses it.
	alias string
	forms Value // that are yet to run
}

func (*module) String() string { return "<module>" }

// Holds is part of value.Holder.
func (m *module) Holds(visit func(Value)) int {
	visit(m.forms)
	return len(m.path)
}

var runModule = value.Hide("#run-module")

// Use is the built-in of that name. The file is read whole, since a function may use a global that is defined below it.
func (m *Machine) Use(name, alias string) Value {
	files, user := &m.Files, m.CallPlace().File
	path, chain := files.ModulePath(user, name), m.modulesRunning()
	if slices.Contains(chain, path) {
		m.Fail(value.EvalError, "the modules use each other in a cycle: %s", strings.Join(append(chain[slices.Index(chain, path):], path), " uses "))
	}
	running := &module{path: path, alias: alias}
	for _, known := range files.Modules.ByPath {
		if known.Name == user {
			running.alias = ""
		}
	}
	known := files.Module(path, alias, running.alias == "")
	if running.alias != "" {
		files.Modules.Aliases[alias] = known.Prefix
	}
	if !known.Done {
		running.forms = m.readModule(path, known.Prefix)
	}
	return m.RunModule(value.NewObject(running))
}

// modulesRunning returns the paths of those that the current process is in, outermost first.
func (m *Machine) modulesRunning() (paths []string) {
	for in := range m.current.Calls() {
		if body := in.Site.Unit.Function.Body; body.HasHead(value.Progn) && body.Nth(2).HasHead(runModule) {
			if running, ok := body.Nth(2).Nth(1).Object().(*module); ok {
				paths = append(paths, running.path)
			}
		}
	}
	slices.Reverse(paths)
	return paths
}

func (m *Machine) readModule(path, prefix string) Value {
	name, data, err := m.Files.Read(path, "", m.Reserve)
	if err != nil {
		m.Fail(value.EvalError, "cannot read %q: %w", path, err)
	}
	// The main script's aliases mean nothing in a module.
	defer func(aliases map[string]string) { m.Files.Modules.Aliases = aliases }(m.Files.Modules.Aliases)
	aliases, program := m.Files.Modules.Aliases, m.OpenProgram(name, bytes.NewReader(data), len(data))
	m.Files.Modules.Aliases = nil
	var forms []Value
	for form, ok := program.Read(); ok; form, ok = program.Read() {
		m.noteForm(program, form)
		forms = append(forms, form)
	}
	m.Files.Modules.Aliases = aliases
	m.Qualify(forms, prefix, m.Intern, func(used, alias string) string {
		return m.Files.Module(m.Files.ModulePath(name, used), alias, true).Prefix
	})
	return m.NewList(forms...)
}

// RunModule evaluates the next form of a module, and then goes on with the others.
func (m *Machine) RunModule(v Value) Value {
	running, ok := v.Object().(*module)
	if !ok {
		m.reject(value.TypeError, 0, v, "a module")
	} else if running.forms.IsCons() {
		form, rest := running.forms.Car(), &module{running.path, running.alias, running.forms.Cdr()}
		// In a list of its own, a var cannot extend the progn.
		body := value.List(value.Progn, value.List(value.ListSymbol, form), value.List(runModule, value.NewObject(rest)))
		c := m.closeOver(value.Nil)
		fn := newFunction(value.Nil, body, nil)
		fn.RunsOnce = true
		return m.run(c, fn)
	}
	known := m.Files.Modules.ByPath[running.path]
	known.Done = true
	m.Files.Modules.ByPath[running.path] = known
	if running.alias != "" && running.alias != known.Prefix {
		m.copyExports(known.Prefix+"/", running.alias+"/")
	}
	return value.T
}

// copyExports serves the code that was read before its alias was known.
func (m *Machine) copyExports(from, to string) {
	for _, s := range m.Symbols.Symbols() {
		if name, ok := strings.CutPrefix(s.Name, from); ok && m.isBound(s.Value().Slot()) {
			m.Define(m.Intern(to+name).Symbol(), m.Bound(s))
		}
	}
}
