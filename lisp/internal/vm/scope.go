package vm

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// box replaces the value in a register with a new cell that holds it.
// It cannot fail, for its instruction does not know which trap it is in.
func (m *Machine) box(register *Value, name Value) {
	m.allocated += value.ConsSize
	*register = value.NewCons(name, *register)
}

// capture returns a closure of lambda over all that is in scope at pc: the running closure's cells, and those in some registers.
func (m *Machine) capture(lambda *value.Lambda, variables []code.Reg) *value.Closure {
	p := m.current
	outer := p.closure()
	if outer == nil {
		return value.NewClosure(lambda, 0)
	}
	n := len(outer.Cells) + len(variables)
	if n > value.ManyCells {
		m.Reserve(value.ClosureSize)
		return &value.Closure{Lambda: lambda, Cells: m.sharedCells(outer.Cells, variables), Rest: outer.Rest}
	}
	m.Reserve(value.ClosureSize + int64(n)*int64(value.PointerSize))
	c := value.NewClosure(lambda, n)
	c.Rest = outer.Rest
	copy(c.Cells, outer.Cells)
	for i, reg := range variables {
		c.Cells[len(outer.Cells)+i] = p.regs.At(reg).AsCons()
	}
	return c
}

// sharedCells returns outer and the cells in some registers, in the memory of the last such list if one starts the other.
// A cell is made by one frame, and those around it stay while it is in scope, so one that matches vouches for all before it.
func (m *Machine) sharedCells(outer []*value.Cons, variables []code.Reg) []*value.Cons {
	if len(variables) == 0 {
		return outer
	}
	regs, cells, n := m.current.regs, m.lastCells, len(outer)+len(variables)
	if known := min(len(cells), n); known <= len(outer) || len(outer) != m.lastOuter || cells[known-1] != regs.At(variables[known-1-len(outer)]).AsCons() {
		m.Reserve(int64(len(outer)) * int64(value.PointerSize))
		cells = append(make([]*value.Cons, 0, n), outer...)
	}
	m.Reserve(int64(max(n-len(cells), 0)) * int64(value.PointerSize))
	for len(cells) < n {
		cells = append(cells, regs.At(variables[len(cells)-len(outer)]).AsCons())
	}
	m.lastCells, m.lastOuter = cells, len(outer)
	return cells[:n:n]
}

// Locals returns a closure, as yet of no function, over all that is in scope at the built-in's call.
func (m *Machine) Locals() *value.Closure {
	p := m.current
	if v := p.pc.Site.Scope.Innermost(); v != nil && !v.Captured {
		p.pc = m.boxFrame(p.top())
	}
	return m.capture(nil, p.pc.Site.Scope.Registers(make([]code.Reg, 0, 16)))
}

// boxFrame moves the variables of f to cells, and returns the instruction that f must go on from.
func (m *Machine) boxFrame(f frame) *code.Instr {
	site := f.pc.Site
	if f.pc.Version == code.Boxed {
		return f.pc
	} else if site.Unit.EmitBoxed != nil {
		site.Unit.EmitBoxed()
	}
	m.ensure(int64(f.base) + int64(site.Unit.FrameSize))
	p := m.current
	for v := range site.Scope.All() {
		register := p.stack[0].At(f.base + v.Reg)
		switch {
		case v.Captured:
			continue
		case v.FilledAt > site.Order:
			*register = value.Placeholder
		case v.Block != nil && !v.Used && !v.Assigned:
			*register = value.Escape(v.Block, p.id, f.base)
		}
		m.box(register, v.Name)
	}
	return site.Resume[code.Boxed]
}

// closeOver returns a closure, as yet of no function, whose variables are the pairs of env.
func (m *Machine) closeOver(env Value) *value.Closure {
	c := new(value.Closure)
	var loop value.LoopDetector
	for entry := env.Pair(); entry != nil && !loop.Revisits(entry); entry = entry.Cdr.Pair() {
		if cell := entry.Car.Pair(); cell != nil && cell.Car.IsVariable() {
			c.Cells = append(c.Cells, cell)
		} else if cell != nil && cell.Car.Is(value.RestArgs) && c.Rest == nil {
			c.Rest = cell
		}
	}
	m.Reserve(value.ClosureSize + int64(len(c.Cells))*int64(value.PointerSize))
	slices.Reverse(c.Cells)
	return c
}

// lookOutward reads the last of names, which are those of c's first cells, passing over unfilled variables.
func (m *Machine) lookOutward(c *value.Closure, names []*value.Symbol) Value {
	wanted := names[len(names)-1]
	for i, name := range slices.Backward(names) {
		if v := c.Cells[i].Cdr; name == wanted && !v.Is(value.Placeholder) {
			return v
		}
	}
	return m.load(wanted.Value())
}

// Set assigns the innermost variable called name at the built-in's call.
func (m *Machine) Set(name *value.Symbol, v Value) {
	for _, cell := range slices.Backward(m.Locals().Cells) {
		if cell.Car.Is(name.Value()) {
			cell.Cdr = v
			return
		}
	}
	m.assign(name, v)
}

// Eval makes the value of the built-in being applied that of form, evaluated in the scope of its call.
func (m *Machine) Eval(form Value) Value {
	p, c := m.current, m.Locals()
	fn := m.function(value.Nil, form, c.Cells)
	// A var in form extends the progn around the call: the rest of that is evaluated with it.
	for p.pc.Site.Statement != nil && fn.Unit.Declares {
		statement := p.pc.Site.Statement
		p.pc = m.boxFrame(p.top())
		form = value.NewCons(value.Progn, value.NewCons(form, m.formAt(p.pc.Site, statement.Rest))).Located(p.pc.Site.Pos)
		fn = m.function(value.Nil, form, c.Cells)
		p.pc = statement.Progn.Resume[code.Boxed]
	}
	return m.run(c, fn)
}

// EvalIn is Eval with the association list env as the only local variables.
func (m *Machine) EvalIn(env, form Value) Value {
	c := m.closeOver(env)
	return m.run(c, m.function(value.Nil, form, c.Cells))
}

func (m *Machine) run(c *value.Closure, fn *code.Function) Value {
	c.Lambda = &fn.Lambda
	m.fuel--
	m.enter(c, 0)
	// A top-level form may run for long, and must not keep the values of the one before alive.
	clear(m.current.regs.Span(fn.FrameSize / value.Size))
	return value.Transferred
}

// VarInCaller does what LispBM does for a var that ends a function: it binds in the progn that called that function.
func (m *Machine) VarInCaller(pattern, v Value) Value {
	p := m.current
	caller := p.caller(p.top())
	if caller.pc.Site.Statement == nil {
		m.Fail(value.EvalError, "only allowed in a progn, and not as its last form")
	}
	m.WarnOnce("var", "since this var ends its function, the device binds it in the caller, and fails unless that is a progn")
	p.regs, p.pc = p.stack[0].At(caller.base), caller.pc
	return m.Eval(value.List(m.Intern("var"), pattern, Quote(v)))
}
