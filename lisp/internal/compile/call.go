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
	case *global:
		if macro := r.env.Global(operator.symbol); macro.HasHead(value.Macro) {
			return r.globalMacro(c, operator.symbol, macro)
		}
	case *constant:
		if operator.value.HasHead(value.Macro) {
			return r.expansion(c, operator.value)
		} else if index, native := r.native(operator.value); native != nil && !native.Control && native.Accepts(len(c.args)) {
			return r.builtin(c, index, native)
		}
	}
	return r.call(c, operator)
}

// native returns the built-in that the reserved symbol v names, if it is one.
func (r *resolver) native(v value.Value) (int32, *code.Native) {
	if index := v.Native(); index != 0 {
		return index, r.env.Native(index)
	}
	return 0, nil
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
		_, native := r.native(k.value)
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
	r.disturb()
	return n
}

func (n *call) emit(e *emitter, dest code.Reg) {
	top := e.top
	in := code.Instr{Op: code.OpCall, B: top - code.LinkSlot, C: int32(len(n.args))}
	e.reserve()
	switch operator := n.operator.(type) {
	case *constant:
		in.K = &operator.value
	case *global:
		if n.site.Eager {
			in.K = &operator.symbol.Global
		} else {
			e.at(n.site).add(code.Instr{Op: code.OpOperator, B: in.B, K: &operator.symbol.Global})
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

func (r *resolver) builtin(c compound, index int32, native *code.Native) node {
	site := r.site(c.form)
	site.Native = index
	args := make([]node, len(c.args))
	settled := 0
	for i, arg := range c.args {
		before := r.effects
		args[i] = r.resolve(arg)
		if (i == 1 && r.effects.disturbs != before.disturbs) || (i > 1 && r.effects != before) {
			settled = i + 1
		}
	}
	if !native.Pure {
		r.act()
	}
	op, inlines := instruction(native.Inline, len(args))
	if r.Plain || !inlines {
		return &builtinCall{site, args}
	}
	n := &operation{site: site, op: op, negated: native.Negated, args: args, settled: settled}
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
