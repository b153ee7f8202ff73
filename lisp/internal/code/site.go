package code

import (
	"iter"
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

	Native   *Native       // the built-in that is applied
	Assumed  []value.Value // the names of the globals that OpGuard checks
	Lambda   *Function     // the function that OpClosure closes,
	Captures []Reg         // and the registers of the cells that it captures
	Inlined  *Inlined      // the call whose function's body this site is in
	Failure  *Failure      // what OpFail raises
	Probe    *Probe        // of the innermost form, if the machine is observed
}

// An Inlined is a call that has no frame, since its function was compiled in line.
type Inlined struct {
	Name   string
	Params []*value.Symbol
	// Pos, Scope and Outer are those of the call, and Tail says that it would have replaced its caller's frame.
	Pos   value.Position
	Scope *Scope
	Outer *Inlined
	Tail  bool
}

// Calls yields the name of each function that s is in, and the position there, innermost first.
func (s *Site) Calls() iter.Seq2[string, value.Position] {
	return func(yield func(string, value.Position) bool) {
		pos := s.Pos
		for call := s.Inlined; call != nil; pos, call = call.Pos, call.Outer {
			if !yield(call.Name, pos) || call.Tail {
				return
			}
		}
		yield(s.Unit.Function.Name, pos)
	}
}

// Locals returns the names of the local variables that the form of s sees, oldest first.
func (s *Site) Locals() []*value.Symbol {
	if s.Inlined == nil {
		return s.Scope.Names(s.Unit.Function.Free)
	}
	return slices.Concat(s.Inlined.Params, s.Scope.Names(nil)[len(s.Inlined.Scope.Variables()):])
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
	// Depth counts the variables in scope, with this one.
	Depth int32
	// Captured says that the variable lives in a cell in both versions.
	// It then holds for every outer variable too.
	Captured bool
	// Used and Assigned say that the source reads it, and sets it.
	Used, Assigned bool
	// FilledAt is the Order of the first site at which the variable has its value.
	FilledAt int32
	// Block is set if the variable holds the escape from that block.
	Block *Site
}

// Innermost returns the newest variable in scope, or nil.
func (s *Scope) Innermost() *Scope {
	for s != nil && s.Name.IsNil() {
		s = s.Parent
	}
	return s
}

// All yields the variables in scope, newest first.
func (s *Scope) All() iter.Seq[*Scope] {
	return func(yield func(*Scope) bool) {
		for v := s.Innermost(); v != nil && yield(v); v = v.Parent.Innermost() {
		}
	}
}

// Variables returns the variables in scope, oldest first.
func (s *Scope) Variables() []*Scope {
	variables := slices.Collect(s.All())
	slices.Reverse(variables)
	return variables
}

// Registers returns those of the variables in scope, in the memory of the empty dst and oldest first.
func (s *Scope) Registers(dst []Reg) []Reg {
	for v := range s.All() {
		dst = append(dst, v.Reg)
	}
	slices.Reverse(dst)
	return dst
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
	for v := range s.All() {
		if v.Block == block {
			return true
		}
	}
	return false
}
