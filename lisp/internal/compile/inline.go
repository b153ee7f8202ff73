package compile

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A small function is compiled in line, behind a guard, if it calls no function, does not loop, and needs
// no guard of its own. Then nothing can look at its frame, and only a trace need know that it had none.
const (
	maxInlinedNodes = 80
	maxInlinedDepth = 4
)

// inlining is the resolver's state while it is in the body of such a function.
type inlining struct {
	call       *code.Inlined
	parameters map[*value.Symbol]node
	surplus    []node
}

// A trial is a function with a number of arguments.
type trial struct {
	fn   *code.Function
	args int
}

// trials remembers which calls can be compiled in line.
type trials struct {
	verdicts map[trial]bool
	depth    int
}

// speculates reports whether the code may rely on more than the macros that it expands.
func (r *resolver) speculates() bool { return !r.Plain && r.Probes == nil }

// canInline reports whether a call of c with n arguments can be compiled in line.
func (r *resolver) canInline(c *value.Closure, n int) bool {
	fn := code.FunctionOf(c)
	if len(c.Cells) > 0 || c.Rest != nil || c.List != nil || fn.Shared || fn == r.unit.Function || !r.repeats() {
		return false
	}
	if r.trials == nil {
		r.trials = &trials{verdicts: make(map[trial]bool)}
	}
	t := trial{fn, n}
	if _, known := r.trials.verdicts[t]; !known && r.trials.depth < maxInlinedDepth {
		params, ok := value.Items(nil, fn.Params)
		r.trials.verdicts[t] = false
		r.trials.verdicts[t] = ok && n >= len(params) && isSmall(fn.Body) && r.passes(t)
	}
	return r.trials.verdicts[t]
}

// repeats reports whether the current form may run more than once, which top-level code does only in a loop.
func (r *resolver) repeats() bool { return r.loops > 0 || !r.unit.Function.RunsOnce }

func isSmall(form value.Value) bool {
	steps := 0
	for range value.Traverse(form) {
		if steps++; steps > 6*maxInlinedNodes {
			return false
		}
	}
	return true
}

// passes resolves the body of a function on trial.
func (r *resolver) passes(t trial) bool {
	r.trials.depth++
	defer func() { r.trials.depth-- }()
	scratch := &resolver{env: r.env, Options: r.Options, unit: &code.Unit{Function: new(code.Function)}, trials: r.trials}
	scratch.depth = 1 // as within the call
	scratch.inlinedBody(t.fn, slices.Repeat([]node{&parameter{}}, t.args), new(code.Inlined))
	return scratch.barriers == scratch.edits && scratch.fixed == 0 && scratch.surplusLists == 0 && scratch.nodes <= maxInlinedNodes
}

// inlined is the call of a function whose body follows in line.
type inlined struct {
	call *code.Inlined
	args []*parameter
	body node
}

// A parameter holds an argument of such a call.
type parameter struct {
	arg node
	// stable says that no later argument can change a variable that arg reads.
	stable bool
	reg    code.Reg
}

func (n *parameter) emit(e *emitter, dest code.Reg) { e.move(dest, n.reg) }

// inline resolves c, a call of the closure in a global.
// It is an ordinary call if its arguments have a barrier, since they might edit the closure.
func (r *resolver) inline(c compound, operator *global, closure *value.Closure) node {
	site, start := r.site(c.form), r.barriers
	args, disturbs := make([]node, len(c.args)), make([]int, len(c.args))
	for i, form := range c.args {
		args[i], disturbs[i] = r.resolve(form), r.effects.disturbs
	}
	if r.barriers != start {
		r.offer(site, c.statement, false)
		r.barrier()
		return &call{site, operator, args}
	}
	r.assume(operator.name.Symbol())
	fn := code.FunctionOf(closure)
	n := &inlined{call: &code.Inlined{Name: fn.Name, Pos: r.pos, Outer: r.inlining.call}}
	for i, arg := range args {
		if _, isConstant := arg.(*constant); !isConstant {
			p := &parameter{arg: arg, stable: disturbs[i] == r.effects.disturbs}
			n.args, args[i] = append(n.args, p), p
		}
	}
	n.body = r.inlinedBody(fn, args, n.call)
	return n
}

// inlinedBody resolves the body of fn, where no variable of the caller's can be seen.
func (r *resolver) inlinedBody(fn *code.Function, args []node, call *code.Inlined) node {
	params, _ := value.Items(nil, fn.Params)
	inner := inlining{call, make(map[*value.Symbol]node), args[len(params):]}
	for i, name := range params {
		if name.IsVariable() {
			inner.parameters[name.Symbol()], call.Params = args[i], append(call.Params, r.keep(name).Symbol())
		}
	}
	call.Scope = r.scope
	outer, bindings, pos := r.inlining, r.bindings, r.pos
	defer func() { r.inlining, r.bindings, r.pos = outer, bindings, pos }()
	r.inlining, r.bindings, r.pos = inner, nil, 0
	return r.resolve(fn.Body)
}

func (r *resolver) isInlining() bool { return r.inlining.call != nil }

func (n *inlined) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	n.call.Tail = dest == tail
	for _, p := range n.args {
		// Each takes a register in any case, so that both versions have the same layout.
		if reg, ok := e.register(p.arg); ok && p.stable {
			p.reg = reg
			e.reserve()
		} else {
			p.reg = e.push(p.arg)
		}
	}
	n.body.emit(e, dest)
}

// surplusList is (rest-args) in a function that is compiled in line. It would be a new list
// at each use, so a function passes its trial only if it does no more than test it.
type surplusList struct{ builtinCall }

// inlinedRestArgs resolves a call of rest-args in a function that is compiled in line.
func (r *resolver) inlinedRestArgs(c compound) node {
	surplus := r.inlining.surplus
	switch i := c.arg(0).Index(); {
	case len(c.args) == 0 && len(surplus) > 0:
		r.surplusLists++
		return &surplusList{builtinCall{r.builtinSite(c.form, value.ListSymbol), surplus}}
	case len(c.args) == 1 && i < uint64(len(surplus)):
		return surplus[i]
	case len(c.args) > 1 || (len(c.args) == 1 && i > value.MaxInt):
		r.barrier() // so the trial fails
	}
	return &constant{value.Nil}
}
