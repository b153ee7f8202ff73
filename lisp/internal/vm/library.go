package vm

import (
	"io"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/reader"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// ReadDefinition reads the source of a library's name, without evaluating it. A lambda form becomes
// a function of the global environment, and any other form, such as a macro or a number, stays as it is.
func ReadDefinition(name, source string, intern func(name string) Value) (Value, error) {
	r := reader.Reader{
		Tokens:  tokpar.NewTokenizer(tokpar.NewByteStream(strings.NewReader(source))),
		Reserve: func(int64) {},
		Intern:  intern,
	}
	form, err := r.Read()
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	if form.HasHead(value.LambdaSymbol) {
		form = Lambda(name, form.Nth(1), form.Nth(2))
	}
	return form, err
}

// Unload forgets what the library gave to the globals that are outdated, unless a script has replaced that.
func (m *Machine) Unload(outdated func(name string) bool) {
	for s := range m.loaded {
		if outdated(s.Name) && !m.Defined(s) {
			s.Unbind()
			delete(m.loaded, s)
		}
	}
}

// Attach makes the symbol of b's name stand for b when it is called, and returns that symbol.
func (m *Machine) Attach(b *Builtin) Value {
	s := m.Intern(b.Name).Symbol()
	s.Native = int32(len(m.Builtins) + len(m.hosts))
	m.hosts = append(m.hosts, b)
	return s.Value()
}

// NamesBuiltin reports whether v is a symbol that can be called, also one that the library has yet to supply.
func (m *Machine) NamesBuiltin(v Value) bool {
	if v.IsVariable() {
		m.Global(v.Symbol())
	}
	return m.Builtin(v) != nil
}

// CallPlace returns the innermost position in source at which the current process is.
func (m *Machine) CallPlace() Place {
	if p := m.current; p.pc != nil {
		for f := range p.frames() {
			if at := m.Place(f.pc.Site.Pos); at.File != "" {
				return at
			}
		}
	}
	return Place{}
}
