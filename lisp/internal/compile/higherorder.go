package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// map, filter and foldl become loops where their function is written in place as a lambda. That spares
// the closure, its calls, and the cells of the variables in scope. Each pass binds the parameters afresh, as a call would.

var (
	mapSymbol   = value.Reserve("map")
	rangeSymbol = value.Reserve("range")
	// (#map nil list) is the list that map would go over, and #listed the same for the library's functions.
	mappedSymbol, listedSymbol = value.Hide("#map"), value.Hide("#listed")
	// counterSymbol names the built-in that is range for a loop, and makes no list.
	counterSymbol = value.Hide("#range-counter")
)

// higherOrder resolves c, a call of the language's function called name, as a loop, or returns nil.
// global holds that function, unless it is map.
func (r *resolver) higherOrder(c compound, name string, global *value.Symbol) node {
	args, arity := 2, 1
	if name == "foldl" {
		args, arity = 3, 2
	} else if name != "filter" && name != "map" {
		return nil
	}
	params, ok := value.Items(nil, c.arg(0).Nth(1))
	if !ok || len(c.args) != args || !c.arg(0).HasHead(value.LambdaSymbol) || len(params) != arity || !allVariables(params) {
		return nil
	} else if global != nil {
		r.assume(global)
	}
	n := &functionLoop{site: r.site(c.form), name: name}
	if arity == 2 {
		n.start = r.resolve(c.arg(1))
	}
	n.source = r.resolve(c.args[args-1])
	n.list = r.checked(n.source, c, name)
	defer r.leave(r.scope)
	defer r.endLoop(r.beginLoop())
	for _, param := range params {
		n.params = append(n.params, r.declare(param))
	}
	n.body = r.resolve(c.arg(0).Nth(2))
	return n
}

func allVariables(names []value.Value) bool {
	for _, name := range names {
		if !name.IsVariable() {
			return false
		}
	}
	return true
}

// checked returns list, the last argument of c, with the check that the function called name makes of it.
func (r *resolver) checked(list node, c compound, name string) node {
	if r.countInstead(list) || name == "foldl" {
		return list
	} else if name == "map" {
		return &builtinCall{r.builtinSite(c.form, mappedSymbol), []node{&constant{value.Nil}, list}}
	}
	return &builtinCall{r.builtinSite(c.form, listedSymbol), []node{list}}
}

// countInstead makes list, which only a loop gets, a counter if it is a call of range, and reports whether it was.
func (r *resolver) countInstead(list node) bool {
	if g, ok := list.(*guarded); ok {
		list = g.node
	}
	ok := r.speculates() && r.isCallOf(rangeSymbol, list)
	if ok {
		list.(*builtinCall).site.Native = r.env.Native(counterSymbol)
	}
	return ok
}

// freshness returns the C of an OpEach that goes over list.
func freshness(list node) code.Reg {
	if loop, ok := unguarded(list).(*functionLoop); ok && loop.start == nil {
		return 1
	}
	return 0
}

type functionLoop struct {
	site   *code.Site
	name   string
	params []*code.Scope
	start  node // only foldl has one
	// list is source with its check.
	source, list node
	body         node
}

func (n *functionLoop) emit(e *emitter, dest code.Reg) {
	defer e.releaseTo(e.top)
	result := e.top
	if n.start != nil {
		e.push(n.start)
	} else {
		e.push(&constant{e.emptyList})
		e.push(&constant{value.Nil}) // the last cell
	}
	list := e.push(n.list)
	item := e.reserve()
	pass, next := e.newLabel(), e.newLabel()
	e.at(n.site).jump(next)
	e.mark(pass)
	switch v := n.params[0]; n.name {
	case "foldl":
		e.bind(v, result)
		e.bind(n.params[1], item)
		n.body.emit(e, result)
	case "filter":
		e.move(e.top, item) // the body may assign its parameter
		e.bind(v, e.reserve())
		e.branch(n.body, false, next)
		e.at(n.site).add(code.Instr{Op: code.OpCollect, A: result, B: item})
	default:
		e.bind(v, item)
		mapped := e.operand(n.body)
		e.at(n.site).add(code.Instr{Op: code.OpCollect, A: result, B: mapped})
	}
	e.mark(next)
	e.at(n.site).add(code.Instr{Op: code.OpEach, A: pass, B: list, C: freshness(n.source), Sense: n.start == nil})
	e.move(dest, result)
}
