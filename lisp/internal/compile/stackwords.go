package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// The words of its stack that LispBM 0.38 holds while it evaluates a part of a form.
// Each was measured, by recursing through that part until a stack of known size ran out.
const (
	heldByBuiltin = 5 // and one for each argument before
	heldByClosure = 6
	heldByTest    = 3 // also by setq, trap, and what match looks at
	heldByGuard   = 7
	heldByDefine  = 2 // also by the timeout of recv-to
	heldByProgn   = 4
	heldByVar     = heldByProgn + 3
	heldByLet     = 5
	heldByLoop    = 4
	heldByMap     = 7
)

// heldByLibrary has the words for those functions of the library that LispBM implements in another way.
var heldByLibrary = map[string]int32{"map": heldByMap, "filter": 3, "foldl": 6, "sort": 20}

// LispBM's loop macros are recursive functions. These are the forms that one evaluates for each pass.
const formsPerWhile, formsPerCount = 2, 4

// A part is a form within another, and what LispBM does to evaluate it there.
type part struct {
	form value.Value
	pos  value.Position
	// held is in words of stack, and forms counts what is evaluated first.
	held, forms int32
	// branch says that the form may be passed over, and so matters to coverage even if it is an atom.
	branch bool
	// losesLocals marks a guard after whose failure LispBM has lost variables that a later clause names.
	losesLocals bool
}

// partsOf lists the parts of form that are evaluated, in the order in which the resolver meets them.
func (r *resolver) partsOf(form value.Value) (parts []part) {
	add := func(cell value.Value, p part) {
		if p.form, p.pos = cell.Car(), cell.Car().Position(); !p.form.IsCons() {
			p.pos = cell.Position()
		}
		if cell.IsCons() {
			parts = append(parts, p)
		}
	}
	shape := syntax.SpecialForm(form.Car())
	if shape == nil {
		held, step := r.heldByCall(form.Car())
		for i, arg := range syntax.Cells(form.Cdr()) {
			if held > 0 {
				add(arg, part{held: held + step*int32(i)})
			}
		}
		return parts
	}
	for _, p := range shape.Parts(form) {
		cost, isModelled := costs[formRole{shape.Name(), p.Role}]
		if !isModelled {
			cost, isModelled = costs[formRole{"", p.Role}]
		}
		switch {
		case p.Role == syntax.Statement && p.Cell.Car().HasHead(varSymbol):
			add(p.Cell.Car().Cdr().Cdr(), part{held: heldByVar, forms: 1, branch: true})
		case p.Role == syntax.Guard:
			add(p.Cell, part{held: heldByGuard, losesLocals: r.losesLocals(form.Nth(1), p.Argument.Cdr())})
		case isModelled && cost != unprobed:
			add(p.Cell, cost)
		}
	}
	return parts
}

// A formRole is a role in the special form with a name, or in any other if that is "".
type formRole struct {
	form string
	role syntax.Role
}

// unprobed is the cost of a part that counts with the form around it.
var unprobed = part{held: -1}

var costs = map[formRole]part{
	{"", syntax.Test}: {held: heldByTest}, {"", syntax.Subject}: {held: heldByTest},
	{"", syntax.AndTerm}: {held: heldByTest}, {"", syntax.OrTerm}: {held: heldByTest},
	{"", syntax.Then}: {branch: true}, {"", syntax.Else}: {branch: true},
	{"", syntax.Statement}: {held: heldByProgn}, {"", syntax.Result}: {branch: true},
	{"", syntax.Initial}: {held: heldByLet}, {"var", syntax.Initial}: unprobed,
	{"", syntax.NewValue}: {held: heldByTest}, {"define", syntax.NewValue}: {held: heldByDefine},
	{"trap", syntax.Body}: {held: heldByTest}, {"recv-to", syntax.Operand}: {held: heldByDefine},

	{"", syntax.Start}: {held: heldByClosure}, {"", syntax.Step}: {held: heldByClosure},
	{"", syntax.Limit}:         {held: heldByTest + heldByBuiltin + 1},
	{"", syntax.Pass}:          {held: heldByClosure, forms: formsPerCount, branch: true},
	{"#while", syntax.Pass}:    {held: heldByClosure, forms: formsPerWhile, branch: true},
	{"#each", syntax.Start}:    {held: heldByClosure + heldByBuiltin},
	{"loop", syntax.Test}:      {held: heldByLoop},
	{"loop", syntax.Pass}:      {held: heldByLoop, forms: 1, branch: true},
	{"#collect", syntax.Start}: {}, {"#collect", syntax.Pass}: {held: heldByMap},
}

// heldByCall returns what a call holds for its first argument, and how much more for each next.
// That is nothing if its operator is a macro.
func (r *resolver) heldByCall(operator value.Value) (first, step int32) {
	if operator.IsVariable() && r.lookup(operator) == nil {
		operator = r.env.Global(operator.Symbol())
	}
	if operator.HasHead(value.Macro) {
		return 0, 0
	} else if r.env.Native(operator) != nil {
		return heldByBuiltin, 1
	}
	return heldByClosure, 0
}
