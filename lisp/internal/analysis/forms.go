package analysis

import (
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// shaped walks the arguments of a special form, or of a macro of the library. extends is that of the form.
func (w *walker) shaped(shape *syntax.Shape, form item, args *cursor, extends bool) {
	defer w.leave(w.scope)
	defer w.restore(w.condition)
	defer func(functions int) { w.functions = functions }(w.functions)
	if items, _ := value.Items(nil, args.rest); w.visit.Malformed != nil {
		if fault := shape.Fault(items); fault != nil && !w.leavesToOthers(shape, items) {
			w.malformed(placeOfFault(shape, form, *args), fault)
		}
	}
	s := shapeWalk{walker: w, shape: shape, owner: shape.Name(), args: args, extends: extends && !shape.Isolates}
	for _, role := range shape.Roles {
		if done := s.argument(role, form); done {
			return
		}
	}
	s.others(form)
}

// placeOfFault returns that of the first argument, if that is at fault, and else that of form.
func placeOfFault(shape *syntax.Shape, form item, args cursor) value.Position {
	if name := args.next(); shape.Role(0, false).Fault("", name.Value) != nil {
		return name.at
	}
	return form.at
}

// leavesToOthers reports whether the fault of a form is a reserved name that another warning is about. Visitor.Variable
// tells of a loop's variable. A definition under a condition may be for other firmware, which Program.Check can tell.
func (w *walker) leavesToOthers(shape *syntax.Shape, args []value.Value) bool {
	if len(args) == 0 || NameOf(args[0]) == "" || args[0].IsVariable() {
		return false
	}
	role := shape.Role(0, false)
	return role == syntax.Counter || (role == syntax.Defined && w.condition != nil)
}

// A shapeWalk is what the arguments of one form have brought so far.
type shapeWalk struct {
	*walker
	shape   *syntax.Shape
	owner   string
	args    *cursor
	extends bool

	name     item   // what is defined or assigned,
	nameRole Role   // and which of the two
	counters []item // that are not in scope yet
	subject  item   // the last test, or what is matched
	hasExit  bool
}

// argument walks the next one, and reports whether that took all the others with it.
func (s *shapeWalk) argument(role syntax.Role, form item) (done bool) {
	if s.shape.Exit != "" && !s.hasExit && role != syntax.Defined && role != syntax.Params && role != syntax.Options {
		s.hasExit = true
		s.declare(&Variable{Name: s.shape.Exit, Binding: Implicit})
	}
	switch role {
	case syntax.Struct:
		s.defstruct(s.args)
		return true
	case syntax.Pattern:
		if !s.extends {
			s.malformed(form.at, syntax.StrayVar)
		}
		s.bindings(s.owner, Stray, s.args)
		return true
	case syntax.Params:
		s.enterFunction(form)
		return false
	}
	switch arg := s.args.next(); role {
	case syntax.Defined:
		s.name, s.nameRole = arg, Define
	case syntax.Assigned:
		s.name, s.nameRole = arg, Assign
	case syntax.NewValue:
		s.form(arg)
		s.target(s.name, s.nameRole, arg.Value)
	case syntax.Counter, syntax.Entry:
		s.counters = append(s.counters, arg)
	case syntax.Start:
		s.form(arg)
		for _, name := range s.counters {
			s.bind(name, Counter, value.Nil)
		}
	case syntax.Bindings:
		s.letBindings(s.owner, arg)
	case syntax.Options:
		s.options(arg)
	case syntax.Test, syntax.Subject:
		s.subject = arg
		s.form(arg)
	case syntax.Then, syntax.Else:
		outer := s.condition
		s.assume(s.subject.Value, role == syntax.Then)
		s.formIn(s.extends, arg)
		s.restore(outer)
	case syntax.Body:
		s.formIn(s.extends, arg)
	case syntax.Data:
		s.data(arg.Value)
	default:
		s.form(arg)
	}
	return false
}

// others walks the arguments after those that have a role each.
func (s *shapeWalk) others(form item) {
	switch role := s.shape.Rest; role {
	case syntax.Dropped:
		s.end(s.owner, s.args)
	case syntax.Data:
		if form.HasHead(value.Quote) {
			s.data(s.args.rest)
		} else {
			s.data(form.Value)
		}
	case syntax.Global:
		for s.args.more() {
			s.global(s.args.next())
		}
	case syntax.Statement:
		s.progn(s.args, s.extends)
	case syntax.AndTerm, syntax.OrTerm:
		s.junction(role == syntax.AndTerm, s.args)
	case syntax.Case:
		s.cond(s.owner, s.args, s.extends)
	case syntax.Clause, syntax.Receipt:
		s.clauses(s.owner, s.subject.Value, role, s.args, s.extends)
	default:
		s.forms(s.args)
	}
}

// enterFunction walks the parameters of a function or a macro, and any name that the form gives it.
func (s *shapeWalk) enterFunction(form item) {
	head := value.LambdaSymbol
	if s.shape.IsMacro {
		head = value.Macro
	}
	if s.nameRole == Define {
		s.target(s.name, Define, value.NewCons(head, s.args.rest))
	} else if s.shape.IsMacro {
		s.use(item{Value: form.Car(), at: form.at}, Read, form.Value)
	}
	if s.shape.IsMacro { // which captures none of the variables around it
		s.walker = &walker{visit: s.visit, within: s.within, condition: s.condition, functions: s.functions, inMacro: true}
	}
	s.functions++
	params := itemsOf(s.args.next())
	for params.more() {
		s.bind(params.next(), Parameter, value.Nil)
	}
	s.data(params.rest)
}

func (s *shapeWalk) options(options item) {
	if options.IsCons() {
		s.forms(itemsOf(options))
	} else {
		s.form(options)
	}
	if s.shape.Spawns {
		s.functions++
	}
}

// KnowsMacro reports whether name is a macro of the library, and one whose arguments Walk understands.
func KnowsMacro(name string) bool { return syntax.LibraryMacro(name) != nil }
