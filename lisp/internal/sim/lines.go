package sim

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A lineRecord records which lines of code have run. A line that several functions share has a record for each.
type lineRecord struct {
	lines    map[value.Position]*bool // by the function's first form on the line
	forms    []value.Value            // the top-level ones that were read
	programs map[*vm.Program]bool
}

func (c *lineRecord) line(first value.Position) *bool {
	if c.lines[first] == nil {
		c.lines[first] = new(bool)
	}
	return c.lines[first]
}

// note records a top-level form of p.
func (c *lineRecord) note(p *vm.Program, form value.Value) {
	c.forms, c.programs[p] = append(c.forms, form), true
}

// cover reports each record of coverage. To find the code that never ran, it compiles all
// that was read, and reads what was not: after it, scripts that are still loading cannot go on.
func (c *lineRecord) cover(m *vm.Machine, report func(at vm.Place, ran bool)) {
	options := m.Compiler
	var pending []*code.Function
	options.Probes = compile.NewProbes()
	options.Probes.Line, options.Probes.Function = c.line, func(fn *code.Function) { pending = append(pending, fn) }
	for p := range c.programs {
		vm.UntilError(func() {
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
		vm.UntilError(func() { compile.Compile(m, options, fn) })
	}
	c.forms, c.programs = nil, nil
	for first, ran := range c.lines {
		report(m.Place(first), *ran)
	}
}
