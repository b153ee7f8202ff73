package value

// A Lambda is the source of a function. It is the first field of its compiled form.
type Lambda struct {
	Params, Body Value
	// Shared says that it belongs to a snapshot, and never changes.
	Shared bool
}

// A Closure is a function with the variables that were in scope where it was made.
// To a script it is the list (closure params body env), which is built only when looked at.
type Closure struct {
	Lambda *Lambda
	// Cells holds the variables, oldest first, each as the pair (name . value).
	Cells []*Cons
	// Rest is the cell of the surplus arguments that rest-args sees, or nil.
	Rest *Cons
	// List is the closure as a list, once a script has looked.
	List *Cons
	// Exposed says that a script has had List, and may have edited it, since the last call.
	Exposed bool
	// OnExpose, if set, is called before a script gets List.
	OnExpose *func(*Closure)
}

// ClosureSize is about what a closure takes beside its cells.
const ClosureSize = 80

// ManyCells is the most cells that a closure keeps to itself. More may share their memory with other closures.
const ManyCells = 32

// NewClosure returns a closure with room for the given number of cells.
func NewClosure(lambda *Lambda, cells int) *Closure {
	const few = 2
	if cells == 0 || cells > few {
		return &Closure{Lambda: lambda, Cells: make([]*Cons, cells)}
	}
	both := new(struct {
		Closure
		cells [few]*Cons
	})
	both.Lambda, both.Cells = lambda, both.cells[:cells]
	return &both.Closure
}

// Bytes returns the memory that c itself takes.
func (c *Closure) Bytes() int64 { return ClosureSize + int64(len(c.Cells))*int64(PointerSize) }

// Value returns c as a Lisp value.
func (c *Closure) Value() Value { return refer(c, uint64(KindClosure)) }

// Surplus returns the arguments that rest-args sees in c, which may be nil.
func (c *Closure) Surplus() Value {
	if c == nil || c.Rest == nil {
		return Nil
	}
	return c.Rest.Cdr
}

// WithSurplus returns a copy of c in which rest-args sees the given list.
func (c *Closure) WithSurplus(list Value) *Closure {
	both := &struct {
		Closure
		rest Cons
	}{Closure{Lambda: c.Lambda, Cells: c.Cells}, Cons{RestArgs, list}}
	both.Rest = &both.rest
	return &both.Closure
}

// Env returns the variables as an association list, newest first.
func (c *Closure) Env() Value {
	env := Nil
	for _, cell := range c.Cells {
		env = NewCons(cell.Value(), env)
	}
	if c.Rest != nil {
		env = NewCons(c.Rest.Value(), env)
	}
	return env
}

//go:noinline
func (v Value) closurePair() *Cons {
	if !v.IsClosure() {
		return nil
	}
	c := v.AsClosure()
	if c.OnExpose != nil {
		(*c.OnExpose)(c)
	}
	if c.List == nil {
		c.List = List(ClosureHead, c.Lambda.Params, c.Lambda.Body, c.Env()).AsCons()
	}
	c.Exposed = true
	return c.List
}
