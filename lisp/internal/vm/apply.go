package vm

import (
	"cmp"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// operator puts the operator of in's call in its slot. If that is a macro,
// it starts the expansion in place of the call, and reports false.
func (m *Machine) operator(in *code.Instr) bool {
	p := m.current
	slot := p.regs.At(in.B + code.ClosureSlot)
	if in.Sense {
		*slot = m.load(in.K)
	}
	if !slot.HasHead(value.Macro) {
		return true
	}
	if in.Sense {
		m.retire(in.Site.Unit) // compiled again, it expands the macro in line
	}
	p.pc = in.Site.Resume[in.Version]
	form := m.formAt(in.Site, in.Site.Form)
	m.Eval(value.NewCons(Quote(*slot), form.Cdr()).Located(form.Position()))
	return false
}

// Quote returns a form whose value is v.
func Quote(v Value) Value { return value.List(value.Quote, v) }

// Apply makes the value of the built-in being applied that of operator applied to args.
// A macro or special form takes args as its source.
func (m *Machine) Apply(operator Value, args ...Value) Value {
	p := m.current
	size := int64(len(args)) * int64(value.Size)
	m.ensure(int64(p.base()+p.pc.B) + size)
	p.spread = p.base() + p.pc.B + int32(size)
	callee := p.regs.At(p.pc.B)
	copy(callee.Span(int32(len(args))), args)
	*callee.At(code.ClosureSlot) = operator
	n := int32(len(args))
	if b := m.Builtin(operator); b != nil && b.Control {
		p.resume = func() { m.apply(n) } // or (apply apply …) would nest on Go's stack
	} else {
		m.applyAny(n)
	}
	return value.Transferred
}

// applyAny is apply for an operator that may also be a macro or a special form.
func (m *Machine) applyAny(n int32) {
	callee := m.current.regs.At(m.current.pc.B)
	operator := *callee.At(code.ClosureSlot)
	if operator.HasHead(value.Macro) {
		operator = Quote(operator)
	} else if !compile.IsSpecialForm(operator) {
		m.apply(n)
		return
	}
	m.Reserve(int64(n) * value.ConsSize)
	m.Eval(value.NewCons(operator, value.List(callee.Span(n)...)))
}

// apply applies the operator of the call at pc to the n arguments that follow it.
func (m *Machine) apply(n int32) {
	p := m.current
	callee := p.regs.At(p.pc.B)
	operator, args := *callee.At(code.ClosureSlot), callee.Span(n)
	m.fuel--
	if b := m.Builtin(operator); b != nil {
		if m.applying = b; !b.Accepts(len(args)) {
			m.Fail(b.BadCount, "expected %s, got %d", Arity(b.Min, b.Max), n)
		}
		if result := m.invoke(b, args); result != value.Transferred {
			p.deliver(result)
			p.spread = 0
		}
		return
	}
	switch k := continuationOf(operator); {
	case operator.IsClosure() || operator.HasHead(value.ClosureHead):
		m.enter(m.closureOf(operator), n)
	case k != nil:
		m.reenter(k, optionalArgument(args))
	case operator.Kind() == value.KindEscape:
		m.escape(operator, optionalArgument(args))
	case m.NamesBuiltin(operator):
		m.apply(n)
	case compile.IsSpecialForm(operator):
		Raise(value.EvalError, "the special form %s cannot be called through a variable", operator.Brief())
	case p.pc.Site.Form.Car().IsVariable():
		Raise(value.EvalError, "%s is %s, which is not a function", p.pc.Site.Form.Car().Brief(), operator.Brief())
	default:
		Raise(value.EvalError, "%s is not a function", operator.Brief())
	}
}

// enter starts a frame for c on the n arguments of the call at pc.
func (m *Machine) enter(c *value.Closure, n int32) {
	p, fn := m.current, code.FunctionOf(c)
	if fn.Shared && fn.Arity < 0 {
		fn = m.private(fn)
		c.Lambda = &fn.Lambda
	}
	if m.prepare(fn); n < fn.Arity {
		name := cmp.Or(fn.Name, "the function")
		Raise(value.EvalError, "%s: expected %s %s, got %d", name, Arity(int(fn.Arity), int(fn.Arity)), fn.Params.Brief(), n)
	}
	in := p.pc
	if !in.Op.IsTail() && p.depthLeft() <= 0 {
		Raise(value.OutOfStack, "calls nest deeper than the limit of %d", m.MaxDepth)
	}
	m.ensure(int64(p.base()) + int64(in.B) + int64(fn.FrameSize))
	callee := p.regs.At(in.B)
	if n > fn.Arity {
		m.Reserve(value.ClosureSize + int64(n-fn.Arity+1)*value.ConsSize)
		c = c.WithSurplus(value.List(callee.Span(n)[fn.Arity:]...))
	}
	if in.Op.IsTail() {
		copy(p.regs.Span(fn.Arity), callee.Span(fn.Arity))
	} else {
		*callee.At(code.LinkSlot) = value.Control(in, p.depthLeft()-1)
		p.regs = callee
	}
	*p.regs.At(code.ClosureSlot) = c.Value()
	p.pc, p.spread = fn.Entry.Next(), 0
}

// prepare compiles fn if it needs it.
func (m *Machine) prepare(fn *code.Function) {
	if fn.Arity < 0 {
		compile.Compile(m, m.Compiler, fn)
	}
}

// closureOf returns the closure that v stands for now, since a script can build or edit one as a list.
func (m *Machine) closureOf(v Value) *value.Closure {
	if v.IsClosure() && !v.AsClosure().Exposed {
		return v.AsClosure()
	}
	c := m.closeOver(v.Nth(3))
	fn := m.function(v.Nth(1), v.Nth(2), c.Cells)
	c.Lambda = &fn.Lambda
	if !v.IsClosure() {
		return c
	}
	// Frames that run the old closure index its cells, so it takes the new code only if those are the same.
	if old := v.AsClosure(); old.Rest == c.Rest && slices.Equal(old.Cells, c.Cells) {
		fn.Name = cmp.Or(fn.Name, code.FunctionOf(old).Name)
		old.Lambda, old.Exposed = c.Lambda, false
	}
	return c
}

// Surplus returns the arguments that rest-args sees.
func (m *Machine) Surplus() Value { return m.current.closure().Surplus() }

// Lambda returns a function of the global environment.
func Lambda(name string, params, body Value) Value {
	fn := code.NewFunction(params, body, nil)
	fn.Name = name
	return value.NewClosure(&fn.Lambda, 0).Value()
}
