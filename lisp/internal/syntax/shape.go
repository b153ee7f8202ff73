package syntax

import (
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Shape says what a special form, or a macro of the library, does with its arguments.
// The compiler, the analysis and the model of a device's stack all go by it.
type Shape struct {
	// Usage shows the name and the arguments. With Doc and Example, it is a special form's entry in the reference.
	Usage, Doc, Example string

	// Roles holds those of the first arguments, and Rest is that of any others.
	Roles []Role
	Rest  Role
	// With fewer than Least arguments the form is malformed, and Lacks says how.
	Least int
	Lacks string

	// Exit is the variable that the form binds to a way out of it, if any.
	Exit string
	// IsMacro says that its Params and what is Deferred make a macro, which captures no variable.
	IsMacro bool
	// Spawns says that all but its Options run in a function of their own.
	Spawns bool
	// Isolates says that a var in its Result cannot reach a progn around the form.
	Isolates bool
}

// Name returns the name that starts a form of this shape.
func (s *Shape) Name() string {
	name, _, _ := strings.Cut(s.Usage[1:len(s.Usage)-1], " ")
	return name
}

// Role returns that of argument i. The last of a form's statements is its Result.
func (s *Shape) Role(i int, isLast bool) Role {
	if i < len(s.Roles) {
		return s.Roles[i]
	} else if s.Rest == Statement && isLast {
		return Result
	}
	return s.Rest
}

// CountFault returns what is wrong with n arguments, or nil.
func (s *Shape) CountFault(n int) *Fault {
	if n < s.Least {
		return &Fault{value.EvalError, s.Lacks}
	} else if s.Rest == Refused && n > len(s.Roles) {
		return faultf(value.EvalError, "%s: expected a name and one value, got %d values", s.Name(), n-1)
	}
	return nil
}

// Fault returns what makes a form with these arguments fail as soon as it is reached, or nil.
// A fault in a Case or a Clause strikes only when that is tried, and Bindings are looked at as they are declared.
func (s *Shape) Fault(args []value.Value) *Fault {
	for i, role := range s.Roles {
		if role != Defined && role != Assigned && role != Counter {
			continue
		}
		arg := value.Nil
		if i < len(args) {
			arg = args[i]
		}
		if fault := role.Fault(s.Name(), arg); fault != nil {
			return fault
		}
	}
	if s.Rest == Receipt && len(args) > len(s.Roles) {
		if i := slices.IndexFunc(args[len(s.Roles):], HasGuard); i >= 0 {
			return Receipt.Fault(s.Name(), args[len(s.Roles)+i])
		}
	}
	return s.CountFault(len(args))
}

// A Part is a form within another that is evaluated.
type Part struct {
	// Cell is the pair whose car it is, which has its position.
	Cell value.Value
	Role Role
	// Argument is the pair whose car is the argument that it is in.
	Argument value.Value
}

// Parts returns, in the order of the source, the parts of a form of this shape, with those in its bindings and clauses.
func (s *Shape) Parts(form value.Value) (parts []Part) {
	var argument value.Value
	add := func(cell value.Value, role Role) {
		if cell.IsCons() {
			parts = append(parts, Part{cell, role, argument})
		}
	}
	args := Cells(form.Cdr())
	for i, cell := range args {
		argument = cell
		switch arg, role := cell.Car(), s.Role(i, i == len(args)-1); {
		case role.IsEvaluated():
			add(cell, role)
		case role == Bindings:
			for _, binding := range Cells(arg) {
				add(binding.Car().Cdr(), Initial)
			}
		case role == Case:
			add(arg, Test)
			add(arg.Cdr(), Then)
		case (role == Clause || role == Receipt) && HasGuard(arg):
			add(arg.Cdr(), Guard)
			add(arg.Cdr().Cdr(), Then)
		case role == Clause || role == Receipt:
			add(arg.Cdr(), Then)
		case role == Options && arg.IsCons():
			for _, option := range Cells(arg) {
				add(option, Operand)
			}
		case role == Options:
			add(cell, Operand)
		}
	}
	return parts
}

// Cells returns the pairs of a list, which may be cyclic. Each has the position of its item.
func Cells(list value.Value) (all []value.Value) {
	var loop value.LoopDetector
	for ; list.IsCons() && !loop.Revisits(list.AsCons()); list = list.Cdr() {
		all = append(all, list)
	}
	return all
}

// bySymbol holds the shape of each special form at the ID of its name.
var bySymbol = func() (shapes []*Shape) {
	add := func(name value.Value, s *Shape) {
		id := name.Symbol().ID()
		shapes = append(shapes, make([]*Shape, max(0, id+1-len(shapes)))...)
		shapes[id] = s
	}
	for _, s := range specialForms {
		add(value.Reserve(s.Name()), s)
	}
	for _, s := range hiddenForms {
		add(value.Hide(s.Name()), s)
	}
	return shapes
}()

// SpecialForm returns the shape of the special form that head names, or nil.
func SpecialForm(head value.Value) *Shape {
	if !head.IsSymbol() || !head.Symbol().Reserved || head.Symbol().ID() >= len(bySymbol) {
		return nil
	}
	return bySymbol[head.Symbol().ID()]
}

// SpecialForms returns the shapes of those that a script can name, in the order of the reference.
func SpecialForms() []*Shape { return slices.Clip(specialForms) }

var byName = func() map[string]*Shape {
	shapes := make(map[string]*Shape, len(libraryMacros))
	for _, s := range libraryMacros {
		shapes[s.Name()] = s
	}
	return shapes
}()

// LibraryMacro returns the shape of the library's macro called name, or nil.
func LibraryMacro(name string) *Shape { return byName[name] }
