package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// choice is an if or a cond.
type choice struct {
	cases     []alternative
	otherwise node
}

type alternative struct{ test, body node }

func (r *resolver) ifForm(c compound) node {
	test := r.resolve(c.arg(0))
	if holds, known := knownTruth(test); known && r.speculates() {
		if _, isSurplus := test.(*surplusList); isSurplus {
			r.surplusLists--
		}
		if holds {
			return r.resolveIn(c.statement, c.arg(1))
		}
		return r.resolveIn(c.statement, c.arg(2))
	}
	only := alternative{test, r.resolveIn(c.statement, c.arg(1))}
	return &choice{[]alternative{only}, r.resolveIn(c.statement, c.arg(2))}
}

// knownTruth reports whether n is true, if that is known and n has no effect.
func knownTruth(n node) (holds, known bool) {
	if k, ok := n.(*constant); ok {
		return !k.value.IsNil(), true
	}
	_, isSurplus := n.(*surplusList)
	return isSurplus, isSurplus
}

func (r *resolver) cond(c compound) node {
	n := &choice{otherwise: &constant{value.Nil}}
	for _, clause := range c.args {
		if clause.IsNil() {
			break
		} else if fault := syntax.Case.Fault("cond", clause); fault != nil {
			n.otherwise = r.malformed(fault)
			break
		} else if clause.Car().Is(value.T) {
			n.otherwise = r.resolveIn(c.statement, clause.Nth(1))
			break
		}
		n.cases = append(n.cases, alternative{r.resolve(clause.Car()), r.resolveIn(c.statement, clause.Nth(1))})
	}
	return n
}

func (n *choice) emit(e *emitter, dest code.Reg) {
	_, idle := n.otherwise.(*constant)
	end := e.newLabel()
	for i, c := range n.cases {
		next := e.newLabel()
		e.branch(c.test, false, next)
		c.body.emit(e, dest)
		if fallsThrough := idle && dest == discard && i == len(n.cases)-1; !fallsThrough {
			e.join(dest, end)
		}
		e.mark(next)
	}
	n.otherwise.emit(e, dest)
	e.mark(end)
}

// junction is an and or an or.
type junction struct {
	stopAt bool // the truth that ends it early
	first  []node
	last   node
}

func (r *resolver) and(c compound) node { return r.junction(false, c.args) }
func (r *resolver) or(c compound) node  { return r.junction(true, c.args) }

func (r *resolver) junction(stopAt bool, forms []value.Value) node {
	if len(forms) == 0 {
		return &constant{value.Bool(!stopAt)}
	}
	n := &junction{stopAt: stopAt}
	for _, form := range forms[:len(forms)-1] {
		n.first = append(n.first, r.resolve(form))
	}
	n.last = r.resolve(forms[len(forms)-1])
	return n
}

func (n *junction) emit(e *emitter, dest code.Reg) {
	stop, end := e.newLabel(), e.newLabel()
	keepsValue := n.stopAt && dest != discard
	for _, term := range n.first {
		if keepsValue {
			term.emit(e, e.top)
			e.add(code.Instr{Op: code.OpIf, Sense: true, A: stop, B: e.top})
		} else {
			e.branch(term, n.stopAt, stop)
		}
	}
	n.last.emit(e, dest)
	if dest != discard {
		e.join(dest, end)
	}
	if e.mark(stop); keepsValue {
		e.move(dest, e.top)
	} else {
		e.constant(value.False, dest)
	}
	e.mark(end)
}

func (n *junction) branch(e *emitter, sense bool, to label) {
	end := e.newLabel()
	stop := end
	if sense == n.stopAt {
		stop = to
	}
	for _, term := range n.first {
		e.branch(term, n.stopAt, stop)
	}
	e.branch(n.last, sense, to)
	e.mark(end)
}

// trap costs nothing to enter: an error finds it through the scopes of the frames.
type trap struct {
	site *code.Site
	body node
}

func (r *resolver) trap(c compound) node {
	defer r.leave(r.scope)
	site := r.site(c.form)
	r.enter().Trap = site
	defer r.barrier() // an error may end the turn
	return &trap{site, r.resolveIn(r.losing(c.statement), c.arg(0))}
}

func (n *trap) emit(e *emitter, dest code.Reg) {
	n.body.emit(e, e.top)
	e.at(n.site).resume(code.Instr{Op: code.OpTrap, B: e.top}, dest)
}

type atomic struct {
	site *code.Site
	body node
}

func (r *resolver) atomic(c compound) node {
	defer r.leave(r.scope)
	site := r.site(c.form)
	r.enter().Atomic = true
	return &atomic{site, r.progn(compound{form: c.form, args: c.args})}
}

func (n *atomic) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	e.at(n.site).add(code.Instr{Op: code.OpAtomic, Sense: true})
	result := e.push(n.body)
	e.at(n.site).add(code.Instr{Op: code.OpAtomic})
	e.move(dest, result)
}
