package vm

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Coverage records which lines of code have run. A line that several functions share has a record for each.
type Coverage struct {
	lines    map[value.Position]*bool // by the function's first form on the line
	forms    []Value                  // the top-level ones that were read
	programs map[*Program]bool
}

func (c *Coverage) line(first value.Position) *bool {
	if c.lines[first] == nil {
		c.lines[first] = new(bool)
	}
	return c.lines[first]
}

// noteForm records a top-level form of p for coverage.
func (m *Machine) noteForm(p *Program, form Value) {
	if m.Sim == nil || m.Sim.Coverage == nil || p.forms.Source == 0 {
		return
	}
	c := m.Sim.Coverage
	if c.programs == nil {
		c.programs = make(map[*Program]bool)
	}
	c.forms, c.programs[p] = append(c.forms, form), true
}

// Cover reports each record of coverage. To find the code that never ran, it compiles all
// that was read, and reads what was not: after it, scripts that are still loading cannot go on.
func (m *Machine) Cover(report func(at Place, ran bool)) {
	c, options := m.Sim.Coverage, m.Compiler
	var pending []*code.Function
	options.Probes = compile.NewProbes()
	options.Probes.Line, options.Probes.Function = c.line, func(fn *code.Function) { pending = append(pending, fn) }
	for p := range c.programs {
		untilError(func() {
			for form, ok := p.Read(); ok; form, ok = p.Read() {
				c.forms = append(c.forms, form)
			}
		})
	}
	for _, form := range c.forms {
		pending = append(pending, code.NewFunction(value.Nil, form, nil))
	}
	for len(pending) > 0 {
		fn := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		untilError(func() { compile.Compile(m, options, fn) })
	}
	c.forms, c.programs = nil, nil
	for first, ran := range c.lines {
		report(m.Place(first), *ran)
	}
}

// untilError does as much of work as comes before a Lisp error, and returns that.
func untilError(work func()) (e *Error) {
	defer func() {
		thrown := recover()
		if e, _ = thrown.(*Error); thrown != nil && e == nil {
			panic(thrown)
		}
	}()
	work()
	return nil
}
