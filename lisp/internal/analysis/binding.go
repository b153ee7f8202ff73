package analysis

import (
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// target walks what is defined or assigned.
func (w *walker) target(name item, role Role, initial value.Value) {
	if NameOf(name.Value) == "" {
		w.data(name.Value)
	} else {
		w.use(name, role, initial)
	}
}

// global walks a name that refers to the global even where a local has that name.
func (w *walker) global(name item) {
	byName := w.byName
	w.byName = nil
	w.target(name, Read, value.Nil)
	w.byName = byName
}

func (w *walker) progn(statements *cursor, extends bool) {
	defer w.leave(w.scope)
	for statements.more() {
		statement := statements.next()
		if args := itemsOf(statement); statements.more() && NameOf(args.next().Value) == "var" {
			w.bindings("var", Local, args)
		} else {
			w.formIn(extends || statements.more(), statement)
		}
	}
	w.data(statements.rest)
}

// defstruct defines names that the source need not spell. They are data, like those that they are made from.
func (w *walker) defstruct(args *cursor) {
	w.data(args.rest)
	structure := args.next()
	name := NameOf(structure.Value)
	defined := []string{"make-" + name, name + "?"}
	for fields := itemsOf(args.next()); fields.more(); {
		defined = append(defined, name+"-"+NameOf(fields.next().Value))
	}
	var symbols value.SymbolTable
	for _, name := range defined {
		symbol := symbols.Intern(name)
		w.data(symbol)
		w.use(item{Value: symbol, at: structure.at}, Define, value.Nil)
	}
}

// letBindings walks a list of bindings, and leaves them in scope.
func (w *walker) letBindings(owner string, list item) {
	var bindings []*cursor
	for items := itemsOf(list); items.more(); {
		binding := items.next()
		w.malformed(binding.at, syntax.Bindings.Fault(owner, binding.Value))
		bindings = append(bindings, itemsOf(binding))
	}
	w.bindings("the binding in "+owner, Local, bindings...)
}

// bindings walks each (pattern value). All their variables are in scope from the start, and are filled in order.
func (w *walker) bindings(owner string, how Binding, bindings ...*cursor) {
	declared := make([][]*Variable, len(bindings))
	for i, binding := range bindings {
		pattern := binding.next()
		w.destructure(pattern, how, binding.rest.Car(), &declared[i])
	}
	for i, binding := range bindings {
		// Nothing can call a lambda between its making and the filling.
		if !binding.rest.Car().HasHead(value.LambdaSymbol) {
			w.form(binding.next())
			fill(declared[i])
		} else {
			fill(declared[i])
			w.form(binding.next())
		}
		w.end(owner, binding)
	}
}

func fill(variables []*Variable) {
	for _, v := range variables {
		v.unfilled = false
	}
}

func (w *walker) destructure(pattern item, how Binding, initial value.Value, declared *[]*Variable) {
	if !pattern.IsCons() {
		if !pattern.IsSymbol() {
			w.malformed(pattern.at, syntax.Pattern.Fault("the binding", pattern.Value))
		}
		if v := w.bind(pattern, how, initial); v != nil {
			v.unfilled = true
			*declared = append(*declared, v)
		}
		return
	}
	parts := itemsOf(pattern)
	for parts.more() {
		w.destructure(parts.next(), how, value.Nil, declared)
	}
	w.destructure(item{Value: parts.rest, at: parts.at}, how, value.Nil, declared)
}
