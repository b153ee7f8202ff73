package vm

import (
	"errors"
	"io"

	"github.com/lbm-go/lbm/lisp/internal/reader"
	"github.com/lbm-go/lbm/lisp/internal/source"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// ReadOn names the built-in (#read-on program last), which evaluates the next form of a
// Program and calls itself with the value. It returns last when no form is left.
var ReadOn = value.Hide("#read-on")

// origins numbers the sources that positions refer to.
type origins struct {
	byNumber []source.Origin // from 1
	numbers  map[source.Origin]int
	// Imports holds the name under which each buffer was imported last.
	Imports map[string]*value.Buffer
}

func (o *origins) number(origin source.Origin) int {
	if origin.Name != "" && o.numbers[origin] == 0 && len(o.byNumber) < value.MaxSource {
		if o.numbers == nil {
			o.numbers = make(map[source.Origin]int)
		}
		o.byNumber = append(o.byNumber, origin)
		o.numbers[origin] = len(o.byNumber)
	}
	return o.numbers[origin]
}

// Place unpacks a position.
func (o *origins) Place(at value.Position) Place {
	number, line, column := at.Unpack()
	if number == 0 {
		return Place{}
	}
	return placeIn(o.byNumber[number-1], tokpar.Pos{Line: line, Column: column})
}

func placeIn(origin source.Origin, pos tokpar.Pos) Place {
	if origin.LinesOnly {
		pos.Column = 0
	}
	return Place{origin.Name, pos.Line, pos.Column}
}

// A Program is source that is read one form at a time.
type Program struct {
	forms      reader.Reader
	origin     source.Origin
	outerConst bool
	warns      bool
}

func (*Program) String() string { return "<program>" }

// NewProgram starts on script. If warns is set, the host hears of what is doubtful in it.
func (m *Machine) NewProgram(script source.Script, warns bool) *Program {
	tokens := tokpar.NewTokenizer(script.Chars)
	tokens.MaxNesting, tokens.MaxTokenSize = m.Compiler.MaxNesting, m.MaxTokenSize
	constant := m.current.constant
	p := &Program{origin: script.Origin, outerConst: constant, warns: warns && m.Warn != nil}
	p.forms = reader.Reader{Tokens: tokens, Intern: m.Intern, Reserve: m.Reserve, Source: m.number(script.Origin), Const: constant}
	if p.warns {
		tokens.Warn = func(pos tokpar.Pos, msg string) { m.Warn(placeIn(script.Origin, pos), msg) }
	}
	return p
}

// Close lets go of the source. A continuation that reads on finds the end.
func (p *Program) Close() { p.forms.Tokens = nil }

// Read returns the next form, or false at the end. It raises read_error.
func (p *Program) Read() (Value, bool) {
	if p.forms.Tokens == nil {
		return value.Nil, false
	}
	form, err := p.forms.Read()
	if err == nil || err == io.EOF {
		return form, err == nil
	}
	e := &Error{Value: value.ReadError, Msg: err.Error(), Cause: err}
	if syntax := new(tokpar.Error); p.origin.Name != "" && errors.As(err, &syntax) {
		e.Msg, e.Place = syntax.Msg, placeIn(p.origin, syntax.Pos)
	}
	panic(e)
}

// ReadOn is the built-in of that name.
func (m *Machine) ReadOn(program, last Value) Value {
	p, ok := program.Object().(*Program)
	if !ok {
		m.reject(value.TypeError, 0, program, "a program")
	}
	form, ok := p.Read()
	if !ok {
		m.current.constant = p.outerConst
		return last
	}
	m.current.constant = p.forms.Const
	if p.warns {
		m.Lint(form, func(at value.Position, msg string) { m.Warn(m.Place(at), msg) })
	}
	at := value.NewPosition(p.forms.Source, p.forms.Start.Line, p.forms.Start.Column)
	next := value.Prepend([]Value{ReadOn, program}, value.List(form).Located(at)).Located(at)
	c := m.Locals()
	return m.run(c, m.compile(value.Nil, next, c.Cells))
}
