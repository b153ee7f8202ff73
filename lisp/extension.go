package lisp

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// An Extension is a library of functions, which [Interp.Use] gives to an interpreter.
// Any number of interpreters may use one at once, and it must not change after its first use.
type Extension struct {
	// Name and Doc are the title and the introduction of its part of a reference.
	Name, Doc string
	Functions []Function
	// ArityError is the symbol raised for a wrong number of arguments: "eval_error" by default.
	ArityError string

	once   sync.Once
	byName map[string]*member
	err    error
	// reserved lists the names that only a simulated device can have, whose language omits them.
	reserved []string
}

// A Function is one name of an [Extension]. It has either Run or Source.
type Function struct {
	// Form shows the name and the arguments, as in "(pad text [width] rest...)", and so gives
	// the arity: [x] is optional, and x... stands for any number. Run is called only
	// with an allowed number of arguments; any other is the extension's ArityError.
	Form string
	// Doc says what the function does, and Example is "source => printed value".
	Doc, Example string

	// Run does the work in Go, and must not use the interpreter but through the Call.
	// An error symbol that it returns is data. A panic is an eval_error.
	Run func(Call) Value
	// Source is a lambda or macro form, or a literal for a constant. It is read when the
	// name is first used. A function that calls Lisp functions or sleeps is written this way.
	Source string
}

// Name returns the name in f's Form.
func (f *Function) Name() string { return strings.ToLower(code.ParseForm(f.Form).Name) }

// Arity returns the least and the most arguments that f's Form allows. The most is -1 if there is no bound.
func (f *Function) Arity() (least, most int) {
	form := code.ParseForm(f.Form)
	if form.Max == code.Many {
		return form.Min, -1
	}
	return form.Min, form.Max
}

// A member is a function with the extension that has it.
type member struct {
	*Function
	of *Extension
}

func (e *Extension) index() {
	e.byName = make(map[string]*member, len(e.Functions))
	for i := range e.Functions {
		f := &e.Functions[i]
		if err := e.add(f); err != nil {
			e.err = fmt.Errorf("%w, in %s of the extension %s", err, f.Form, e.Name)
			return
		}
	}
}

func (e *Extension) add(f *Function) error {
	name, err := symbolName(f.Name())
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
	if e.byName[name] = (&member{f, e}); !symbols.Intern(name).IsVariable() {
		e.reserved = append(e.reserved, name)
	}
	return nil
}

// Use gives the interpreter the names of some extensions, now and after every Reset. They cost
// nothing until a script uses them. Scripts may rebind them, and a name that a script has defined stays
// as it is. A later extension hides the same name in an earlier one, or in the language's library.
func (in *Interp) Use(extensions ...*Extension) error {
	for _, e := range extensions {
		if e.once.Do(e.index); e.err != nil {
			return e.err
		}
		for _, name := range e.reserved {
			if !in.current.Load().Symbols.Omits(name) {
				return fmt.Errorf("%w, in %s of the extension %s", errReserved(name), e.byName[name].Form, e.Name)
			}
		}
	}
	in.hosts.Lock()
	defer in.hosts.Unlock()
	s, err := in.acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	in.hosts.extensions = slices.Concat(in.hosts.extensions, extensions)
	s.extensions = in.hosts.extensions
	for _, e := range extensions {
		s.Unload(func(name string) bool { return e.byName[name] != nil })
	}
	return nil
}

// extensions lists those that an interpreter uses, oldest first.
type extensions []*Extension

func (list extensions) lookup(name string) *member {
	for _, e := range slices.Backward(list) {
		if f := e.byName[name]; f != nil {
			return f
		}
	}
	return nil
}

// names adds those of the extensions to names, and returns all in order.
func (list extensions) names(names []string) []string {
	for _, e := range list {
		for name := range e.byName {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// load returns the value that the function called name has in m.
func (f *member) load(m *vm.Machine, name string) value.Value {
	if f.Run == nil {
		v, err := vm.ReadDefinition(name, f.Source, m.Mode, m.Intern)
		if err != nil { // Use has read it once, but with narrow numbers
			v, _ = vm.ReadDefinition(name, f.Source, value.Narrow, m.Intern)
		}
		return v
	}
	b := &vm.Builtin{Native: code.ParseForm(f.Form), Fn: f.run, BadArgument: value.TypeError, Verbatim: true}
	b.Name, b.BadCount = name, m.Intern(strings.ToLower(cmp.Or(f.of.ArityError, "eval_error")))
	return m.Attach(b)
}

func (f *Function) run(c vm.Call) value.Value {
	s, returned := sessionOf(c.Machine), false
	defer func() {
		if returned {
			return
		}
		switch thrown := recover().(type) {
		case nil:
		case *vm.Error:
			panic(thrown)
		default:
			c.Fail(value.EvalError, "%w", &PanicError{thrown, debug.Stack()})
		}
	}()
	result := f.Run(Call{c, s})
	returned = true
	return s.adopt(result)
}

// stateKey tells the states of an interpreter apart by their type.
type stateKey[T any] struct{}

// State returns the T that belongs to the calling interpreter, which starts as the zero T, also in
// a copy of a [Snapshot]. If *T is an [io.Closer], Reset closes it.
// It should hold no Values, since the memory limit does not see them.
func State[T any](c Call) *T {
	state, ok := c.session.states[stateKey[T]{}].(*T)
	if !ok {
		if state = new(T); c.session.states == nil {
			c.session.states = make(map[any]any)
		}
		c.session.states[stateKey[T]{}] = state
		if closer, ok := any(state).(io.Closer); ok {
			c.session.OnClose = append(c.session.OnClose, closer)
		}
	}
	return state
}
