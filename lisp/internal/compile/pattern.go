package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A pattern is the shape that a value must have. The zero pattern fits anything.
type pattern struct {
	variable *code.Scope  // binds the value
	literal  *value.Value // must be eq to the value
	items    []*pattern   // fit the first items of a list,
	rest     *pattern     // and this fits what follows them
}

// parsePattern parses the lists in form, and leaves all else to leaf, which returns nil for a list.
func (r *resolver) parsePattern(form value.Value, leaf func(value.Value) (*pattern, *failure)) (*pattern, *failure) {
	defer r.ascend(r.descend(r.form))
	var items []*pattern
	var loop value.LoopDetector
	for ; ; form = form.Cdr() {
		r.charge()
		if p, bad := leaf(form); bad != nil || (p != nil && items == nil) {
			return p, bad
		} else if p != nil {
			return &pattern{items: items, rest: p}, nil
		}
		if loop.Revisits(form.Pair()) || r.tooDeep() {
			return nil, r.fail(value.EvalError, "the pattern is cyclic or nests too deeply")
		}
		item, bad := r.parsePattern(form.Car(), leaf)
		if bad != nil {
			return nil, bad
		}
		items = append(items, item)
	}
}

// destructuring parses the pattern of a let or var, and declares its variables as unfilled.
func (r *resolver) destructuring(what string, form value.Value, declared *[]*code.Scope) (*pattern, *failure) {
	return r.parsePattern(form, func(leaf value.Value) (*pattern, *failure) {
		switch {
		case leaf.IsPair():
			return nil, nil
		case leaf.IsNil() || leaf.Is(value.DontCare):
			return &pattern{}, nil
		case !leaf.IsVariable():
			return nil, r.malformed(syntax.Pattern.Fault(what, leaf))
		}
		v := r.declare(leaf)
		v.FilledAt = unfilled
		*declared = append(*declared, v)
		return &pattern{variable: v}, nil
	})
}

// matchPattern parses the pattern of a match or recv, and declares its variables.
func (r *resolver) matchPattern(form value.Value) (*pattern, *failure) {
	return r.parsePattern(form, func(leaf value.Value) (*pattern, *failure) {
		switch binder := leaf.HasHead(value.MatchAny) && leaf.Cdr().IsPair(); {
		case binder && leaf.Nth(1).IsVariable():
			return &pattern{variable: r.declare(leaf.Nth(1))}, nil
		case binder || leaf.Is(value.DontCare):
			return &pattern{}, nil
		case leaf.IsPair():
			return nil, nil
		}
		r.keep(leaf)
		return &pattern{literal: &leaf}, nil
	})
}

// emit jumps to mismatch unless the value in subject fits. It reserves
// registers for the parts, and tells found which of them holds each variable's value.
func (p *pattern) emit(e *emitter, subject code.Reg, mismatch label, found func(*code.Scope, code.Reg)) {
	switch {
	case p.variable != nil:
		found(p.variable, subject)
	case p.literal != nil && p.literal.IsImmediate():
		e.add(code.Instr{Op: code.OpIs, A: mismatch, B: subject, K: *p.literal})
	case p.literal != nil:
		in := code.Instr{Op: code.OpEq, A: mismatch, B: subject}
		e.operandY(&in, &constant{*p.literal})
		e.add(in)
	case p.items != nil:
		for _, item := range p.items {
			if item.literal != nil && item.literal.IsImmediate() {
				e.add(code.Instr{Op: code.OpHead, A: mismatch, B: subject, C: e.top, K: *item.literal})
				subject = e.reserve()
				continue
			}
			e.add(code.Instr{Op: code.OpUncons, A: mismatch, B: subject, C: e.top})
			car := e.reserve()
			subject = e.reserve()
			item.emit(e, car, mismatch, found)
		}
		p.rest.emit(e, subject, mismatch, found)
	}
}
