package lisp

import (
	"runtime/debug"
	"strings"
	"sync"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/host"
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

	once    sync.Once
	indexed *host.Extension
	err     error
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

func (e *Extension) index() {
	members := make([]host.Member, len(e.Functions))
	for i := range e.Functions {
		f := &e.Functions[i]
		members[i] = host.Member{Form: f.Form, Doc: f.Doc, Example: f.Example, Source: f.Source, ArityError: e.ArityError}
		if f.Run != nil {
			members[i].Run = f.run
		}
	}
	e.indexed, e.err = host.NewExtension(e.Name, members)
}

// Use gives the interpreter the names of some extensions, now and after every Reset. They cost
// nothing until a script uses them. Scripts may rebind them, and a name that a script has defined stays
// as it is. A later extension hides the same name in an earlier one, or in the language's library.
func (in *Interp) Use(extensions ...*Extension) error {
	var indexed []*host.Extension
	for _, e := range extensions {
		e.once.Do(e.index)
		if e.err != nil {
			return e.err
		}
		indexed = append(indexed, e.indexed)
	}
	return in.core().Use(indexed)
}

func (f *Function) run(c vm.Call) value.Value {
	s, returned := host.SessionOf(c.Machine), false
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
	return s.Adopt(host.Value(result))
}

// State returns the T that belongs to the calling interpreter, which starts as the zero T, also in
// a copy of a [Snapshot]. If *T is an [io.Closer], Reset closes it.
// It should hold no Values, since the memory limit does not see them.
func State[T any](c Call) *T { return host.State[T](c.session) }
