package lisp

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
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

func (s *session) caller() Caller { return Caller{s.interp, Position(s.CallPlace()), s.Self().ID} }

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

// A hostTable holds the host's functions for the sessions to come.
type hostTable struct {
	sync.Mutex
	functions  map[string]*vm.Builtin
	extensions extensions
}

type hostFunction struct {
	name     string
	blocking bool
	// One of these is set.
	direct     Func
	withCaller callerFunc
	signature  *signature
}

func (in *Interp) register(name string, fn any, blocking bool) error {
	name, err := symbolName(name)
	if err != nil {
		return err
	}
	h := &hostFunction{name: name, blocking: blocking}
	if err := h.define(fn); err != nil {
		return fmt.Errorf("lisp: cannot register %s: %w", name, err)
	}
	in.hosts.Lock()
	defer in.hosts.Unlock()
	s, err := in.acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	b := h.builtin()
	if !s.Extend(b) {
		return errReserved(name)
	} else if in.hosts.functions == nil {
		in.hosts.functions = make(map[string]*vm.Builtin)
	}
	in.hosts.functions[name] = b
	return nil
}

func (h *hostFunction) define(fn any) (err error) {
	switch v := reflect.ValueOf(fn); {
	case v.Kind() != reflect.Func || v.IsNil():
		return fmt.Errorf("expected a function that is not nil, got a %T", fn)
	case v.CanConvert(reflect.TypeFor[Func]()):
		h.direct = v.Convert(reflect.TypeFor[Func]()).Interface().(Func)
	case v.CanConvert(reflect.TypeFor[callerFunc]()):
		h.withCaller = v.Convert(reflect.TypeFor[callerFunc]()).Interface().(callerFunc)
	default:
		h.signature, err = newSignature(v, "")
	}
	return err
}

// symbolName returns name as a script would read it.
func symbolName(name string) (string, error) {
	tok, err := tokpar.NewTokenizer(tokpar.NewByteStream(strings.NewReader(name))).Next()
	if err != nil || tok.Kind != tokpar.Symbol || len(tok.Text) != len(name) {
		return "", fmt.Errorf("lisp: a script cannot read %q as one name", name)
	}
	return tok.Text, nil
}

func errReserved(name string) error { return fmt.Errorf("lisp: the name %s is reserved", name) }

// builtin returns h as a built-in, which the copies of a snapshot share. It counts its own arguments.
func (h *hostFunction) builtin() *vm.Builtin {
	b := &vm.Builtin{Native: code.Native{Name: h.name, Max: code.Many, Control: h.blocking, Rebinds: true}, Fixed: true}
	switch {
	case h.signature == nil && h.blocking:
		b.Fn = h.blockDirectly
	case h.signature == nil:
		b.Fn = h.callDirectly
	case h.blocking:
		b.Fn = func(c vm.Call) value.Value {
			return (&hostCall{signature: h.signature, session: sessionOf(c.Machine), args: c.Args}).block()
		}
	default:
		b.Fn = func(c vm.Call) value.Value {
			return (&hostCall{signature: h.signature, session: sessionOf(c.Machine), args: c.Args}).run()
		}
	}
	return b
}

func (s *session) wrap(dst []Value, args []value.Value) []Value {
	for _, v := range args {
		dst = append(dst, Value{v, s})
	}
	return dst
}

func (h *hostFunction) callDirectly(c vm.Call) value.Value {
	s, ctx := sessionOf(c.Machine), c.Context()
	base := len(s.hostArgs)
	s.hostArgs = s.wrap(s.hostArgs, c.Args)
	args := slices.Clip(s.hostArgs[base:])
	var result Value
	var err error
	if h.direct != nil {
		err = s.released(func() (err error) {
			result, err = h.direct(ctx, args)
			return err
		})
	} else {
		caller := s.caller()
		err = s.released(func() (err error) {
			result, err = h.withCaller(ctx, caller, args)
			return err
		})
	}
	s.hostArgs = s.hostArgs[:base]
	c.CheckRun()
	return s.accept(result, err)
}

func (h *hostFunction) blockDirectly(c vm.Call) value.Value {
	s := sessionOf(c.Machine)
	args, caller := s.wrap(nil, c.Args), s.caller()
	return c.Block(func(ctx context.Context) func() value.Value {
		var result Value
		err := guarded(func() (err error) {
			if h.direct != nil {
				result, err = h.direct(ctx, args)
			} else {
				result, err = h.withCaller(ctx, caller, args)
			}
			return err
		})
		return func() value.Value { return s.accept(result, err) }
	})
}

// released calls fn as guarded does, with the machine free for callbacks. It takes
// that back even if fn ends the goroutine, as a failing test does.
func (s *session) released(fn func() error) (err error) {
	level, returned := s.LeaveForHost(), false
	defer func() {
		if !returned {
			err = panicError(recover())
		}
		s.ReturnFromHost(level)
	}()
	err = fn()
	returned = true
	return err
}

// guarded calls the host's code, and turns a panic into an error.
func guarded(fn func() error) (err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			err = panicError(thrown)
		}
	}()
	return fn()
}

func panicError(thrown any) error {
	if failure, ok := thrown.(callbackFailure); ok {
		return failure.error
	}
	return &PanicError{thrown, debug.Stack()}
}

// adopt returns a value that Go code made for s, or raises a type_error.
func (s *session) adopt(result Value) value.Value {
	if result.owner == s {
		return result.v
	}
	v, err := encoder{session: s}.own(result)
	if err != nil {
		s.Fail(value.TypeError, "its result: %w", err)
	}
	return v
}

// accept returns the result of a host function, or raises its error.
func (s *session) accept(result Value, err error) value.Value {
	if err != nil {
		s.raise("", err)
	}
	v := s.adopt(result)
	if !v.IsImmediate() {
		s.ReserveSupplied()
	}
	return v
}

// raise raises the error of a host function, with prefix before its message.
func (s *session) raise(prefix string, err error) {
	e := new(Error)
	if !errors.As(err, &e) || e == nil || e.Symbol == "" {
		s.Fail(value.EvalError, "%s%w", prefix, err)
	} else if e.raised != nil && e.Value.owner == s && err == error(e) {
		// The error of a callback goes on, with its trace. The host may return it again.
		raised := *e.raised
		raised.Trace = slices.Clone(raised.Trace)
		panic(&raised)
	} else if e.Value.owner == s {
		s.Fail(e.Value.v, "%s%w", prefix, err)
	}
	symbol := s.Intern(strings.ToLower(e.Symbol))
	if err == error(e) {
		err = messageOf{e}
	}
	s.Fail(symbol, "%s%w", prefix, err)
}

// messageOf is an Error without its symbol, which the error that wraps it shows.
type messageOf struct{ err *Error }

func (m messageOf) Error() string { return m.err.message() }
func (m messageOf) Unwrap() error { return m.err }
