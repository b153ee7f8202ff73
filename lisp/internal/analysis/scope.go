// Package analysis reads source without running it. [Walk] finds the variables and the uses of names in a form,
// [Load] does so for a script with its imports, and [Program.Check] holds that against the names of a [Target].
package analysis

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Binding says how a variable is bound.
type Binding uint8

// The ways to bind a variable.
const (
	Parameter Binding = iota // of a function or a macro
	Local                    // by let, loop or var
	Counter                  // by a loop of the library
	Matched                  // by a pattern of match
	Received                 // by a pattern of recv or recv-to
	Implicit                 // break or return, which a macro of the library binds
	// Stray is a var that is not itself a statement of a progn. How far it reaches is known
	// only when it runs, so no use is resolved to it.
	Stray
)

// A Variable is one binding of a local name.
type Variable struct {
	Name    string
	At      value.Position
	Binding Binding
	// Reserved says that the name is a built-in's, which nothing can bind. No use is resolved to it.
	Reserved bool
	// Value is the form whose value the variable is given whole, or nil.
	Value value.Value
	// Pattern is the whole pattern that binds a Matched or Received variable.
	Pattern value.Value
	// Assigned says that a setq refers to the variable. It is final once the walk has ended.
	Assigned bool
	// Outer is the variable that was bound before this one, and is in scope with it.
	Outer *Variable
	// Within is the innermost call whose arguments hold the binding.
	Within *Use
	// Condition is the innermost of the tests that decide whether the binding is reached.
	Condition *Condition

	shadows   *Variable // of the same name
	unfilled  bool      // its let has yet to give it a value
	functions int       // how many lambdas are around it
}

// Find returns the variable called name among v, which may be nil, and those around it, or nil.
func (v *Variable) Find(name string) *Variable {
	for v != nil && v.Name != name {
		v = v.Outer
	}
	return v
}

// A Condition is a test that an if, a cond, a match, an and or an or makes before it goes into a branch.
type Condition struct {
	Test value.Value
	// Holds says whether the branch is taken when the test holds, or when it fails.
	Holds bool
	// Scope is the innermost of the variables in scope at the test.
	Scope *Variable
	// Outer is the condition under which the test is made, or nil.
	Outer *Condition
}

// A Role is what a use does with a name.
type Role uint8

// The roles.
const (
	Read   Role = iota
	Call        // it is the operator of a call, which may be that of a macro
	Assign      // by setq
	Define      // as a global
)

// A Use is one place where a name is evaluated, assigned or defined.
type Use struct {
	// Name is empty for a call whose operator is not a name.
	Name string
	At   value.Position
	Role Role
	// Form is the whole of a call, or the form that gives an assignment or a definition its value.
	// That of a defun or a defmacro is the lambda or macro form that it stands for.
	// A macro form counts as a read of the name macro, and is its Form.
	Form value.Value
	// Local is the variable that the name refers to, or nil for a global.
	Local *Variable
	// MaybeGlobal says that the use may run before a let has filled Local, and then finds the global.
	MaybeGlobal bool
	// Scope is the innermost of the variables in scope.
	Scope *Variable
	// Within is the innermost call whose arguments hold the use.
	Within *Use
	// Condition is the innermost of the tests that decide whether the use is reached.
	Condition *Condition
	// InFunction says that the use runs only when a function or a macro around it is called.
	InFunction bool
	// InMacro says that it is in the body of a macro, which sees the locals of its caller before the globals.
	InMacro bool

	module string      // for a call of use, the path from the script's folder
	cell   *value.Cons // whose car is the name, or nil if the source does not spell it
}

// IsGlobal reports whether u may refer to a global.
func (u *Use) IsGlobal() bool { return u.Local == nil || u.MaybeGlobal }

// Calls reports whether u is a call of the global with one of the names.
func (u *Use) Calls(names ...string) bool {
	return u.Role == Call && u.Local == nil && slices.Contains(names, u.Name)
}

// Arguments returns the argument forms of a call.
func (u *Use) Arguments() []value.Value { return arguments(u.Form) }

// A Visitor hears what a walk finds, in the order in which it would be evaluated. Any field may be nil.
type Visitor struct {
	Variable func(*Variable)
	Use      func(*Use)
	// Data gets what is quoted, each string and array, and the literals of patterns.
	Data func(value.Value)
	// Dropped gets the first form that owner has no place for. It never runs, and is not walked.
	Dropped func(owner string, at value.Position)
	// Malformed hears of what the compiler would refuse.
	Malformed Warn
}

// Atoms calls visit with everything in data that is neither a list nor an array of values.
func Atoms(data value.Value, visit func(value.Value)) {
	for ; data.IsCons(); data = data.Cdr() {
		Atoms(data.Car(), visit)
	}
	if !data.IsArray() {
		visit(data)
		return
	}
	for _, item := range data.Elements() {
		Atoms(item, visit)
	}
}

// NameOf returns the name of a symbol other than nil, and "" for any other value.
func NameOf(v value.Value) string {
	if v.Kind() != value.KindSymbol {
		return ""
	}
	return v.Symbol().Name
}

// QuotedName returns x for the form 'x, and "" for any other.
func QuotedName(form value.Value) string {
	if !form.HasHead(value.Quote) {
		return ""
	}
	return NameOf(form.Nth(1))
}

// headOf returns the name that form starts with, or "".
func headOf(form value.Value) string { return NameOf(form.Car()) }

func arguments(form value.Value) []value.Value {
	args, _ := value.Items(nil, form.Cdr())
	return args
}
