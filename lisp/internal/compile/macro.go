package compile

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Past these limits a macro is expanded when its call is reached. They
// end the unrolling of a macro that expands to a call of itself.
const (
	maxSelfExpansions   = 3
	maxNestedExpansions = 64
	maxExpansions       = 2000
)

// globalMacro resolves a call of a global that is a macro now, but may not be when it runs.
func (r *resolver) globalMacro(c compound, name *value.Symbol, macro value.Value) node {
	itself := 0
	for _, active := range r.expanding {
		if c.form.Position() == 0 && value.Identical(active, macro) {
			itself++
		}
	}
	if r.expansions++; itself >= maxSelfExpansions || len(r.expanding) >= maxNestedExpansions || r.expansions > maxExpansions {
		return r.lateExpansion(c)
	}
	r.assume(name)
	return r.expansion(c, macro)
}

// expansion resolves what a call of macro does. A macro expands on every call, so
// only one whose expansion is sure to be the same each time is expanded here and now.
func (r *resolver) expansion(c compound, macro value.Value) node {
	params, _ := value.Items(nil, macro.Nth(1))
	params = params[:min(len(params), len(c.args))]
	r.expanding = append(r.expanding, macro)
	defer func() { r.expanding = r.expanding[:len(r.expanding)-1] }()
	if form, ok := r.fold(macro.Nth(2), params, c.args); ok {
		return r.resolveIn(c.statement, form)
	}
	quoted := slices.Clone(c.args)
	for i, arg := range quoted {
		quoted[i] = value.List(value.Quote, arg)
	}
	expander := value.List(expanderSymbol, value.List(params...), macro.Nth(2))
	return r.resolveIn(c.statement, value.List(value.Eval, value.NewCons(expander, value.List(quoted...))))
}

// late is a form that is compiled when it is reached.
type late struct{ site *code.Site }

func (r *resolver) lateExpansion(c compound) node {
	r.captureAll()
	r.barrier()
	site := r.site(c.form)
	r.offer(site, c.statement, true)
	return &late{site}
}

func (n *late) emit(e *emitter, dest code.Reg) {
	in := code.Instr{Op: code.OpExpand, B: e.top - code.LinkSlot}
	if dest == tail {
		in.Op = code.OpTailExpand
	}
	e.at(n.site).resume(in, dest)
}
