package host

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A callback is a script's function that Go code holds as a func.
type callback struct {
	session *Session
	fn      value.Value
	t       reflect.Type
	// root is the object that it was given to, or nil. Its arguments are converted as the results of that one's methods are.
	root *root
}

// callbackSize is about what a callback takes, with its func.
const callbackSize = 128

// A callbackFailure is the panic of a callback that has no way to return an error.
// If it reaches the host function that made the call, the script gets the error.
type callbackFailure struct{ error }

func (f callbackFailure) Unwrap() error { return f.error }

func (s *Session) isFunction(v value.Value) bool {
	return v.IsClosure() || v.HasHead(value.ClosureHead) || s.Builtin(v) != nil
}

func (d *decoder) storeFunc(v value.Value, target place) error {
	if d.owner == nil || !d.owner.isFunction(v) {
		return errMismatch
	} else if d.detached {
		return errors.New("a function given to RegisterBlocking cannot call a script's function")
	}
	c := &callback{d.owner, v, target.t.Type, d.root}
	target.x.Set(reflect.MakeFunc(c.t, c.call))
	if d.keeper != nil {
		d.keeper.keepFunc(target.x, c)
	}
	return d.spend(callbackSize)
}

func (c *callback) call(in []reflect.Value) []reflect.Value {
	out := make([]reflect.Value, c.t.NumOut())
	for i := range out {
		out[i] = reflect.New(c.t.Out(i)).Elem()
	}
	values, givesError := out, len(out) > 0 && c.t.Out(len(out)-1) == errorType
	if givesError {
		values = out[:len(out)-1]
	}
	if err := c.apply(in, values); err != nil {
		if !givesError {
			panic(callbackFailure{err})
		}
		for _, x := range values {
			x.SetZero()
		}
		out[len(values)].Set(reflect.ValueOf(err))
	}
	return out
}

func (c *callback) apply(in, out []reflect.Value) error {
	s, err := c.session.interp.Acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	if s != c.session {
		return vm.ErrClosed
	}
	ctx := context.Background()
	if s.InHostFunction() {
		ctx = s.Context()
	}
	if len(in) > 0 && c.t.In(0) == contextType {
		if !in[0].IsNil() {
			ctx = in[0].Interface().(context.Context)
		}
		in = in[1:]
	}
	args, err := c.arguments(in)
	if err != nil {
		return err
	}
	result, err := s.Outcome(s.Call(ctx, c.fn, args))
	if err != nil {
		return err
	} else if err := c.store(result.v, out); err != nil {
		return typeError(c.session.API, "the result of the script's function", err)
	}
	return nil
}

func (c *callback) arguments(in []reflect.Value) ([]value.Value, error) {
	if last := len(in) - 1; c.t.IsVariadic() {
		rest := in[last]
		in = in[:last:last]
		for _, x := range rest.Seq2() {
			in = append(in, x)
		}
	}
	args := make([]value.Value, len(in))
	for i, x := range in {
		var err error
		if args[i], err = (encoder{session: c.session}).show(place{x, typeOf(x.Type())}, c.root); err != nil {
			return nil, typeError(c.session.API, Argument(i), err)
		}
	}
	return args, nil
}

// store gives the results their values. Several take a list, and a bool takes anything but nil as true.
func (c *callback) store(result value.Value, out []reflect.Value) error {
	d := newDecoder(c.session, func() {})
	d.likeJSON, d.root = d.likeJSON || c.root != nil, c.root
	if len(out) == 0 {
		return nil
	} else if len(out) == 1 {
		result = value.List(result)
	} else if n, ok := d.count(result); !ok || n != len(out) {
		return fmt.Errorf("expected a list of %d items, got %s", len(out), d.brief(result))
	}
	for i, v := range ItemsOf(result) {
		if out[i].Kind() == reflect.Bool {
			out[i].SetBool(!v.IsNil())
		} else if err := d.decode(v, place{out[i], typeOf(out[i].Type())}); err != nil {
			return err
		}
	}
	return nil
}
