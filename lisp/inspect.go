package lisp

import (
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Process describes a Lisp process.
type Process struct {
	ID   int
	Name string
	// State says in words what it is doing, and Pos where.
	State string
	Pos   Position
	// Messages counts those in its mailbox, and Dropped those that a full mailbox has lost.
	Messages, Dropped int
}

// Processes describes the living processes, in order of id.
func (in *Interp) Processes() ([]Process, error) {
	s, err := in.core().Acquire()
	if err != nil {
		return nil, err
	}
	defer s.Release()
	var all []Process
	for _, p := range s.Statuses() {
		all = append(all, Process{p.ID, p.Name, p.State, Position(p.Place), p.Messages, p.Dropped})
	}
	return all, nil
}

// Globals returns, in order, the names that scripts and the host have defined.
func (in *Interp) Globals() ([]string, error) {
	s, err := in.core().Acquire()
	if err != nil {
		return nil, err
	}
	defer s.Release()
	var names []string
	for _, symbol := range s.Symbols.Symbols() {
		if s.Defined(symbol) {
			names = append(names, symbol.Name)
		}
	}
	slices.Sort(names)
	return names, nil
}

// Builtins returns, in order, the names that the language itself gives a meaning.
func Builtins() []string { return builtin.Names() }

// Doc returns a few lines of help on a name of the language, or false if there are none.
func Doc(name string) (string, bool) {
	e := builtin.Lookup(value.Canonical(strings.ToLower(name)))
	if e == nil {
		return "", false
	}
	return help(e.Form, e.Doc, e.Example), true
}

func help(form, doc, example string) string {
	if example == "" {
		return form + "\n" + doc
	}
	return form + "\n" + doc + "\nExample: " + example
}

// Builtins is like the function [Builtins], but includes the names of the interpreter's extensions.
func (in *Interp) Builtins() []string {
	return in.core().Extensions().Names(slices.DeleteFunc(Builtins(), in.core().Current().Symbols.Omits))
}

// Doc is like the function [Doc], but knows the interpreter's extensions too.
func (in *Interp) Doc(name string) (string, bool) {
	if f := in.core().Extensions().Lookup(strings.ToLower(name)); f != nil {
		return help(f.Form, f.Doc, f.Example), true
	}
	return Doc(name)
}

// Disassemble lists the instructions of the function in a global, for people to read. The listing may differ in any release.
func (in *Interp) Disassemble(name string) (string, error) {
	fn, err := in.Get(name)
	if err != nil {
		return "", err
	}
	s, err := in.core().Acquire()
	if err != nil {
		return "", err
	}
	defer s.Release()
	return s.Disassemble(host.Value(fn).Raw())
}
