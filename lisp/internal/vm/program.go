package vm

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"weak"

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
	Imports map[string]weak.Pointer[value.Buffer]
}

func (o *origins) number(origin source.Origin) int {
	if o.numbers == nil {
		o.numbers = make(map[source.Origin]int)
		for i, known := range o.byNumber {
			o.numbers[known] = i + 1
		}
	}
	if origin.Name != "" && o.numbers[origin] == 0 && len(o.byNumber) < value.MaxSource {
		o.byNumber = append(o.byNumber, origin)
		o.numbers[origin] = len(o.byNumber)
	}
	return o.numbers[origin]
}

// adopt gives the empty o the numbers of from.
func (o *origins) adopt(from *origins) { o.byNumber = slices.Clip(from.byNumber) }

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
	forms  reader.Reader
	origin source.Origin
	// open, if set, is called before the first form is read.
	open       func()
	size       int // the bytes of source that it keeps in memory
	outerConst bool
}

func (*Program) String() string { return "<program>" }

// programSize is about what a Program takes beside its source.
const programSize = 640

// Holds is part of value.Holder.
func (p *Program) Holds(func(Value)) int { return programSize + p.size }

// NewProgram starts on text of the given size. If that has a name, the host hears of what is doubtful in it.
func (m *Machine) NewProgram(script source.Script, size int) *Program {
	p := &Program{size: size}
	m.begin(p, script)
	return p
}

// OpenProgram is NewProgram for source in any format. It first reads r when it runs.
func (m *Machine) OpenProgram(name string, r io.Reader, size int) *Program {
	p := &Program{size: size}
	p.open = func() {
		script, err := m.Files.Open(name, r)
		if err != nil {
			panic(&Error{Value: value.ReadError, Msg: err.Error(), Cause: err, Place: Place{File: name}})
		}
		m.begin(p, script)
	}
	return p
}

func (m *Machine) begin(p *Program, script source.Script) {
	p.size += script.Footprint
	m.allocated += int64(programSize + script.Footprint)
	tokens := tokpar.NewTokenizer(script.Chars)
	tokens.MaxNesting, tokens.MaxTokenSize, tokens.Wide = m.Compiler.MaxNesting, m.MaxTokenSize, m.Mode == value.Wide
	p.origin, p.outerConst = script.Origin, m.current.constant
	p.forms = reader.Reader{Tokens: tokens, Intern: m.internRead, Reserve: m.Reserve, Source: m.number(p.origin)}
	if m.warnsOf(p) {
		tokens.Warn = func(pos tokpar.Pos, msg string) { m.Warn(placeIn(p.origin, pos), msg) }
	}
}

// internRead is Intern for a name in source, where it may start with an alias of a module.
func (m *Machine) internRead(name string) Value { return m.Intern(m.Files.Modules.Resolve(name)) }

func (m *Machine) warnsOf(p *Program) bool { return m.Warn != nil && p.forms.Source != 0 }

// Close lets go of the source. A continuation that reads on finds the end.
func (p *Program) Close() { *p = Program{} }

// Read returns the next form, or false at the end. It raises read_error.
func (p *Program) Read() (Value, bool) {
	if open := p.open; open != nil {
		p.open = nil
		open()
	}
	if p.forms.Tokens == nil {
		return value.Nil, false
	}
	form, err := p.forms.Read()
	if err != nil && err != io.EOF {
		panic(ReadError(p.origin, err))
	}
	return form, err == nil
}

// ReadError returns the error for a failure to read source.
func ReadError(origin source.Origin, err error) *Error {
	e := &Error{Value: value.ReadError, Msg: err.Error(), Cause: err}
	if syntax := new(tokpar.Error); !errors.As(err, &syntax) {
		return e
	} else if origin.Name == "" {
		e.Msg = fmt.Sprintf("cannot read the string: %s, at its line %d, column %d", syntax.Msg, syntax.Pos.Line, syntax.Pos.Column)
	} else {
		e.Msg, e.Place = syntax.Msg, placeIn(origin, syntax.Pos)
	}
	return e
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
	m.noteForm(p, form)
	at := value.NewPosition(p.forms.Source, p.forms.Start.Line, p.forms.Start.Column)
	next := value.Prepend([]Value{ReadOn, program}, value.List(form).Located(at)).Located(at)
	c := m.Locals()
	fn := newFunction(value.Nil, next, c.Cells)
	fn.RunsOnce = true
	return m.run(c, fn)
}

// noteForm shows a top-level form of a file to the observer, and warns of its faults.
func (m *Machine) noteForm(p *Program, form Value) {
	if m.Observer != nil && p.forms.Source != 0 {
		m.Observer.Read(p, form)
	}
	if m.warnsOf(p) {
		m.Lint(form, func(at value.Position, msg string) { m.Warn(m.Place(at), msg) })
	}
}
