package host

import (
	"context"
	"fmt"
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/regcall"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A signature is an ordinary Go function or method, and how to call it.
type signature struct {
	fn reflect.Value
	// method is the name of a method, and empty for a function.
	method     string
	params     []param
	results    []*goType // without the error
	givesError bool
	// least and most bound the number of a script's arguments.
	least, most int
	// registers is nil if the function must be called by reflection.
	registers *regcall.Func
}

// A param is a parameter of a Go function.
type param struct {
	t      *goType
	origin origin
	// arg is the script's argument that it takes, or the first of them.
	arg int
	// shortcut is for a call in registers.
	shortcut
}

// An origin says where the value of a parameter comes from.
type origin uint8

const (
	oneArgument origin = iota
	restOfArguments
	theReceiver
	theContext
	theCaller
)

var contextType, errorType = reflect.TypeFor[context.Context](), reflect.TypeFor[error]()

func newSignature(fn reflect.Value, method string) (*signature, error) {
	t, first := fn.Type(), 0
	sig := &signature{fn: fn, method: method, registers: regcall.For(fn)}
	if method != "" {
		first = 1
	}
	for i := range t.NumIn() {
		p := param{t: typeOf(t.In(i)), arg: sig.least}
		switch {
		case i < first:
			p.origin = theReceiver
		case i == first && p.t.Type == contextType:
			p.origin = theContext
		case nameInAPI(p.t.Type) == "Caller":
			p.origin = theCaller
		case i == t.NumIn()-1 && t.IsVariadic():
			p.origin, sig.most = restOfArguments, code.Many
		default:
			p.shortcut = shortcutFor(p.t)
			sig.least++
			sig.most++
		}
		sig.params = append(sig.params, p)
	}
	for i := range t.NumOut() {
		if sig.givesError {
			return nil, fmt.Errorf("the error must be the last result of %s", t)
		} else if sig.givesError = t.Out(i) == errorType; !sig.givesError {
			sig.results = append(sig.results, typeOf(t.Out(i)))
		}
	}
	return sig, nil
}

// A hostCall is a script's call of a signature.
type hostCall struct {
	*signature
	session *Session
	args    []value.Value
	// receiver and root are set for a method, which gets the address of the receiver.
	receiver reflect.Value
	root     *root
	// detached says that the function gets a goroutine of its own.
	detached bool
	// spent is the memory that the converted arguments take.
	spent int64
}

func (c *hostCall) run() value.Value {
	if c.checkCount(); c.registers != nil {
		return c.runInRegisters()
	}
	in := c.arguments()
	var out []reflect.Value
	c.check(c.session.Released(func() (err error) {
		out, err = c.reflected(in)
		return err
	}))
	return c.resultOf(out)
}

// block runs the function on a goroutine of its own.
func (c *hostCall) block() value.Value {
	c.checkCount()
	c.detached = true
	in := c.arguments()
	return c.session.Block(func(ctx context.Context) func() value.Value {
		if len(c.params) > 0 && c.params[0].origin == theContext {
			in[0] = reflect.ValueOf(ctx)
		}
		var out []reflect.Value
		err := Guarded(c.session.API, func() (err error) {
			out, err = c.reflected(in)
			return err
		})
		// The results are copied here, since the host may change them as soon as the function has returned.
		var result value.Value
		if err == nil {
			result, err = c.converted(encoder{session: c.session}, out)
		}
		return func() value.Value { return c.session.Accept(Value{result, c.session}, err) }
	})
}

// prefix returns what stands before a message, after the name of the built-in.
func (c *hostCall) prefix() string {
	if c.method == "" {
		return ""
	}
	return c.method + ": "
}

func (c *hostCall) checkCount() {
	if n := len(c.args); n < c.least || n > c.most {
		c.session.Fail(value.EvalError, "%sexpected %s, got %d", c.prefix(), vm.Arity(c.least, c.most), n)
	}
}

// check raises the error of the function, or whatever has ended the run meanwhile.
func (c *hostCall) check(err error) {
	if c.session.CheckRun(); err != nil {
		c.session.API.Raise(c.session, c.prefix(), err)
	}
}

func (c *hostCall) arguments() []reflect.Value {
	in := make([]reflect.Value, len(c.params))
	for i := range c.params {
		in[i] = c.argument(&c.params[i])
	}
	return in
}

// argument returns a new variable with the value of p.
func (c *hostCall) argument(p *param) reflect.Value {
	target := newVariable(p.t)
	switch p.origin {
	case theReceiver:
		target.x.Set(c.receiver.Addr())
	case theContext:
		target.x.Set(reflect.ValueOf(c.session.Context()))
	case theCaller:
		target.x.Set(c.session.API.Caller(c.session))
	case oneArgument:
		c.decode(p.arg, target)
	default:
		n := len(c.args) - p.arg
		target.x.Grow(n)
		target.x.SetLen(n)
		for i := range n {
			c.decode(p.arg+i, target.item(i))
		}
	}
	return target.x
}

func (c *hostCall) decode(i int, target place) {
	if storeNumberOrBool(c.args[i], target, c.session.isWide()) {
		return
	}
	d := newDecoder(c.session, c.session.Poll)
	d.likeJSON, d.root, d.detached, d.spent = d.likeJSON || c.root != nil, c.root, c.detached, c.spent
	if err := d.decode(c.args[i], target); err != nil {
		c.session.Fail(value.TypeError, "%s%s: %w", c.prefix(), Argument(i), err)
	}
	c.spent = d.spent
}

// reflected calls the function, and parts its error from its other results.
func (sig *signature) reflected(in []reflect.Value) (out []reflect.Value, err error) {
	if sig.most == code.Many {
		out = sig.fn.CallSlice(in)
	} else {
		out = sig.fn.Call(in)
	}
	if sig.givesError {
		err, _ = out[len(sig.results)].Interface().(error)
	}
	return out[:len(sig.results)], err
}

func (c *hostCall) resultOf(out []reflect.Value) value.Value {
	v, err := c.converted(encoder{session: c.session, running: true}, out)
	if err != nil {
		c.session.API.Raise(c.session, c.prefix(), err)
	}
	return v
}

// converted returns t for no results, and a list for several.
func (c *hostCall) converted(e encoder, out []reflect.Value) (value.Value, error) {
	if len(out) == 0 {
		return value.T, nil
	}
	var list value.Builder
	for i, x := range out {
		p := place{x, c.results[i]}
		if c.root != nil && !x.CanAddr() { // so that it can be changed, as a variable in Go can
			p = p.copied()
		}
		v, err := e.show(p, c.root)
		if err != nil {
			return value.Nil, typeError(c.session.API, "its result", err)
		} else if len(out) == 1 {
			return v, nil
		}
		e.Reserve(value.ConsSize)
		list.Add(v)
	}
	return list.List(), nil
}
