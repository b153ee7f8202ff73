package lisp

import (
	"context"
	"fmt"
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A signature is an ordinary Go function, and how to call it by reflection.
type signature struct {
	fn                       reflect.Value
	params                   []reflect.Type // without the context; of a variadic one, the type of an item
	takesContext, givesError bool
	shortcut                 *shortcut // or nil
}

func signatureOf(fn any) (*signature, error) {
	sig := &signature{fn: reflect.ValueOf(fn), shortcut: shortcutTo(fn)}
	if sig.fn.Kind() != reflect.Func || sig.fn.IsNil() {
		return nil, fmt.Errorf("expected a function that is not nil, got a %T", fn)
	}
	t := sig.fn.Type()
	for i := range t.NumIn() {
		if param := t.In(i); i == 0 && param == reflect.TypeFor[context.Context]() {
			sig.takesContext = true
		} else if i == t.NumIn()-1 && t.IsVariadic() {
			sig.params = append(sig.params, param.Elem())
		} else {
			sig.params = append(sig.params, param)
		}
	}
	for i := range t.NumOut() {
		if sig.givesError {
			return nil, fmt.Errorf("the error must be the last result of %s", t)
		}
		sig.givesError = t.Out(i) == reflect.TypeFor[error]()
	}
	return sig, nil
}

func (sig *signature) arity() (least, most int) {
	if sig.fn.Type().IsVariadic() {
		return len(sig.params) - 1, code.Many
	}
	return len(sig.params), len(sig.params)
}

// bind converts the arguments of c, and returns a Func that calls the function with those.
func (sig *signature) bind(s *session, c vm.Call) Func {
	if least, most := sig.arity(); len(c.Args) < least || len(c.Args) > most {
		c.Fail(value.EvalError, "expected %s, got %d", vm.Arity(least, most), len(c.Args))
	}
	in := make([]reflect.Value, 1, 1+len(c.Args))
	d := newDecoder(s, c.Poll)
	for i, arg := range c.Args {
		target := reflect.New(sig.params[min(i, len(sig.params)-1)]).Elem()
		if err := d.decode(arg, target); err != nil {
			c.Fail(value.TypeError, "%s: %w", argument(i), err)
		}
		in = append(in, target)
	}
	return func(ctx context.Context, _ []Value) (Value, error) {
		if !sig.takesContext {
			return sig.results(s, sig.fn.Call(in[1:]))
		}
		in[0] = reflect.ValueOf(ctx)
		return sig.results(s, sig.fn.Call(in))
	}
}

func (sig *signature) results(s *session, out []reflect.Value) (Value, error) {
	if last := len(out) - 1; sig.givesError {
		if !out[last].IsNil() {
			return Value{}, out[last].Interface().(error)
		}
		out = out[:last]
	}
	enc := encoder{session: s}
	list := value.Nil
	for i := len(out) - 1; i >= 0; i-- {
		v, err := enc.reflected(out[i])
		if err != nil {
			return Value{}, typeError("its result", err)
		} else if len(out) == 1 {
			return Value{v, s}, nil
		}
		list = value.NewCons(v, list)
	}
	if len(out) == 0 {
		return Bool(true), nil
	}
	return Value{list, s}, nil
}
