package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// bindings are the variables of a let, a loop or a var. All are in scope from the
// start, and are filled in order.
type bindings struct {
	variables []*code.Scope
	fills     []fill
}

type fill struct {
	pattern  *pattern
	value    node
	mismatch *failure
}

// bind declares and resolves a list of (pattern value); the caller leaves the scope.
func (r *resolver) bind(what string, list []value.Value) (*bindings, *failure) {
	b := &bindings{fills: make([]fill, len(list))}
	ends := make([]int, len(list))
	for i, binding := range list {
		if fault := syntax.Bindings.Fault(what, binding); fault != nil {
			return nil, r.malformed(fault)
		}
		var bad *failure
		if b.fills[i].pattern, bad = r.destructuring(what, binding.Car(), &b.variables); bad != nil {
			return nil, bad
		}
		ends[i] = len(b.variables)
	}
	filled := 0
	for i, binding := range list {
		f := &b.fills[i]
		f.value = named(binding.Car(), r.resolve(binding.Nth(1)))
		if f.pattern.items != nil {
			f.mismatch = r.fail(value.TypeError, "%s: the value does not have the shape %s", what, binding.Car().Brief())
		}
		for ; filled < ends[i]; filled++ {
			b.variables[filled].FilledAt = r.order + 1
		}
	}
	return b, nil
}

// emit leaves the variables' registers reserved.
func (b *bindings) emit(e *emitter) {
	if len(b.fills) == 0 {
		return
	}
	// Nothing can see that a lone variable is unfilled while it gets a constant.
	if k, ok := b.fills[0].value.(*constant); ok && len(b.fills) == 1 && b.fills[0].pattern.variable != nil {
		e.bind(b.variables[0], e.push(k))
		return
	}
	for _, v := range b.variables {
		if e.inCell(v) {
			e.constant(value.Placeholder, e.top)
		}
		e.bind(v, e.reserve())
	}
	for _, f := range b.fills {
		switch {
		case f.pattern.variable != nil:
			e.assign(f.pattern.variable, f.value, discard)
		case f.mismatch == nil:
			f.value.emit(e, discard)
		default:
			f.destructure(e)
		}
	}
}

func (f fill) destructure(e *emitter) {
	defer e.releaseTo(e.top)
	mismatch, end := e.newLabel(), e.newLabel()
	subject := e.push(f.value)
	f.pattern.emit(e.at(f.mismatch.site), subject, mismatch, e.store)
	e.jump(end)
	e.mark(mismatch)
	f.mismatch.emit(e, discard)
	e.mark(end)
}

// letForm runs body with some variables bound.
type letForm struct {
	*bindings
	body node
}

func (n *letForm) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	n.bindings.emit(e)
	n.body.emit(e, dest)
}

// bindAround resolves the bindings that are c's first argument, and then body.
func (r *resolver) bindAround(c compound, body func() node) node {
	defer r.leave(r.scope)
	what := c.form.Car().Symbol().Name
	list, ok := value.Items(nil, c.arg(0))
	if !ok {
		return r.fail(value.EvalError, "%s: the list of bindings is cyclic", what)
	}
	b, bad := r.bind(what, list)
	if bad != nil {
		return bad
	}
	return &letForm{b, body()}
}

func (r *resolver) let(c compound) node {
	return r.bindAround(c, func() node { return r.resolveIn(r.losing(c.statement), c.arg(1)) })
}

// lost stands for a statement whose var would bind only until a let, match or trap ends.
var lost = new(code.Statement)

func (r *resolver) losing(statement *code.Statement) *code.Statement {
	if statement == nil || statement.Progn == nil {
		return nil
	}
	return lost
}

// sequence is a progn. A step is a node, or bindings that last to its end.
type sequence struct {
	site  *code.Site
	steps []step
	last  node
}

type step struct {
	node
	bindings *bindings
}

func (r *resolver) progn(c compound) node {
	if len(c.args) <= 1 {
		return r.resolveIn(c.statement, c.arg(0))
	}
	defer r.leave(r.scope)
	r.disturb()
	n := &sequence{site: r.site(c.form)}
	r.offer(n.site, c.statement, false)
	rest := c.form.Cdr()
	for _, form := range c.args[:len(c.args)-1] {
		if rest = rest.Cdr(); form.HasHead(varSymbol) {
			n.steps = append(n.steps, r.varStatement(form))
		} else {
			n.steps = append(n.steps, step{node: r.resolveIn(&code.Statement{Rest: r.keep(rest), Progn: n.site}, form)})
		}
	}
	n.last = r.resolveIn(c.statement, rest.Car())
	return n
}

func (r *resolver) varStatement(form value.Value) step {
	defer r.ascend(r.descend(r.keep(form)))
	outer := r.scope
	b, bad := r.bind("var", []value.Value{form.Cdr()})
	if bad != nil {
		r.leave(outer)
		return step{node: bad}
	}
	return step{bindings: b}
}

func (n *sequence) emit(e *emitter, dest code.Reg) {
	top := e.top
	for _, s := range n.steps {
		if s.bindings != nil {
			s.bindings.emit(e)
		} else {
			s.emit(e, discard)
		}
	}
	n.last.emit(e, dest)
	if e.releaseTo(top); e.version == code.Boxed {
		e.landing(n.site, dest)
	}
}

// offer tells site of the statement that a var there would extend.
// If such a var is likely, and the statement is the function's whole body, the unit notes it.
func (r *resolver) offer(site *code.Site, statement *code.Statement, likely bool) {
	if statement == nil || statement == lost {
		return
	} else if statement.Progn != nil {
		site.Statement = statement
	} else if likely {
		r.unit.Declares = true
	}
}

// strayVar resolves a var that is not itself a statement. In a tail position of one,
// it and the rest of that progn are compiled when it is reached.
func (r *resolver) strayVar(c compound) node {
	switch {
	case c.statement == lost:
		return r.progn(compound{value.List(value.Progn, c.form, value.Nil), []value.Value{c.form, value.Nil}, nil})
	case c.statement != nil && c.statement.Progn != nil:
		return r.lateExpansion(c)
	case c.statement != nil:
		r.unit.Declares = true
	}
	return r.malformed(syntax.StrayVar)
}

func (r *resolver) lambda(c compound) node {
	r.captureAll()
	site := r.site(c.form)
	free, made := r.captured.Of(r.unit.Function.Free, r.scope, func(v *code.Scope) *value.Symbol { return v.Name.Symbol() })
	r.env.Reserve(int64(made) * int64(value.Size))
	r.unit.Bytes += int64(made) * int64(value.PointerSize)
	site.Lambda = code.NewFunction(c.arg(0), c.arg(1), free)
	r.unit.Lambdas = append(r.unit.Lambdas, site.Lambda)
	site.Lambda.Expander = c.form.HasHead(expanderSymbol)
	return &lambda{site}
}

type lambda struct{ site *code.Site }

func (n *lambda) emit(e *emitter, dest code.Reg) {
	if e.version == code.Fast {
		n.site.Captures, _ = e.captured.Of(nil, n.site.Scope, func(v *code.Scope) code.Reg { return v.Reg })
	}
	e.at(n.site).produce(code.Instr{Op: code.OpClosure}, dest)
}

// named gives n, if it is a lambda, the name that traces show.
func named(name value.Value, n node) node {
	if l, ok := n.(*lambda); ok && name.IsVariable() {
		l.site.Lambda.Name = name.Symbol().Name
	}
	return n
}
