package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// The library's loop macros expand to these hidden forms. Each binds its variable
// afresh on every pass, and has the value of its last pass, or nil.

// result reserves the register for a loop's value, and returns where the body should put it.
func (e *emitter) result(dest code.Reg) code.Reg {
	if dest == discard {
		e.reserve() // the layout does not depend on dest
		return discard
	}
	e.constant(value.Nil, e.top)
	return e.reserve()
}

// pass emits the body of a loop, whose value goes to result.
func (e *emitter) pass(body node, result code.Reg) {
	outer := e.loopValue
	e.loopValue = result
	body.emit(e, result)
	e.loopValue = outer
}

// beginLoop notes that what follows may run many times: defer r.endLoop(r.beginLoop()).
func (r *resolver) beginLoop() (outer int) {
	r.barrier()
	r.loops++
	return r.loops - 1
}

func (r *resolver) endLoop(outer int) { r.loops = outer }

// whileLoop is (#while test body).
type whileLoop struct {
	site       *code.Site
	test, body node
}

func (r *resolver) while(c compound) node { return r.whileLoop(c.arg(0), c.arg(1)) }

func (r *resolver) whileLoop(test, body value.Value) node {
	defer r.endLoop(r.beginLoop())
	return &whileLoop{r.site(r.form), r.resolve(test), r.resolve(body)}
}

// loop is (loop bindings test body).
func (r *resolver) loop(c compound) node {
	return r.bindAround(c, func() node {
		return &sequence{r.site(c.form), []step{{node: r.whileLoop(c.arg(1), c.arg(2))}}, &constant{value.Nil}}
	})
}

func (n *whileLoop) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	result := e.result(dest)
	pass, test := e.newLabel(), e.newLabel()
	e.at(n.site).jump(test)
	e.mark(pass)
	e.pass(n.body, result)
	e.at(n.site).mark(test)
	e.branch(n.test, true, pass)
	e.move(dest, result)
}

// iteration is what the loops with a variable share.
type iteration struct {
	site        *code.Site
	start, body node
	v           *code.Scope
}

// iterate resolves the start of a loop, declares its variable, and leaves the rest to finish.
func (r *resolver) iterate(c compound, finish func(iteration) node) node {
	defer r.leave(r.scope)
	it := iteration{site: r.site(c.form), start: r.resolve(c.arg(1)), v: r.declare(c.arg(0))}
	defer r.endLoop(r.beginLoop())
	return finish(it)
}

// forLoop is (#for name start test step body). The step is evaluated before the body.
type forLoop struct {
	iteration
	test, step node
}

func (r *resolver) forLoop(c compound) node {
	return r.iterate(c, func(it iteration) node {
		n := &forLoop{it, r.resolve(c.arg(2)), r.resolve(c.arg(3))}
		n.body = r.resolve(c.arg(4))
		return n
	})
}

func (n *forLoop) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	result := e.result(dest)
	e.place(n.v, e.push(n.start))
	pass, test := e.newLabel(), e.newLabel()
	e.at(n.site).jump(test)
	e.mark(pass)
	next := e.push(n.step)
	e.pass(n.body, result)
	e.at(n.site).move(n.v.Reg, next)
	e.releaseTo(next)
	e.mark(test)
	e.box(n.v)
	e.branch(n.test, true, pass)
	e.move(dest, result)
}

// rangeLoop is (#range name start end body) with an end that is cheap to evaluate anywhere.
// It counts in a register of its own, which the body cannot assign.
type rangeLoop struct {
	iteration
	end node
}

func (r *resolver) rangeLoop(c compound) node {
	return r.iterate(c, func(it iteration) node {
		it.site.Native = r.env.Native(lessSymbol)
		before := r.effects
		end := r.resolve(c.arg(2))
		simple := r.effects == before && !it.v.Used && !r.Plain
		test := &operation{site: r.site(c.form), op: code.OpLess, args: []node{&local{it.v}, end}, settled: 2}
		step := &operation{site: r.site(c.form), op: code.OpAdd, args: []node{&local{it.v}, &constant{value.Int(1)}}}
		test.site.Native, step.site.Native = it.site.Native, r.env.Native(plusSymbol)
		if it.body = r.resolve(c.arg(3)); simple {
			return &rangeLoop{it, end}
		}
		return &forLoop{it, test, step}
	})
}

func (n *rangeLoop) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	result := e.result(dest)
	counter := e.push(n.start)
	e.place(n.v, e.reserve())
	compare := func(op code.Op, to label) {
		defer e.releaseTo(e.top)
		in := code.Instr{Op: op, A: to, B: counter, Argument: 1}
		e.operandY(&in, n.end)
		e.at(n.site).add(in)
	}
	pass, done := e.newLabel(), e.newLabel()
	compare(code.OpLess, done)
	e.move(n.v.Reg, counter)
	e.mark(pass)
	e.box(n.v)
	e.pass(n.body, result)
	compare(code.OpRange, pass)
	e.mark(done)
	e.move(dest, result)
}

// eachLoop is (#each name list body), or (#collect name list test body), whose
// value is the list of the body's values on the passes where test is true.
type eachLoop struct {
	iteration
	test node // nil for #each
}

func (r *resolver) each(c compound) node {
	return r.iterate(c, func(it iteration) node {
		r.countInstead(it.start)
		it.body = r.resolve(c.arg(2))
		return &eachLoop{iteration: it}
	})
}

// eachPair resolves (#each-pair first list second body), which binds the two parts of each item.
func (r *resolver) eachPair(c compound) node {
	pair := r.env.Intern("[pair]")
	parts := value.List(value.List(value.NewCons(c.arg(0), c.arg(2)), pair))
	return r.each(compound{c.form, []value.Value{pair, c.arg(1), value.List(letSymbol, parts, c.arg(3))}, nil})
}

func (r *resolver) collect(c compound) node {
	return r.iterate(c, func(it iteration) node {
		n := &eachLoop{it, r.resolve(c.arg(2))}
		n.body = r.resolve(c.arg(3))
		return n
	})
}

func (n *eachLoop) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	collects := n.test != nil
	var result code.Reg
	if collects {
		result = e.push(&constant{e.emptyList})
		e.push(&constant{value.Nil}) // the last cell
	} else {
		result = e.result(dest)
	}
	list := e.push(n.start)
	e.place(n.v, e.reserve())
	pass, next := e.newLabel(), e.newLabel()
	e.at(n.site).jump(next)
	e.mark(pass)
	e.box(n.v)
	if collects {
		top := e.top
		e.branch(n.test, false, next)
		item := e.operand(n.body)
		e.at(n.site).add(code.Instr{Op: code.OpCollect, A: result, B: item})
		e.releaseTo(top)
	} else {
		e.pass(n.body, result)
	}
	e.mark(next)
	e.at(n.site).add(code.Instr{Op: code.OpEach, A: pass, B: list, C: freshness(n.start), Sense: collects})
	e.move(dest, result)
}
