package compile

import "github.com/lbm-go/lbm/lisp/internal/value"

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

// cells returns the pairs of a list. Each has the position of its item.
func cells(list value.Value) (all []value.Value) {
	var loop value.LoopDetector
	for ; list.IsCons() && !loop.Revisits(list.AsCons()); list = list.Cdr() {
		all = append(all, list)
	}
	return all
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
	head, args := form.Car(), cells(form.Cdr())
	roles := func(first int, roles ...part) {
		for i := first; i < min(len(args), first+len(roles)); i++ {
			add(args[i], roles[i-first])
		}
	}
	clauses := func(first int) {
		for _, clause := range args[min(first, len(args)):] {
			rest := clause.Car().Cdr()
			if rest.Cdr().IsCons() {
				add(rest, part{held: heldByGuard, losesLocals: r.losesLocals(form.Nth(1), clause.Cdr())})
				rest = rest.Cdr()
			}
			add(rest, part{branch: true})
		}
	}
	if !IsSpecialForm(head) {
		held, step := r.heldByCall(head)
		for i := 0; i < len(args) && held > 0; i++ {
			add(args[i], part{held: held + step*int32(i)})
		}
		return parts
	}
	test, argument := part{held: heldByTest}, part{held: heldByClosure}
	switch name := head.Symbol().Name; name {
	case "if":
		roles(0, test, part{branch: true}, part{branch: true})
	case "cond":
		for _, clause := range args {
			add(clause.Car(), test)
			add(clause.Car().Cdr(), part{branch: true})
		}
	case "and", "or":
		for _, arg := range args {
			add(arg, test)
		}
	case "progn", "atomic":
		for i, arg := range args {
			if i == len(args)-1 {
				add(arg, part{branch: true})
			} else if arg.Car().HasHead(varSymbol) {
				add(arg.Car().Cdr().Cdr(), part{held: heldByVar, forms: 1, branch: true})
			} else {
				add(arg, part{held: heldByProgn})
			}
		}
	case "let", "loop":
		for _, binding := range cells(form.Nth(1)) {
			add(binding.Car().Cdr(), part{held: heldByLet})
		}
		if name == "loop" {
			roles(1, part{held: heldByLoop}, part{held: heldByLoop, forms: 1, branch: true})
		}
	case "define":
		roles(1, part{held: heldByDefine})
	case "setq":
		roles(1, test)
	case "trap":
		roles(0, test)
	case "match":
		roles(0, test)
		clauses(1)
	case "recv-to":
		roles(0, part{held: heldByDefine})
		clauses(1)
	case "recv":
		clauses(0)
	case "#while":
		roles(0, test, part{held: heldByClosure, forms: formsPerWhile, branch: true})
	case "#range", "#for", "#each":
		body := part{held: heldByClosure, forms: formsPerCount, branch: true}
		roles(1, map[string][]part{
			"#range": {argument, {held: heldByTest + heldByBuiltin + 1}, body},
			"#for":   {argument, test, argument, body},
			"#each":  {{held: heldByClosure + heldByBuiltin}, body},
		}[name]...)
	case "#collect":
		roles(1, part{}, test, part{held: heldByMap})
	}
	return parts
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
