package scope

import (
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// specialForm walks the arguments of the special form called name, or reports that there is none.
func (w *walker) specialForm(name string, form item, args *cursor) bool {
	switch name {
	case "quote":
		w.data(args.rest)
	case "closure", "continuation":
		w.data(form.Value)
	case "and", "or":
		w.junction(name == "and", args)
	case "if":
		w.ifForm(args)
	case "trap", "call-cc", "call-cc-unsafe":
		w.take(1, name, args)
	case "cond":
		w.cond(args)
	case "progn", "atomic":
		w.progn(args)
	case "lambda":
		w.function(name, args)
	case "macro":
		w.use(item{form.Car(), form.at}, Read, form.Value)
		w.macro(name, args)
	case "define":
		target, initial := args.next(), args.next()
		w.form(initial)
		w.target(target, Define, initial.Value)
		w.forms(args)
	case "setq":
		target, initial := args.next(), args.next()
		w.form(initial)
		w.target(target, Assign, initial.Value)
		w.end(name, args)
	case "move-to-flash":
		for args.more() {
			w.global(args.next())
		}
	case "var":
		w.bindings(name, Stray, args)
	case "let":
		w.let(name, 1, args)
	case "loop":
		w.let(name, 2, args)
	case "match":
		subject := args.next()
		w.form(subject)
		w.clauses(name, subject.Value, Matched, args)
	case "recv-to":
		w.form(args.next())
		fallthrough
	case "recv":
		w.clauses(name, value.Nil, Received, args)
	default:
		return false
	}
	return true
}

// libraryMacros holds how to walk the arguments of each macro in the library.
// Init fills it, since the functions refer back to it.
var libraryMacros map[string]func(w *walker, name string, args *cursor)

func init() {
	allEvaluated := func(w *walker, _ string, args *cursor) { w.progn(args) }
	libraryMacros = map[string]func(*walker, string, *cursor){
		"defun":         (*walker).defun,
		"defunret":      (*walker).defun,
		"defmacro":      (*walker).defun,
		"defstruct":     (*walker).defstruct,
		"loopwhile":     loop{inside: 2}.walk,
		"looprange":     loop{variables: 1, inside: 2}.walk,
		"loopfor":       loop{variables: 1, inside: 3}.walk,
		"loopforeach":   loop{variables: 1, inside: 1}.walk,
		"loopentries":   loop{variables: 2, inside: 1}.walk,
		"loopwhile-thd": (*walker).threadLoop,
		"when":          allEvaluated,
		"unless":        allEvaluated,
	}
}

// KnowsMacro reports whether name is a macro of the library, and one whose arguments Walk understands.
func KnowsMacro(name string) bool { return libraryMacros[name] != nil }

// libraryMacro walks the arguments of the library's macro called name, or reports that there is none.
func (w *walker) libraryMacro(name string, args *cursor) bool {
	walk, ok := libraryMacros[name]
	if ok {
		walk(w, name, args)
	}
	return ok
}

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

func (w *walker) progn(statements *cursor) {
	defer w.leave(w.scope)
	for statements.more() {
		statement := statements.next()
		if args := itemsOf(statement); statements.more() && NameOf(args.next().Value) == "var" {
			w.bindings("var", Local, args)
		} else {
			w.form(statement)
		}
	}
	w.data(statements.rest)
}

// function walks parameters and a body.
func (w *walker) function(owner string, args *cursor) {
	defer w.leave(w.scope)
	w.functions++
	params := itemsOf(args.next())
	for params.more() {
		w.bind(params.next(), Parameter, value.Nil)
	}
	w.data(params.rest)
	if owner == "defunret" {
		w.declare(&Variable{Name: "return", Binding: Implicit})
	}
	w.take(1, owner, args)
	w.functions--
}

// macro is function for a macro, which captures none of the variables around it.
func (w *walker) macro(owner string, args *cursor) {
	inner := walker{visit: w.visit, within: w.within, condition: w.condition, functions: w.functions, inMacro: true}
	inner.function(owner, args)
}

func (w *walker) defun(owner string, args *cursor) {
	name := args.next()
	if owner == "defmacro" {
		w.target(name, Define, value.NewCons(value.Macro, args.rest))
		w.macro(owner, args)
	} else {
		w.target(name, Define, value.NewCons(value.LambdaSymbol, args.rest))
		w.function(owner, args)
	}
}

// defstruct defines names that the source need not spell. They are data, like those that they are made from.
func (w *walker) defstruct(_ string, args *cursor) {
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
		w.use(item{symbol, structure.at}, Define, value.Nil)
	}
}

// let walks a list of bindings, and the n forms in their scope.
func (w *walker) let(owner string, n int, args *cursor) {
	defer w.leave(w.scope)
	var bindings []*cursor
	for list := itemsOf(args.next()); list.more(); {
		bindings = append(bindings, itemsOf(list.next()))
	}
	w.bindings("the binding in "+owner, Local, bindings...)
	w.take(n, owner, args)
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
	w.destructure(item{parts.rest, parts.at}, how, value.Nil, declared)
}

// A loop is the shape of a library loop: its variables, then, if it has any, a form
// that is outside their scope, and then the forms that are inside.
type loop struct{ variables, inside int }

func (l loop) walk(w *walker, owner string, args *cursor) {
	defer w.leave(w.scope)
	w.declare(&Variable{Name: "break", Binding: Implicit})
	names := make([]item, l.variables)
	for i := range names {
		names[i] = args.next()
	}
	if l.variables > 0 {
		w.form(args.next())
	}
	for _, name := range names {
		w.bind(name, Counter, value.Nil)
	}
	w.take(l.inside, owner, args)
}

func (w *walker) threadLoop(owner string, args *cursor) {
	if options := args.next(); options.IsCons() {
		w.forms(itemsOf(options))
	} else {
		w.form(options)
	}
	w.functions++
	loop{inside: 2}.walk(w, owner, args)
	w.functions--
}
