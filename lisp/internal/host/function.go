package host

import (
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Function is a Go function that is ready to be registered. The copies of a snapshot share it.
type Function struct {
	// run counts its own arguments.
	run       func(vm.Call) value.Value
	blocking  bool
	signature *signature // or nil
}

// Variadic returns a function that takes any arguments as they are.
func Variadic(run func(vm.Call) value.Value, blocking bool) Function {
	return Function{run: run, blocking: blocking}
}

// Reflected returns a function that converts its arguments and its results.
func Reflected(fn reflect.Value, blocking bool) (Function, error) {
	sig, err := newSignature(fn, "")
	if blocking {
		return Function{sig.block, true, sig}, err
	}
	return Function{sig.call, false, sig}, err
}

func (sig *signature) call(c vm.Call) value.Value {
	return (&hostCall{signature: sig, session: SessionOf(c.Machine), args: c.Args}).run()
}

func (sig *signature) block(c vm.Call) value.Value {
	return (&hostCall{signature: sig, session: SessionOf(c.Machine), args: c.Args}).block()
}

func (f Function) builtin(name string) *vm.Builtin {
	b := &vm.Builtin{Native: code.Native{Name: name, Max: code.Many, Control: f.blocking}, Fn: f.run, Fixed: true}
	if sig := f.signature; sig != nil {
		b.Signature = func() (least, most int, usage string) { return sig.least, sig.most, sig.fn.Type().String() }
	}
	return b
}

// Released calls fn as Guarded does, with the machine free for callbacks. It takes
// that back even if fn ends the goroutine, as a failing test does.
func (s *Session) Released(fn func() error) (err error) {
	level, returned := s.LeaveForHost(), false
	defer func() {
		if !returned {
			err = panicError(s.API, recover())
		}
		s.ReturnFromHost(level)
	}()
	err = fn()
	returned = true
	return err
}

// Guarded calls the host's code, and turns a panic into an error.
func Guarded(api API, fn func() error) (err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			err = panicError(api, thrown)
		}
	}()
	return fn()
}

func panicError(api API, thrown any) error {
	if failure, ok := thrown.(callbackFailure); ok {
		return failure.error
	}
	return api.Panicked(thrown)
}

// Adopt returns a value that Go code made for s, or raises a type_error.
func (s *Session) Adopt(result Value) value.Value {
	if result.owner == s {
		return result.v
	}
	return s.adoptOthers(result)
}

func (s *Session) adoptOthers(result Value) value.Value {
	if result.v.IsNil() || result.v.Is(value.T) || result.v.Kind() == value.KindF64 {
		return result.v
	}
	v, err := s.Own(result)
	if err != nil {
		s.Fail(value.TypeError, "its result: %w", err)
	}
	return v
}

// Accept returns the result of a host function, or raises its error.
func (s *Session) Accept(result Value, err error) value.Value {
	if err != nil {
		s.API.Raise(s, "", err)
	}
	v := s.Adopt(result)
	if !v.IsImmediate() {
		s.ReserveSupplied()
	}
	return v
}
