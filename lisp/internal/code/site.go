package code

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Site is what an instruction knows of the source it came from. It is enough to
// report an error there, to unwind through it, and to compile more code in its scope.
type Site struct {
	Unit  *Unit
	Scope *Scope
	Form  value.Value
	Pos   value.Position
	// Order counts the sites of a Unit in the order of the source.
	Order int32
	// Live is where the registers in use end.
	Live Reg
	// Resume holds, for each version, the instruction that receives this site's value.
	Resume [2]*Instr
	// Statement is set where a var would extend a running progn.
	Statement *Statement
	// Call is the call whose arguments this site is among.
	Call *Site
	// Eager says that this call evaluates its arguments, which have no effects, before
	// it knows that its operator is not a macro.
	Eager bool
	// Tail says that this block's value is the frame's.
	Tail bool

	Native  int32       // the built-in that is applied
	Macro   value.Value // the macro that was expanded in line
	Lambda  *Function   // the function that OpClosure closes
	Failure *Failure    // what OpFail raises
	Probe   *Probe      // of the innermost form, if a device is simulated
}

// A Failure is the error of a malformed form, raised when the form is reached.
type Failure struct {
	Symbol value.Value
	Msg    string
}

// A Statement is a form of a progn other than the last.
type Statement struct {
	// Rest lists the forms that follow.
	Rest value.Value
	// Progn is the site that receives the progn's value.
	Progn *Site
}

// A Scope is a local variable, or a trap or atomic section, with all that is around it.
// The nil Scope is a function's outermost.
type Scope struct {
	Parent *Scope
	// Trap is the innermost trap, and Atomic says whether there is an atomic section.
	Trap   *Site
	Atomic bool

	// Name is nil unless the scope is a variable.
	Name value.Value
	Reg  Reg
	// Captured says that the variable lives in a cell in both versions.
	// It then holds for every outer variable too.
	Captured bool
	// Used and Assigned say that the source reads it, and sets it.
	Used, Assigned bool
	// FilledAt is the Order of the first site at which the variable has its value.
	FilledAt int32
	// Block is set if the variable holds the escape from that block.
	Block *Site

	variables []*Scope
}

// Variables returns the variables in scope, oldest first.
func (s *Scope) Variables() []*Scope {
	if s == nil {
		return nil
	}
	if s.variables == nil {
		for v := s; v != nil; v = v.Parent {
			if !v.Name.IsNil() {
				s.variables = append(s.variables, v)
			}
		}
		slices.Reverse(s.variables)
	}
	return s.variables
}

// Names returns the names of free, then those of the variables in scope.
func (s *Scope) Names(free []*value.Symbol) []*value.Symbol {
	names := slices.Clip(free)
	for _, v := range s.Variables() {
		names = append(names, v.Name.Symbol())
	}
	return names
}

// Within reports whether s is inside the given block.
func (s *Scope) Within(block *Site) bool {
	return slices.ContainsFunc(s.Variables(), func(v *Scope) bool { return v.Block == block })
}
