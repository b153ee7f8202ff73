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

// Register makes fn a built-in called name, in any case. A script cannot define or assign
// that global, but its parameters and locals may have the name. It replaces a global or an earlier host function of that name.
//
// fn is a [Func], or any Go function. That may take a [context.Context] first, be variadic,
// and return an error last. Its arguments are converted as by [Value.Decode], and one that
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
	functions  map[string]*hostFunction
	extensions extensions
}

type hostFunction struct {
	name     string
	blocking bool
	// One of these is set.
	direct    Func
	signature *signature
}

func (in *Interp) register(name string, fn any, blocking bool) error {
	name, err := symbolName(name)
	if err != nil {
		return err
	}
	h := &hostFunction{name: name, blocking: blocking}
	if h.direct = asFunc(fn); h.direct == nil {
		if h.signature, err = signatureOf(fn); err != nil {
			return fmt.Errorf("lisp: cannot register %s: %w", name, err)
		}
	}
	in.hosts.Lock()
	defer in.hosts.Unlock()
	s, err := in.acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	if !s.Extend(h.builtin()) {
		return errReserved(name)
	} else if in.hosts.functions == nil {
		in.hosts.functions = make(map[string]*hostFunction)
	}
	in.hosts.functions[name] = h
	return nil
}

// asFunc returns fn if it is a Func, under whatever name for that type, and otherwise nil.
func asFunc(fn any) Func {
	if v, t := reflect.ValueOf(fn), reflect.TypeFor[Func](); v.IsValid() && v.CanConvert(t) {
		return v.Convert(t).Interface().(Func)
	}
	return nil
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
	case h.blocking:
		b.Fn = func(c vm.Call) value.Value { return sessionOf(c.Machine).callBlocking(c, h) }
	case h.signature != nil:
		b.Fn = func(c vm.Call) value.Value {
			s := sessionOf(c.Machine)
			if short := h.signature.shortcut; short != nil && short.fits(c.Args) {
				return s.callHost(c, short.call, c.Args)
			}
			return s.callHost(c, h.signature.bind(s, c), nil)
		}
	default:
		b.Fn = func(c vm.Call) value.Value { return sessionOf(c.Machine).callHost(c, h.direct, c.Args) }
	}
	return b
}

func (s *session) wrap(dst []Value, args []value.Value) []Value {
	for _, v := range args {
		dst = append(dst, Value{v, s})
	}
	return dst
}

func (s *session) callHost(c vm.Call, fn Func, args []value.Value) value.Value {
	result, err := s.released(fn, args)
	c.CheckRun()
	return s.accept(result, err)
}

// released calls fn as guarded does, with the machine free for callbacks. It takes
// that back even if fn ends the goroutine, as a failing test does.
func (s *session) released(fn Func, args []value.Value) (result Value, err error) {
	base, ctx := len(s.hostArgs), s.Context()
	s.hostArgs = s.wrap(s.hostArgs, args)
	wrapped := slices.Clip(s.hostArgs[base:])
	level, returned := s.LeaveForHost(), false
	defer func() {
		if !returned {
			err = panicError(recover())
		}
		s.ReturnFromHost(level)
		s.hostArgs = s.hostArgs[:base]
	}()
	result, err = fn(ctx, wrapped)
	returned = true
	return result, err
}

func (s *session) callBlocking(c vm.Call, h *hostFunction) value.Value {
	fn, args := h.direct, s.wrap(nil, c.Args)
	if fn == nil {
		fn = h.signature.bind(s, c)
	}
	return c.Block(func(ctx context.Context) func() value.Value {
		result, err := guarded(ctx, fn, args)
		return func() value.Value { return s.accept(result, err) }
	})
}

// guarded calls fn, and turns a panic into an error.
func guarded(ctx context.Context, fn Func, args []Value) (result Value, err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			err = panicError(thrown)
		}
	}()
	return fn(ctx, args)
}

func panicError(thrown any) error { return &PanicError{thrown, debug.Stack()} }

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
		s.raise(err)
	}
	v := s.adopt(result)
	if !v.IsImmediate() {
		s.ReserveSupplied()
	}
	return v
}

func (s *session) raise(err error) {
	e := new(Error)
	if !errors.As(err, &e) || e == nil || e.Symbol == "" {
		s.Fail(value.EvalError, "%w", err)
	} else if e.raised != nil && e.Value.owner == s && err == error(e) {
		// The error of a callback goes on, with its trace. The host may return it again.
		raised := *e.raised
		raised.Trace = slices.Clone(raised.Trace)
		panic(&raised)
	} else if e.Value.owner == s {
		s.Fail(e.Value.v, "%w", err)
	}
	symbol := s.Intern(strings.ToLower(e.Symbol))
	if err == error(e) {
		err = messageOf{e}
	}
	s.Fail(symbol, "%w", err)
}

// messageOf is an Error without its symbol, which the error that wraps it shows.
type messageOf struct{ err *Error }

func (m messageOf) Error() string { return m.err.message() }
func (m messageOf) Unwrap() error { return m.err }
