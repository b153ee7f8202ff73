package lisp

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Func is a host function that is called without reflection, for hot calls.
// It checks its own arguments, and must not keep the slice that holds them.
type Func = func(ctx context.Context, args []Value) (Value, error)

// A Caller tells a host function who calls it. A function gets one by having a parameter of this type,
// which takes no argument. A [Func] may have one between its context and its arguments.
type Caller struct {
	// Interp is the calling interpreter, for callbacks: the copies of a [Snapshot] all call the same function.
	Interp *Interp
	// Pos is where the call stands in the script.
	Pos Position
	// Process is the id of the calling process.
	Process int
}

func callerOf(s *host.Session) Caller {
	return Caller{(*Interp)(s.Interp()), Position(s.CallPlace()), s.Self().ID}
}

type callerFunc = func(ctx context.Context, caller Caller, args []Value) (Value, error)

// Register makes fn a built-in called name, in any case. A script cannot define or assign
// that global, but its parameters and locals may have the name. It replaces a global or an earlier host function of that name.
//
// fn is a [Func], or any Go function. That may take a [context.Context] first and a [Caller],
// be variadic, and return an error last. Its arguments are converted as by [Value.Decode], and one that
// does not fit is a type_error. Its results are converted as by [Interp.ValueOf]: none gives t,
// and several give a list. An error or a panic is an eval_error, which trap catches.
//
// No process runs until fn returns, unless it calls back into Lisp and that blocks.
// Host functions and Lisp may call each other 200 deep.
func (in *Interp) Register(name string, fn any) error { return in.register(name, fn, false) }

// RegisterBlocking is Register for a function that is slow. Each call gets a goroutine, and
// blocks only its own process. The context is cancelled if that process ends first.
// Of the interpreter's methods, fn may use only Send and ValueOf; and a list, array or
// string that it takes as a [Value] is not safe to read.
func (in *Interp) RegisterBlocking(name string, fn any) error { return in.register(name, fn, true) }

func (in *Interp) register(name string, fn any, blocking bool) error {
	name, err := host.SymbolName(name)
	if err != nil {
		return err
	}
	run, err := adapt(fn, blocking)
	if err != nil {
		return fmt.Errorf("lisp: cannot register %s: %w", name, err)
	}
	return in.core().Register(name, run)
}

func adapt(fn any, blocking bool) (host.Function, error) {
	var d direct
	switch v := reflect.ValueOf(fn); {
	case v.Kind() != reflect.Func || v.IsNil():
		return host.Function{}, fmt.Errorf("expected a function that is not nil, got a %T", fn)
	case v.CanConvert(reflect.TypeFor[Func]()):
		d.plain = v.Convert(reflect.TypeFor[Func]()).Interface().(Func)
	case v.CanConvert(reflect.TypeFor[callerFunc]()):
		d.withCaller = v.Convert(reflect.TypeFor[callerFunc]()).Interface().(callerFunc)
	default:
		return host.Reflected(v, blocking)
	}
	if blocking {
		return host.Variadic(d.block, true), nil
	}
	return host.Variadic(d.call, false), nil
}

// A direct is a host function that takes Values. One of its fields is set.
type direct struct {
	plain      Func
	withCaller callerFunc
}

func appendWrapped(dst []Value, s *host.Session, args []value.Value) []Value {
	for _, v := range args {
		dst = append(dst, wrap(s, v))
	}
	return dst
}

func (d direct) call(c vm.Call) value.Value {
	s, ctx := host.SessionOf(c.Machine), c.Context()
	a := s.API.(*api)
	base := len(a.args)
	a.args = appendWrapped(a.args, s, c.Args)
	args := slices.Clip(a.args[base:])
	var result Value
	var err error
	if d.plain != nil {
		err = s.Released(func() (err error) {
			result, err = d.plain(ctx, args)
			return err
		})
	} else {
		caller := callerOf(s)
		err = s.Released(func() (err error) {
			result, err = d.withCaller(ctx, caller, args)
			return err
		})
	}
	a.args = a.args[:base]
	c.CheckRun()
	return s.Accept(host.Value(result), err)
}

func (d direct) block(c vm.Call) value.Value {
	s := host.SessionOf(c.Machine)
	args, caller := appendWrapped(nil, s, c.Args), callerOf(s)
	return c.Block(func(ctx context.Context) func() value.Value {
		var result Value
		err := host.Guarded(s.API, func() (err error) {
			if d.plain != nil {
				result, err = d.plain(ctx, args)
			} else {
				result, err = d.withCaller(ctx, caller, args)
			}
			return err
		})
		return func() value.Value { return s.Accept(host.Value(result), err) }
	})
}
