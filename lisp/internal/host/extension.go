package host

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// An Extension is a lisp.Extension that has been checked and indexed. It never changes.
type Extension struct {
	name   string
	byName map[string]*Member
	// reserved lists the names that only a simulated device can have, whose language omits them.
	reserved []string
}

// A Member is a lisp.Function, with the ArityError of its extension.
type Member struct {
	Form, Doc, Example, Source, ArityError string
	Run                                    func(vm.Call) value.Value
}

// NewExtension returns the extension that has members.
func NewExtension(name string, members []Member) (*Extension, error) {
	e := &Extension{name: name, byName: make(map[string]*Member, len(members))}
	for i := range members {
		if err := e.add(&members[i]); err != nil {
			return nil, e.fault(&members[i], err)
		}
	}
	return e, nil
}

func (e *Extension) fault(f *Member, err error) error {
	return fmt.Errorf("%w, in %s of the extension %s", err, f.Form, e.name)
}

func (e *Extension) add(f *Member) error {
	name, err := SymbolName(strings.ToLower(code.ParseForm(f.Form).Name))
	var symbols value.SymbolTable
	switch {
	case err != nil:
		return err
	case e.byName[name] != nil:
		return errors.New("lisp: the name is given twice")
	case (f.Run == nil) == (f.Source == ""):
		return errors.New("lisp: a function needs either Run or Source")
	case f.Run == nil:
		if _, err := vm.ReadDefinition(name, f.Source, value.Narrow, symbols.Intern); err != nil {
			return fmt.Errorf("lisp: cannot read the source: %w", err)
		}
	}
	e.byName[name] = f
	if !symbols.Intern(name).IsVariable() {
		e.reserved = append(e.reserved, name)
	}
	return nil
}

// fits returns an error if e has a name that is reserved among symbols.
func (e *Extension) fits(symbols *value.SymbolTable) error {
	for _, name := range e.reserved {
		if !symbols.Omits(name) {
			return e.fault(e.byName[name], errReserved(name))
		}
	}
	return nil
}

// Extensions lists those that an interpreter uses, oldest first.
type Extensions []*Extension

// Lookup returns the newest member called name, or nil.
func (list Extensions) Lookup(name string) *Member {
	for _, e := range slices.Backward(list) {
		if f := e.byName[name]; f != nil {
			return f
		}
	}
	return nil
}

// Names adds those of the extensions to names, and returns all in order.
func (list Extensions) Names(names []string) []string {
	for _, e := range list {
		for name := range e.byName {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// load returns the value that the function called name has in m.
func (f *Member) load(m *vm.Machine, name string) value.Value {
	if f.Run == nil {
		v, err := vm.ReadDefinition(name, f.Source, m.Mode, m.Intern)
		if err != nil { // add has read it once, but with narrow numbers
			v, _ = vm.ReadDefinition(name, f.Source, value.Narrow, m.Intern)
		}
		return v
	}
	b := &vm.Builtin{Native: code.ParseForm(f.Form), Fn: f.Run, BadArgument: value.TypeError, Verbatim: true}
	b.Name, b.BadCount = name, m.Intern(strings.ToLower(cmp.Or(f.ArityError, "eval_error")))
	return m.Attach(b)
}
