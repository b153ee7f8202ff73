package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A clause is one case of a match or recv.
type clause struct {
	pattern *pattern
	guard   node // or nil
	body    node
}

func (r *resolver) clause(what string, form value.Value, statement *code.Statement) clause {
	defer r.leave(r.scope)
	if fault := syntax.Clause.Fault(what, form); fault != nil {
		return clause{pattern: &pattern{}, body: r.malformed(fault)}
	}
	p, bad := r.matchPattern(form.Car())
	switch {
	case bad != nil:
		return clause{pattern: &pattern{}, body: bad}
	case syntax.HasGuard(form):
		return clause{p, r.resolve(form.Nth(1)), r.resolveIn(r.losing(statement), form.Nth(2))}
	}
	return clause{pattern: p, body: r.resolveIn(r.losing(statement), form.Nth(1))}
}

// emit runs the clause and goes on at end if subject fits it, and falls through if not.
// The instructions in accepted run first.
func (c clause) emit(e *emitter, subject, dest code.Reg, end label, accepted ...code.Instr) {
	defer e.releaseTo(e.top)
	if c.pattern.variable != nil {
		e.move(e.top, subject)
		subject = e.reserve()
	}
	next := e.newLabel()
	c.pattern.emit(e, subject, next, e.bind)
	if c.guard != nil {
		e.branch(c.guard, false, next)
	}
	for _, in := range accepted {
		e.add(in)
	}
	c.body.emit(e, dest)
	e.join(dest, end)
	e.mark(next)
}

type match struct {
	site    *code.Site
	subject node
	clauses []clause
	guarded bool
}

func (r *resolver) match(c compound) node {
	r.disturb()
	n := &match{site: r.site(c.form), subject: r.resolve(c.args[0])}
	for _, form := range c.args[1:] {
		clause := r.clause("match", form, c.statement)
		n.clauses, n.guarded = append(n.clauses, clause), n.guarded || clause.guard != nil
	}
	return n
}

func (n *match) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	top := e.top
	var subject code.Reg
	if n.guarded { // a guard may assign the variable that is the subject
		subject = e.push(n.subject)
	} else {
		subject = e.operand(n.subject)
		e.top = top + value.Size
	}
	end := e.newLabel()
	for _, c := range n.clauses {
		c.emit(e.at(n.site), subject, dest, end)
	}
	e.constant(value.NoMatch, dest)
	e.mark(end)
}

type receive struct {
	site    *code.Site
	timeout node // or nil
	clauses []clause
}

func (r *resolver) recv(c compound) node { return r.receive("recv", c, nil, c.args) }

func (r *resolver) recvTo(c compound) node {
	return r.receive("recv-to", c, r.resolve(c.arg(0)), c.args[1:])
}

func (r *resolver) receive(what string, c compound, timeout node, clauses []value.Value) node {
	r.barrier()
	n := &receive{site: r.site(c.form), timeout: timeout}
	for _, form := range clauses {
		n.clauses = append(n.clauses, r.clause(what, form, c.statement))
	}
	return n
}

func (n *receive) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	message := e.top
	if n.timeout != nil {
		n.timeout.emit(e, message)
	}
	e.at(n.site).add(code.Instr{Op: code.OpReceiveFrom, B: message, Sense: n.timeout != nil})
	next, timedOut, end := e.newLabel(), e.newLabel(), e.newLabel()
	e.mark(next)
	e.add(code.Instr{Op: code.OpReceive, A: timedOut, B: e.reserve()})
	for _, c := range n.clauses {
		c.emit(e.at(n.site), message, dest, end, code.Instr{Op: code.OpReceived, C: int32(len(c.pattern.items))})
	}
	e.at(n.site).jump(next)
	e.mark(timedOut)
	e.constant(value.Timeout, dest)
	e.mark(end)
}
