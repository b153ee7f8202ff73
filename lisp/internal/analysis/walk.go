package analysis

import (
	"cmp"

	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Walk tells visit of all that is in a form which the reader has just made.
// It takes a call of any macro but the library's for that of a function.
func Walk(form value.Value, at value.Position, visit Visitor) {
	w := walker{visit: visit}
	w.form(item{Value: form, at: at})
}

// An item is a part of a form, with its place.
type item struct {
	value.Value
	at value.Position
	// cell is the pair whose car it is, or nil.
	cell *value.Cons
}

// A cursor goes through the items of a list. Past the end they are nil.
type cursor struct {
	rest value.Value
	at   value.Position // the last place that is known
}

func itemsOf(list item) *cursor { return &cursor{list.Value, list.at} }

func (c *cursor) more() bool { return c.rest.IsCons() }

func (c *cursor) next() item {
	if !c.more() {
		return item{at: c.at}
	}
	c.at = cmp.Or(c.rest.Position(), c.at)
	cell := c.rest.AsCons()
	c.rest = cell.Cdr
	return item{cell.Car, cmp.Or(cell.Car.Position(), c.at), cell}
}

type walker struct {
	visit     Visitor
	scope     *Variable
	byName    map[string]*Variable // the innermost variable of each name
	within    *Use
	condition *Condition
	functions int // how many lambdas and macros are open
	inMacro   bool
}

func (w *walker) form(form item) { w.formIn(false, form) }

// formIn walks a form. extends says that a var there would bind for the rest of a progn.
func (w *walker) formIn(extends bool, form item) {
	switch {
	case form.IsNil() || form.IsNumber():
	case form.IsSymbol():
		w.use(form, Read, value.Nil)
	case form.IsCons():
		w.compound(form, extends || w.mayBeInMacro())
	default:
		w.data(form.Value)
	}
}

// mayBeInMacro reports whether the walk is among the arguments of what may be a script's macro, which can put them anywhere.
func (w *walker) mayBeInMacro() bool {
	return w.within != nil && !IsReserved(w.within.Name) && !KnowsMacro(w.within.Name)
}

func (w *walker) compound(form item, extends bool) {
	args := itemsOf(form)
	head := args.next()
	if shape := syntax.SpecialForm(head.Value); shape != nil {
		w.shaped(shape, form, args, extends)
		return
	}
	name := NameOf(head.Value)
	if name == "" {
		w.form(head)
	}
	outer := w.within
	w.within = w.use(head, Call, form.Value)
	if shape := syntax.LibraryMacro(name); shape != nil && w.within.Local == nil {
		w.shaped(shape, form, args, extends)
	} else {
		w.forms(args)
	}
	w.within = outer
}

// malformed tells of a fault, if it is not nil.
func (w *walker) malformed(at value.Position, fault *syntax.Fault) {
	if fault != nil && w.visit.Malformed != nil {
		w.visit.Malformed(at, fault.Message)
	}
}

// forms walks all that is left in c.
func (w *walker) forms(c *cursor) {
	for c.more() {
		w.form(c.next())
	}
	w.data(c.rest)
}

func (w *walker) end(owner string, c *cursor) {
	if c.more() && w.visit.Dropped != nil {
		w.visit.Dropped(owner, cmp.Or(c.rest.Position(), c.at))
	}
}

func (w *walker) data(v value.Value) {
	if w.visit.Data != nil && !v.IsNil() {
		w.visit.Data(v)
	}
}

func (w *walker) use(name item, role Role, form value.Value) *Use {
	u := &Use{
		Name: NameOf(name.Value), At: name.at, Role: role, Form: form, cell: name.cell,
		Scope: w.scope, Within: w.within, Condition: w.condition, InFunction: w.functions > 0, InMacro: w.inMacro,
	}
	if role != Define {
		w.resolve(u)
	}
	if w.visit.Use != nil {
		w.visit.Use(u)
	}
	return u
}

// resolve finds the variable of u. A use looks past a variable that its let has yet to fill,
// and from inside a function, which may be called sooner or later, it may find either.
func (w *walker) resolve(u *Use) {
	for v := w.byName[u.Name]; v != nil; v = v.shadows {
		if v.unfilled && v.functions == w.functions && u.Role != Assign {
			continue
		}
		u.Local, u.MaybeGlobal = cmp.Or(u.Local, v), v.unfilled
		if v.Assigned = v.Assigned || u.Role == Assign; !v.unfilled {
			return
		}
	}
}

// declare tells of a variable, and brings it into scope if a use can be resolved to it.
func (w *walker) declare(v *Variable) *Variable {
	v.Outer, v.Within, v.Condition, v.functions = w.scope, w.within, w.condition, w.functions
	if !v.Reserved && v.Binding != Stray {
		if w.byName == nil {
			w.byName = make(map[string]*Variable)
		}
		v.shadows = w.byName[v.Name]
		w.scope, w.byName[v.Name] = v, v
	}
	if w.visit.Variable != nil {
		w.visit.Variable(v)
	}
	return v
}

// bind declares name, and returns nil if it binds nothing.
func (w *walker) bind(name item, how Binding, initial value.Value) *Variable {
	if NameOf(name.Value) == "" || name.Is(value.DontCare) {
		w.data(name.Value)
		return nil
	}
	return w.declare(&Variable{Name: NameOf(name.Value), At: name.at, Binding: how, Reserved: name.Symbol().Reserved, Value: initial})
}

// leave ends the scope of each variable that was declared after outer.
func (w *walker) leave(outer *Variable) {
	for ; w.scope != outer; w.scope = w.scope.Outer {
		w.byName[w.scope.Name] = w.scope.shadows
	}
}
