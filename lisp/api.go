package lisp

import (
	"errors"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// An api is this package's side of a session: it implements [host.API].
type api struct {
	args []Value // a stack of the arguments of the direct functions in progress
}

// detached serves where there may be no session.
var detached = new(api)

func (*api) Wrap(v host.Value) reflect.Value      { return reflect.ValueOf(Value(v)) }
func (*api) Unwrap(x reflect.Value) host.Value    { return host.Value(x.Interface().(Value)) }
func (*api) Symbol(name string) reflect.Value     { return reflect.ValueOf(Symbol(name)) }
func (*api) Caller(s *host.Session) reflect.Value { return reflect.ValueOf(callerOf(s)) }
func (*api) Panicked(thrown any) error            { return &PanicError{thrown, debug.Stack()} }

func (*api) Error(s *host.Session, e *vm.Error) error {
	if status, ok := e.Cause.(vm.Exit); ok {
		return &ExitError{int(status)}
	}
	return newError(s, e)
}

func (*api) Raise(s *host.Session, prefix string, err error) {
	e := new(Error)
	if !errors.As(err, &e) || e == nil || e.Symbol == "" {
		s.Fail(value.EvalError, "%s%w", prefix, err)
	} else if e.raised != nil && e.Value.owner() == s && err == error(e) {
		// The error of a callback goes on, with its trace. The host may return it again.
		raised := *e.raised
		raised.Trace = slices.Clone(raised.Trace)
		panic(&raised)
	} else if e.Value.owner() == s {
		s.Fail(e.Value.raw(), "%s%w", prefix, err)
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
