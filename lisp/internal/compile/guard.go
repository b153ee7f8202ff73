package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Code may assume that a global keeps the value it has now. A guard before it checks that, and
// otherwise evaluates its form afresh. One guard serves all the assumptions up to the next barrier,
// which is anything that may change a global: so it moves out to the largest form that starts after the last barrier.

// guards is the resolver's state for them.
type guards struct {
	epoch    int32
	barriers int
	edits    int           // those of the barriers that can only edit a closure
	fixed    int           // the guards that could not move
	assumed  []value.Value // the names of the globals, in order
	movable  []*guarded    // each is the first thing that some form does after a barrier
}

// A region is the state of guards at the start of a form.
type region struct{ barriers, assumed, movable int }

func (g *guards) region() region { return region{g.barriers, len(g.assumed), len(g.movable)} }

// barrier notes that what comes next may change a global, or let another process do so.
func (r *resolver) barrier() {
	r.disturb()
	r.barriers++
}

// edit notes that a pair is changed, which may be part of a closure that a global holds.
func (r *resolver) edit() {
	r.act()
	r.barriers++
	r.edits++
}

// assume notes that the current form relies on the value that a global has when the form starts.
func (r *resolver) assume(name *value.Symbol) {
	r.env.Assume(name)
	r.keep(name.Value())
	r.assumed = append(r.assumed, name.Value())
	r.assumedEnd = len(r.assumed)
}

// guard returns n, the node of the current form, behind a guard if it needs one.
func (r *resolver) guard(n node, outer region, statement *code.Statement) node {
	start, end := r.start, max(r.start.assumed, r.assumedEnd)
	for _, inner := range r.movable[start.movable:] {
		inner.moved, end = true, max(end, inner.end)
	}
	if r.movable = r.movable[:start.movable]; end == start.assumed {
		return n
	}
	g := &guarded{late: late{r.site(r.form)}, node: n, end: end, epoch: r.epoch}
	g.site.Assumed = r.assumed[start.assumed:end]
	r.offer(g.site, statement, false)
	if start.barriers == outer.barriers && r.depth > 1 && r.speculates() {
		r.movable = append(r.movable, g)
	} else {
		r.fixed++
		r.disturb()
	}
	return g
}

// guarded runs a node while the globals that it assumes keep their values.
type guarded struct {
	late
	node  node
	end   int // of its part of guards.assumed
	epoch int32
	moved bool // to a form around it
}

// unguarded returns n without the guards that have moved away from it.
func unguarded(n node) node {
	for g, ok := n.(*guarded); ok && g.moved; g, ok = n.(*guarded) {
		n = g.node
	}
	return n
}

func (n *guarded) emit(e *emitter, dest code.Reg) {
	n.around(e, func() { n.node.emit(e, dest) }, func() { n.late.emit(e, dest) })
}

func (n *guarded) branch(e *emitter, sense bool, to label) {
	n.around(e, func() { e.branch(n.node, sense, to) }, func() { e.branch(&n.late, sense, to) })
}

// around emits the usual code after the guard, and the code for its failure out of the way.
func (n *guarded) around(e *emitter, usual, failure func()) {
	if n.moved {
		usual()
		return
	}
	failed, end := e.newLabel(), e.newLabel()
	e.at(n.site).add(code.Instr{Op: code.OpGuard, A: failed, C: n.epoch})
	e.aside(func() {
		e.mark(failed)
		failure()
		e.jump(end)
	})
	usual()
	e.mark(end)
}
