package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// CallCC names the built-in that the form call-cc applies.
var CallCC = value.Hide("#call-cc")

var (
	ifSymbol       = value.Reserve("if")
	condSymbol     = value.Reserve("cond")
	letSymbol      = value.Reserve("let")
	varSymbol      = value.Reserve("var")
	lessSymbol     = value.Reserve("<")
	plusSymbol     = value.Reserve("+")
	expanderSymbol = value.Hide("#expander")
	toFlashSymbol  = value.Hide("#to-flash")
)

// A specialForm resolves a list that starts with its name.
type specialForm func(*resolver, compound) node

// specialForms is filled by init, since the resolvers refer back to it.
var specialForms map[*value.Symbol]specialForm

func init() {
	itself := func(_ *resolver, c compound) node { return &constant{c.form} }
	specialForms = make(map[*value.Symbol]specialForm)
	for name, resolve := range map[value.Value]specialForm{
		value.Quote:                     func(r *resolver, c compound) node { return &constant{r.keep(c.arg(0))} },
		value.Macro:                     itself,
		value.ClosureHead:               itself,
		value.Continuation:              itself,
		value.Define:                    (*resolver).define,
		value.LambdaSymbol:              (*resolver).lambda,
		value.Progn:                     (*resolver).progn,
		ifSymbol:                        (*resolver).ifForm,
		condSymbol:                      (*resolver).cond,
		letSymbol:                       (*resolver).let,
		varSymbol:                       (*resolver).strayVar,
		value.Reserve("setq"):           (*resolver).setq,
		value.Reserve("and"):            (*resolver).and,
		value.Reserve("or"):             (*resolver).or,
		value.Reserve("loop"):           (*resolver).loop,
		value.Reserve("match"):          (*resolver).match,
		value.Reserve("recv"):           (*resolver).recv,
		value.Reserve("recv-to"):        (*resolver).recvTo,
		value.Reserve("trap"):           (*resolver).trap,
		value.Reserve("atomic"):         (*resolver).atomic,
		value.Reserve("call-cc"):        (*resolver).callCC,
		value.Reserve("call-cc-unsafe"): (*resolver).callCCUnsafe,
		value.Reserve("move-to-flash"):  (*resolver).moveToFlash,
		expanderSymbol:                  (*resolver).lambda,
		value.Hide("#while"):            (*resolver).while,
		value.Hide("#for"):              (*resolver).forLoop,
		value.Hide("#range"):            (*resolver).rangeLoop,
		value.Hide("#each"):             (*resolver).each,
		value.Hide("#each-pair"):        (*resolver).eachPair,
		value.Hide("#collect"):          (*resolver).collect,
	} {
		specialForms[name.Symbol()] = resolve
	}
}

// IsSpecialForm reports whether v names a special form.
func IsSpecialForm(v value.Value) bool { return syntax.SpecialForm(v) != nil }

// special resolves a special form. Its resolver can rely on what the shape demands.
func (r *resolver) special(shape *syntax.Shape, c compound) node {
	if fault := shape.Fault(c.args); fault != nil {
		return r.malformed(fault)
	}
	return specialForms[c.form.Car().Symbol()](r, c)
}

func (r *resolver) malformed(fault *syntax.Fault) *failure {
	return r.fail(fault.Symbol, "%s", fault.Message)
}

func (r *resolver) moveToFlash(c compound) node {
	r.barrier()
	n := &builtinCall{site: r.builtinSite(c.form, toFlashSymbol)}
	for _, name := range c.args {
		n.args = append(n.args, &constant{r.keep(name)})
	}
	return n
}
