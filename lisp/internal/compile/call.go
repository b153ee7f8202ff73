package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// application resolves a list that is not a special form.
func (r *resolver) application(c compound) node {
	if exit := r.exit(c); exit != nil {
		return exit
	}
	operator := r.resolve(c.form.Car())
	switch operator := operator.(type) {
	case *failure:
		return operator
	case *global:
		if n := r.globalOperator(c, operator); n != nil {
			return n
		}
	case *constant:
		if operator.value.HasHead(value.Macro) {
			return r.expansion(c, operator.value)
		} else if native := r.env.Native(operator.value); isPlain(native, c) && !operator.value.IsVariable() {
			return r.builtin(c, native)
		} else if operator.value.Is(mapSymbol) && r.speculates() {
			if n := r.higherOrder(c, "map", nil); n != nil {
				return n
			}
		}
	}
	return r.call(c, operator)
}

// isPlain reports whether native is a built-in that gives the call c its value with no more ado.
func isPlain(native *code.Native, c compound) bool {
	return native != nil && !native.Control && native.Accepts(len(c.args))
}

// globalOperator resolves c for the value that its operator has now, or returns nil if that gains nothing.
func (r *resolver) globalOperator(c compound, operator *global) node {
	name := operator.name.Symbol()
	switch v := r.env.Global(name); {
	case v.HasHead(value.Macro):
		return r.globalMacro(c, name, v)
	case !r.speculates() || !r.env.IsStable(name):
	case isPlain(r.env.Native(v), c) && !r.env.Native(v).Rebinds() && (!v.IsVariable() || v.Is(name.Value())):
		r.assume(name)
		return r.builtin(c, r.env.Native(v))
	case !v.IsClosure():
	case r.canInline(v.AsClosure(), len(c.args)):
		return r.inline(c, operator, v.AsClosure())
	case code.FunctionOf(v.AsClosure()).Library && v.AsClosure().List == nil:
		return r.higherOrder(c, code.FunctionOf(v.AsClosure()).Name, name)
	}
	return nil
}

// call applies whatever its operator turns out to be.
type call struct {
	site     *code.Site
	operator node
	args     []node
}

func (r *resolver) call(c compound, operator node) node {
	scoped := false
	if k, ok := operator.(*constant); ok {
		native := r.env.Native(k.value)
		scoped = native != nil && native.Scoped
	}
	if scoped {
		r.captureAll()
	}
	n := &call{site: r.site(c.form), operator: operator, args: make([]node, len(c.args))}
	r.offer(n.site, c.statement, scoped)
	outer, before := r.innermostCall, r.effects
	r.innermostCall = n.site
	for i, arg := range c.args {
		n.args[i] = r.resolve(arg)
	}
	r.innermostCall = outer
	n.site.Eager = r.effects == before && !r.Plain
	r.barrier()
	return n
}

func (n *call) emit(e *emitter, dest code.Reg) {
	top := e.top
	in := code.Instr{Op: code.OpCall, B: top - code.LinkSlot, C: int32(len(n.args))}
	e.reserve()
	switch operator := n.operator.(type) {
	case *constant:
		operator.emit(e, e.top)
	case *global:
		if n.site.Eager {
			in.Sense, in.K = true, operator.name
		} else {
			e.at(n.site).add(code.Instr{Op: code.OpOperator, B: in.B, Sense: true, K: operator.name})
		}
	default:
		if operator.emit(e, e.top); !n.site.Eager {
			e.at(n.site).add(code.Instr{Op: code.OpOperator, B: in.B})
		}
	}
	e.reserve()
	for _, arg := range n.args {
		e.push(arg)
	}
	if dest == tail {
		in.Op = code.OpTailCall
	}
	e.at(n.site).cover()
	e.releaseTo(top)
	e.resume(in, dest)
}

// builtinCall applies a built-in that is known, and takes this many arguments.
type builtinCall struct {
	site *code.Site
	args []node
}

var sendSymbol, sendFreshSymbol = value.Reserve("send"), value.Hide("#send-fresh")

// isCallOf reports whether the value of n is sure to come from the built-in called name.
func (r *resolver) isCallOf(name value.Value, n node) bool {
	call, ok := n.(*builtinCall)
	return ok && call.site.Native == r.env.Native(name)
}

// builtinSite returns a site for form, at which the built-in called name is applied.
func (r *resolver) builtinSite(form, name value.Value) *code.Site {
	site := r.site(form)
	site.Native = r.env.Native(name)
	return site
}

func (r *resolver) builtin(c compound, native *code.Native) node {
	if native.Inline == code.OpRest && r.isInlining() {
		return r.inlinedRestArgs(c)
	}
	site := r.site(c.form)
	site.Native = native
	args := make([]node, len(c.args))
	settled, start := 0, r.effects
	for i, arg := range c.args {
		before := r.effects
		args[i] = r.resolve(arg)
		if (i == 1 && r.effects.disturbs != before.disturbs) || (i > 1 && r.effects != before) {
			settled = i + 1
		}
	}
	if r.speculates() && native == r.env.Native(sendSymbol) && r.isCallOf(value.ListSymbol, args[1]) {
		site.Native = r.env.Native(sendFreshSymbol)
	}
	quiet := r.effects == start
	if native.Rebinds() {
		r.barrier()
	} else if native.Edits {
		r.edit()
	} else if !native.Pure {
		r.act()
	}
	op, inlines := instruction(native.Inline, len(args))
	if !inlines && native.Quick != nil && native.QuickArity == len(args) && r.speculates() {
		op, inlines = [...]code.Op{code.OpQuick1, code.OpQuick2, code.OpQuick3}[len(args)-1], true
	}
	if r.Plain || !inlines {
		return &builtinCall{site, args}
	}
	n := &operation{site: site, op: op, negated: native.Negated, args: args, settled: settled}
	if op.TakesGlobalB() && quiet && r.speculates() {
		first, ok := args[0].(*global)
		n.inPlace = ok && !r.env.Bound(first.name.Symbol()).IsUnbound()
	}
	n.preferConstantY()
	return n
}

func (n *builtinCall) emit(e *emitter, dest code.Reg) {
	top := e.top
	for _, arg := range n.args {
		e.push(arg)
	}
	e.at(n.site).cover()
	e.releaseTo(top)
	e.produce(code.Instr{Op: code.OpBuiltin, B: top, C: int32(len(n.args))}, dest)
}
