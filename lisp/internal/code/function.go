package code

import "github.com/lbm-go/lbm/lisp/internal/value"

// A Function is a lambda form, compiled on its first call.
type Function struct {
	value.Lambda
	// Arity is the number of parameters, or -1 while the function needs compiling.
	Arity int32
	// FrameSize and Entry are those of Unit's Fast version, which starts after Entry.
	FrameSize Reg
	Entry     *Instr
	Unit      *Unit

	Name string
	// Free names the cells of the function's closures.
	Free []*value.Symbol
	// Expander says that this is the body of a macro, whose rest-args are only its own.
	Expander bool
	// RunsOnce says that this is a top-level form of a script.
	RunsOnce bool
	// Library says that the language's library supplied it, under its Name.
	Library bool
}

// NewFunction returns a function that needs compiling.
func NewFunction(params, body value.Value, free []*value.Symbol) *Function {
	return &Function{Lambda: value.Lambda{Params: params, Body: body}, Arity: -1, Free: free}
}

// Uncompiled returns a function with the same source, which needs compiling.
func (f *Function) Uncompiled() *Function {
	fresh := NewFunction(f.Params, f.Body, f.Free)
	fresh.Name, fresh.Expander, fresh.Library = f.Name, f.Expander, f.Library
	return fresh
}

// FunctionSize is about what a Function takes, without its Unit and its Free.
const FunctionSize = 128

// FunctionOf returns the function of a closure.
func FunctionOf(c *value.Closure) *Function { return value.Outer[Function](c.Lambda) }

// A Version is one of the two ways in which a Unit is laid out as instructions.
// Both give each variable and each pending value the same register, so that
// a running frame can be moved from Fast to Boxed at any call.
type Version uint8

const (
	// Fast keeps a variable in its register unless the compiler saw it captured.
	Fast Version = iota
	// Boxed keeps every variable in a cell, where eval, a late macro or a continuation can share it.
	Boxed
)

// A Unit is the result of compiling a Function once. Running frames keep theirs
// when the function is compiled again.
type Unit struct {
	Function *Function
	// FrameSize is enough for every version that has been emitted.
	FrameSize Reg
	// Code is the Fast version.
	Code []Instr
	// Declares says that the body, were it a statement of a progn, might extend that with var.
	Declares bool
	// EmitBoxed emits the Boxed version, and is nil once it has.
	EmitBoxed func()

	// Keeps and Lambdas list what the code keeps alive, even after a script has edited it out of the source.
	Keeps   []value.Value
	Lambdas []*Function
	// Bytes is about how much memory the unit itself takes.
	Bytes int64
}

// Retire has the function compiled again at its next call, unless that has happened already.
func (u *Unit) Retire() {
	if u.Function.Unit == u {
		u.Function.Arity = -1
	}
}

// A Native is what the compiler knows of a built-in function.
type Native struct {
	Name string
	// Min and Max bound the number of arguments; Max is Many if there is no bound.
	Min, Max int
	// Inline is the instruction that does the work, if not OpMove. Negated inverts its test.
	Inline  Op
	Negated bool
	// Pure says that the result depends on the arguments alone, and that there is no effect.
	Pure bool
	// Control says that it may call Lisp code, and Scoped that this code sees the caller's locals.
	Control, Scoped bool
	// Contained says that it changes no global and no pair, and Edits that it may change a pair, which
	// may be part of a closure, but no global. One that is neither, nor Pure, is taken to change anything.
	Contained, Edits bool

	// Quick, if set, does the common case of a call with QuickArity arguments, and has no effect if it reports false.
	// The arguments are x, y and result, in that order. It neither allocates nor raises, y may be unbound, and result may be x or y.
	Quick      func(mode value.Mode, result, x, y *value.Value) bool
	QuickArity int
}

// Many is the Max of a built-in that takes any number of arguments.
const Many = 1<<31 - 1

// Rebinds reports whether b may change a global.
func (b *Native) Rebinds() bool { return !b.Pure && !b.Contained && !b.Edits }

// Accepts reports whether n arguments are allowed.
func (b *Native) Accepts(n int) bool { return n >= b.Min && n <= b.Max }
