package compile

import (
	"math"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// unfilled is the FilledAt of a let variable whose value is still being resolved.
const unfilled = math.MaxInt32

// enter opens a scope that is not yet a variable, a trap or an atomic section.
func (r *resolver) enter() *code.Scope {
	r.disturb()
	s := &code.Scope{Parent: r.scope}
	if r.scope != nil {
		s.Trap, s.Atomic, s.Depth = r.scope.Trap, r.scope.Atomic, r.scope.Depth
	}
	r.scope = s
	return s
}

// declare brings a variable into scope.
func (r *resolver) declare(name value.Value) *code.Scope {
	v := r.enter()
	v.Name = r.keep(name)
	v.Depth++
	if r.bindings == nil {
		r.bindings = make(map[*value.Symbol][]*code.Scope)
	}
	r.bindings[name.Symbol()] = append(r.bindings[name.Symbol()], v)
	if r.Plain {
		r.captureAll()
	}
	return v
}

// leave closes every scope opened since outer was current: defer r.leave(r.scope).
func (r *resolver) leave(outer *code.Scope) {
	for ; r.scope != outer; r.scope = r.scope.Parent {
		if name := r.scope.Name; !name.IsNil() {
			shadowing := r.bindings[name.Symbol()]
			r.bindings[name.Symbol()] = shadowing[:len(shadowing)-1]
		}
	}
}

// captureAll moves every variable in scope to a cell, for a closure or eval to share.
func (r *resolver) captureAll() {
	if r.disturb(); r.isInlining() {
		r.barrier() // so the trial fails
	}
	for v := r.scope; v != nil && !v.Captured; v = v.Parent {
		v.Captured = true
	}
}

// lookup returns the innermost local variable called name, or nil.
func (r *resolver) lookup(name value.Value) *code.Scope {
	if !name.IsVariable() {
		return nil
	} else if shadowing := r.bindings[name.Symbol()]; len(shadowing) > 0 {
		return shadowing[len(shadowing)-1]
	}
	return nil
}

// lookupFree returns the number of the closure's innermost cell called name.
func (r *resolver) lookupFree(name value.Value) (int32, bool) {
	if r.isInlining() {
		return 0, false
	}
	const scansBeforeIndex = 32 // which cost about as much
	free := r.unit.Function.Free
	if r.freeScans++; r.freeScans <= scansBeforeIndex {
		i := len(free) - 1
		for wanted := name.Symbol(); i >= 0 && free[i] != wanted; {
			i--
		}
		return int32(i), i >= 0
	} else if r.freeIndex == nil {
		r.freeIndex = make(map[*value.Symbol]int32, len(free))
		for i, s := range free {
			r.freeIndex[s] = int32(i)
		}
	}
	i, ok := r.freeIndex[name.Symbol()]
	return i, ok
}

// reference resolves a read of the variable name. Reads pass over unfilled variables.
func (r *resolver) reference(name value.Value) node {
	shadowing := r.bindings[name.Symbol()]
	var doubtful []*code.Scope
	var n node
	for i := len(shadowing) - 1; i >= 0 && n == nil; i-- {
		if v := shadowing[i]; v.FilledAt != unfilled {
			n, v.Used = &local{v}, true
		} else {
			doubtful = append(doubtful, v) // something may assign it early
		}
	}
	if n == nil {
		n = r.outerVariable(name)
	}
	if doubtful != nil {
		return &firstFilled{doubtful, n}
	}
	return n
}

// outerVariable resolves a read of a variable that the function's body does not bind.
func (r *resolver) outerVariable(name value.Value) node {
	if arg, ok := r.inlining.parameters[name.Symbol()]; ok {
		return arg
	} else if index, ok := r.lookupFree(name); ok {
		return &free{r.site(r.form), index}
	} else if r.Shared {
		r.env.Global(name.Symbol()) // or each machine would load it from the library
	}
	return &global{r.site(r.form), r.global(name)}
}

// global returns name, ready for the code to use as that of a global.
func (r *resolver) global(name value.Value) value.Value {
	r.env.Prepare(name)
	return r.keep(name)
}

type constant struct{ value value.Value }

func (n *constant) emit(e *emitter, dest code.Reg) {
	if dest != discard && e.isLiteral(n.value) {
		e.produce(code.Instr{Op: code.OpGlobal, K: e.env.Literal(n.value)}, dest)
	} else if dest != discard {
		e.produce(code.Instr{Op: code.OpConst, K: n.value}, dest)
	}
}

func (n *constant) branch(e *emitter, sense bool, to label) {
	if n.value.IsNil() != sense {
		e.jump(to)
	}
}

type global struct {
	site *code.Site
	name value.Value
}

func (n *global) emit(e *emitter, dest code.Reg) {
	e.at(n.site).produce(code.Instr{Op: code.OpGlobal, K: n.name}, dest)
}

type free struct {
	site  *code.Site
	index int32
}

func (n *free) emit(e *emitter, dest code.Reg) {
	e.at(n.site).produce(code.Instr{Op: code.OpFree, C: n.index}, dest)
}

type local struct{ v *code.Scope }

func (n *local) emit(e *emitter, dest code.Reg) {
	if e.inCell(n.v) {
		e.produce(code.Instr{Op: code.OpCell, B: n.v.Reg}, dest)
	} else {
		e.move(dest, n.v.Reg)
	}
}

// firstFilled reads the first of some unfilled variables that has a value, which only one in a cell can.
type firstFilled struct {
	variables []*code.Scope
	otherwise node
}

func (n *firstFilled) emit(e *emitter, dest code.Reg) {
	if !slices.ContainsFunc(n.variables, e.inCell) {
		n.otherwise.emit(e, dest)
		return
	}
	found := e.newLabel()
	for _, v := range n.variables {
		if e.inCell(v) {
			e.produce(code.Instr{Op: code.OpCell, B: v.Reg}, e.top)
			e.add(code.Instr{Op: code.OpIs, A: found, B: e.top, K: value.Placeholder})
		}
	}
	n.otherwise.emit(e, e.top)
	e.mark(found)
	e.move(dest, e.top)
}

func (e *emitter) inCell(v *code.Scope) bool { return v.Captured || e.version == code.Boxed }

// bind makes the value in reg the variable v.
func (e *emitter) bind(v *code.Scope, reg code.Reg) {
	e.place(v, reg)
	e.box(v)
}

func (e *emitter) place(v *code.Scope, reg code.Reg) {
	if e.version == code.Boxed && v.Reg != reg {
		panic("compile: the versions of a unit differ in layout")
	}
	v.Reg = reg
}

// box moves the value in v's register to a new cell, if v lives in one.
func (e *emitter) box(v *code.Scope) {
	if e.inCell(v) {
		e.add(code.Instr{Op: code.OpBox, B: v.Reg, C: code.ConstantY, K: v.Name})
	}
}

// store gives v the value in src.
func (e *emitter) store(v *code.Scope, src code.Reg) {
	if e.inCell(v) {
		e.add(code.Instr{Op: code.OpSetCell, A: v.Reg, B: src})
	} else {
		e.move(v.Reg, src)
	}
}

// assign evaluates n into v, and sends the value on to dest.
func (e *emitter) assign(v *code.Scope, n node, dest code.Reg) {
	defer e.releaseTo(e.top)
	src := v.Reg
	if e.inCell(v) {
		src = e.operand(n)
	} else {
		n.emit(e, src)
	}
	e.store(v, src)
	e.move(dest, src)
}

func (r *resolver) setq(c compound) node {
	name := c.arg(0)
	r.disturb()
	if v := r.lookup(name); v != nil {
		if v.Assigned = true; v.FilledAt == unfilled {
			r.captureAll()
		}
		return &setLocal{v, r.resolve(c.arg(1))}
	}
	n := &setOuter{site: r.site(c.form), value: r.resolve(c.arg(1))}
	if index, ok := r.lookupFree(name); ok {
		n.in = code.Instr{Op: code.OpSetFree, C: index}
		return n
	}
	n.in = code.Instr{Op: code.OpSetGlobal, K: r.global(name)}
	if _, isParameter := r.inlining.parameters[name.Symbol()]; isParameter || r.mayAssume(name) {
		r.barrier()
	}
	return n
}

// mayAssume reports whether the global called name holds something that the compiler could rely on.
func (r *resolver) mayAssume(name value.Value) bool {
	v := r.env.Bound(name.Symbol())
	return v.IsUnbound() || v.IsClosure() || v.HasHead(value.Macro) || r.env.Native(v) != nil
}

type setLocal struct {
	v     *code.Scope
	value node
}

func (n *setLocal) emit(e *emitter, dest code.Reg) { e.assign(n.v, n.value, dest) }

// setOuter assigns a global, or a variable of the closure.
type setOuter struct {
	site  *code.Site
	in    code.Instr
	value node
}

func (n *setOuter) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	in := n.in
	in.B = e.operandFor(n.value, dest)
	e.at(n.site).add(in)
	e.move(dest, in.B)
}

func (r *resolver) define(c compound) node {
	name := c.arg(0)
	n := &definition{r.site(c.form), r.global(name), named(name, r.resolve(c.arg(1)))}
	if r.act(); r.mayAssume(name) {
		r.barrier()
	}
	return n
}

type definition struct {
	site  *code.Site
	name  value.Value
	value node
}

func (n *definition) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	src := e.operand(n.value)
	e.at(n.site).produce(code.Instr{Op: code.OpDefine, B: src, K: n.name}, dest)
}
