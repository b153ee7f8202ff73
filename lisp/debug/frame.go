package debug

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/outward"
	"github.com/lbm-go/lbm/lisp/internal/source"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// MaxItems is the most frames of a process, and the most parts of a variable, that are listed.
const MaxItems = 1000

// A Process is one that lives at a Stop.
type Process struct {
	// Node is the name that its interpreter was attached under.
	Node        string
	ID          int
	Name, State string

	target    *target
	isStopped bool // its interpreter is the one that has called the debugger
}

// Frames returns its calls in progress, innermost first, but not those that have made a tail call.
func (p Process) Frames() []Frame {
	return p.target.framesOf(p.target.machine.Process(p.ID), p.isStopped, MaxItems)
}

// A Frame is a call in progress.
type Frame struct {
	// Function is its name, or "top level", or "lambda".
	Function string
	// Pos is zero in a function of the language's library.
	Pos lisp.Position

	target    *target
	isStopped bool
	at        *code.Instr
	registers *value.Value
}

func (t *target) framesOf(p *vm.Process, isStopped bool, most int) (frames []Frame) {
	if p == nil {
		return nil
	}
	for in, registers := range t.machine.AllCalls(p) {
		function, pos := in.Site.Unit.Function, lisp.Position(t.machine.Place(in.Site.Pos))
		name := cmp.Or(function.Name, "lambda")
		if function.RunsOnce {
			name = "top level"
		}
		if pos.File != "" || (function.Name != "" && !strings.HasPrefix(name, "#")) {
			frames = append(frames, Frame{name, pos, t, isStopped, in, registers})
		}
		if len(frames) == most {
			break
		}
	}
	return frames
}

// A local is a variable's cell, or a copy of its register.
type local struct {
	cell     *value.Cons
	register *value.Value
}

// locals returns those that have a value, innermost first.
func (f Frame) locals() (all []local) {
	for v := range f.at.Site.Scope.All() {
		register := f.registers.At(v.Reg)
		switch {
		case v.Block != nil:
		case v.Captured || f.at.Version == code.Boxed:
			all = append(all, local{cell: register.Pair()})
		case v.FilledAt <= f.at.Site.Order:
			all = append(all, local{value.NewCons(v.Name, *register).AsCons(), register})
		}
	}
	if closure := *f.registers.At(code.ClosureSlot); closure.IsClosure() {
		for _, cell := range slices.Backward(closure.AsClosure().Cells) {
			all = append(all, local{cell: cell})
		}
	}
	return slices.DeleteFunc(all, func(l local) bool { return l.cell == nil || l.cell.Cdr.Is(value.Placeholder) })
}

// Locals returns the variables that the frame sees, outermost first.
func (f Frame) Locals() (variables []Variable) {
	seen := map[string]bool{"break": true, "return": true}
	for _, l := range f.locals() {
		if name := l.cell.Car.Symbol().Name; !seen[name] && !strings.HasPrefix(name, "#") {
			seen[name], variables = true, append(variables, f.target.variable(name, l.cell.Cdr))
		}
	}
	slices.Reverse(variables)
	return variables
}

// Globals returns, in order, those that scripts and the host have defined, other than functions.
func (f Frame) Globals() (variables []Variable) {
	m := f.target.machine
	for _, symbol := range m.Symbols.Symbols() {
		if !m.Defined(symbol) {
			continue
		} else if v := m.Bound(symbol); !v.IsClosure() && !v.HasHead(value.Macro) && m.Builtin(v) == nil {
			variables = append(variables, f.target.variable(symbol.Name, v))
		}
	}
	slices.SortFunc(variables, func(a, b Variable) int { return cmp.Compare(a.Name, b.Name) })
	return variables
}

// Eval evaluates source among the frame's variables, and may assign them. It cannot sleep or wait, and comes to no breakpoint.
func (f Frame) Eval(ctx context.Context, src string) (Variable, error) {
	t, m := f.target, f.target.machine
	if !f.isStopped {
		if m.InHostFunction() || m.Acquire() != nil {
			return Variable{}, errors.New("this node waits for the one that has stopped, and cannot evaluate")
		}
		defer m.Release()
	}
	var forms []value.Value
	e := vm.UntilError(func() {
		program := m.NewProgram(source.Script{Chars: tokpar.NewTextStream(strings.NewReader(src))}, len(src))
		for form, ok := program.Read(); ok; form, ok = program.Read() {
			forms = append(forms, form)
		}
	})
	if e != nil {
		return Variable{}, outward.ErrorIn(t.interp, e)
	}
	locals, env := f.locals(), value.Nil
	for _, l := range slices.Backward(locals) {
		env = value.NewCons(l.cell.Value(), env)
	}
	t.evaluating = true
	v, e := m.Call(ctx, m.Intern("eval"), []value.Value{env, value.NewCons(m.Intern("atomic"), value.List(forms...))})
	t.evaluating = false
	for _, l := range locals {
		if l.register != nil {
			*l.register = l.cell.Cdr
		}
	}
	if e != nil {
		return Variable{}, outward.ErrorIn(t.interp, e)
	}
	return t.variable("", v), nil
}

// A Variable is a value with a name.
type Variable struct {
	Name  string
	Value lisp.Value

	target *target
}

func (t *target) variable(name string, v value.Value) Variable {
	return Variable{name, lisp.Value(host.Wrap(t.machine, v)), t}
}

// Parts returns the items of a list or an array, or the entries of a table.
func (v Variable) Parts() (parts []Variable) {
	add := func(name string, part value.Value) bool {
		parts = append(parts, v.target.variable(cmp.Or(name, strconv.Itoa(len(parts))), part))
		return len(parts) < MaxItems
	}
	switch whole := host.Value(v.Value).Raw(); {
	case whole.IsTable():
		for entry := range whole.AsTable().All() {
			if !add(entry.Key.Brief(), entry.Value) {
				break
			}
		}
	case whole.IsArray():
		for _, item := range whole.Elements() {
			if !add("", item) {
				break
			}
		}
	case whole.IsCons():
		for whole.IsCons() && add("", whole.Car()) {
			whole = whole.Cdr()
		}
		if !whole.IsCons() && !whole.IsNil() {
			add("rest", whole)
		}
	}
	return parts
}
