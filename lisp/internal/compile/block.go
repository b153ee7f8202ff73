package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A block is (call-cc-unsafe (lambda (name) body)), which defunret and the loops expand to.
// Calling name is a jump; only where name is captured or used as a value does it get one.
type block struct {
	site *code.Site
	v    *code.Scope
	body node

	// While the block is being emitted:
	dest code.Reg
	end  label
}

func (r *resolver) callCC(c compound) node {
	return r.call(compound{c.form, []value.Value{c.arg(0)}, nil}, &constant{CallCC})
}

func (r *resolver) callCCUnsafe(c compound) node {
	receiver := c.arg(0)
	params := receiver.Nth(1)
	if !receiver.HasHead(value.LambdaSymbol) || !params.Car().IsVariable() || !params.Cdr().IsNil() {
		return r.callCC(c)
	}
	defer r.leave(r.scope)
	n := &block{site: r.site(c.form)}
	n.v = r.declare(params.Car())
	n.v.Block = n.site
	r.blocks = append(r.blocks, n)
	n.body = r.resolve(receiver.Nth(2))
	if r.blocks = r.blocks[:len(r.blocks)-1]; r.isInlining() && n.v.Used {
		r.barrier() // so the trial fails
	}
	return n
}

func (n *block) emit(e *emitter, dest code.Reg) {
	n.dest, n.end = dest, e.newLabel()
	n.site.Tail = dest == tail
	top, firstClass := e.top, e.inCell(n.v) || n.v.Used || n.v.Assigned
	if firstClass {
		e.at(n.site).produce(code.Instr{Op: code.OpEscape}, top)
	}
	e.bind(n.v, e.reserve())
	n.body.emit(e, dest)
	if e.releaseTo(top); firstClass {
		e.landing(n.site, dest)
	}
	e.mark(n.end)
}

// exit is a call of a block's name that can be a jump.
type exit struct {
	block *block
	value node
}

// exit resolves c as a jump out of a block, or returns nil if it is not one.
func (r *resolver) exit(c compound) node {
	v := r.lookup(c.form.Car())
	if r.Plain || v == nil || v.Block == nil || v.Assigned || v.Atomic != r.scope.Atomic || len(c.args) > 1 {
		return nil
	}
	r.disturb()
	for i := len(r.blocks) - 1; ; i-- {
		if b := r.blocks[i]; b.v == v {
			return &exit{b, r.resolve(c.arg(0))}
		}
	}
}

func (n *exit) emit(e *emitter, _ code.Reg) {
	defer e.releaseTo(e.top)
	e.move(n.block.dest, e.operand(n.value))
	e.join(n.block.dest, n.block.end)
}
