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
func ReadDefinition(name, source string, mode value.Mode, intern func(name string) Value) (Value, error) {
	r := reader.Reader{
		Tokens:  tokpar.NewTokenizer(tokpar.NewByteStream(strings.NewReader(source))),
		Reserve: func(int64) {},
		Intern:  intern,
	}
	r.Tokens.Wide = mode == value.Wide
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
	for _, s := range m.Symbols.Symbols() {
		if outdated(s.Name) && !m.Defined(s) {
			m.Define(s, value.Unbound)
			delete(m.loaded, s)
		}
	}
}

// NamesBuiltin reports whether v is a symbol that can be called, also one that the library has yet to supply.
func (m *Machine) NamesBuiltin(v Value) bool {
	if v.IsVariable() {
		m.Global(v.Symbol())
	}
	return m.Builtin(v) != nil
}

// CallPlace returns the innermost position in source at which the current process is.
func (m *Machine) CallPlace() Place { return m.placeOf(m.current) }

func (m *Machine) placeOf(p *Process) Place {
	if p.pc != nil {
		for f := range p.frames() {
			for _, pos := range f.pc.Site.Calls() {
				if at := m.Place(pos); at.File != "" {
					return at
				}
			}
		}
	}
	return Place{}
}
