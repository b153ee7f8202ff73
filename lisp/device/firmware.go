package device

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/sim"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// maxFirmwareSteps is the most steps in a file of a profile, or in a call of one of its functions.
const maxFirmwareSteps = 20_000_000

//go:embed prelude.lisp
var prelude string

// A firmware runs the code of a profile for one device. It has an interpreter of its own, so that
// scripts cannot see its state, collide with its names, or pay for its memory.
type firmware struct {
	device  *Device
	interp  *lisp.Interp
	machine *vm.Machine
	bodies  map[*function]lisp.Value

	// These belong to the call in progress: its arguments, the byte arrays that it has
	// placed outside the device's memory, and the bytes by which it has made arrays longer.
	args    []value.Value
	outside []*value.Buffer
	grown   int64
}

func newFirmware(d *Device) (*firmware, error) {
	f := &firmware{device: d, bodies: make(map[*function]lisp.Value)}
	f.interp = lisp.New(lisp.Options{Stdout: d.opts.Lisp.Stdout, Clock: busyClock{d}, MaxSteps: maxFirmwareSteps})
	f.machine = sim.Machine(f.interp)
	if err := f.interp.Use(f.primitives(), computations); err != nil {
		return nil, err
	}
	for _, source := range append([]file{{"<prelude.lisp>", prelude}}, d.profile.files...) {
		if _, err := f.interp.Load(context.Background(), source.name, strings.NewReader(source.text)); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// A busyClock makes a profile's sleep keep the device's processor busy.
type busyClock struct{ device *Device }

func (c busyClock) Now() time.Time { return time.Time{}.Add(c.device.Now()) }

func (c busyClock) After(d time.Duration) <-chan time.Time {
	c.device.sim.Spend(d)
	done := make(chan time.Time, 1)
	done <- c.Now()
	return done
}

// boot evaluates the on-boot forms again.
func (f *firmware) boot() error {
	_, err := f.interp.Call(context.Background(), "#boot")
	return err
}

// call applies the body of a function or an input to values of the script. Its error is a [*lisp.Error].
func (f *firmware) call(fn *function, args []lisp.Value) (lisp.Value, error) {
	if len(fn.params) == 0 {
		args = nil
	}
	to := copier{intern: f.machine.Intern, shares: func(value.Value) bool { return true }}
	f.args = f.args[:0]
	for i, arg := range args {
		v, err := to.copy(sim.Unwrap(arg), 0)
		if err != nil {
			return lisp.Value{}, &lisp.Error{Symbol: "type_error", Message: fmt.Sprintf("argument %d: %v", i+1, err)}
		} else if err := f.checkSymbol(fn, i, v); err != nil {
			return lisp.Value{}, err
		}
		f.args = append(f.args, v)
	}
	params := make([]any, len(fn.params))
	for i := range min(len(params), len(f.args)) {
		if fn.most < 0 && i == len(params)-1 {
			params[i] = sim.Wrap(f.machine, value.List(f.args[i:]...))
		} else {
			params[i] = sim.Wrap(f.machine, f.args[i])
		}
	}
	body, ok := f.bodies[fn]
	if !ok {
		var err error
		if body, err = f.interp.Load(context.Background(), fn.source.name, strings.NewReader(fn.source.inPlace())); err != nil {
			return lisp.Value{}, forScript(err)
		}
		f.bodies[fn] = body
	}
	return f.apply(body, params...)
}

// checkSymbol refuses argument i if its parameter names a set of symbols that it is not in. Nil leaves an optional one out.
func (f *firmware) checkSymbol(fn *function, i int, v value.Value) error {
	if i >= len(fn.params) || (i >= fn.least && v.IsNil()) {
		return nil
	}
	set := f.device.profile.sets[fn.params[i]]
	if set == nil {
		return nil
	} else if v.IsSymbol() {
		if _, ok := set[v.Symbol().Name]; ok {
			return nil
		}
	}
	message := fmt.Sprintf("argument %d: this device has no %s %s", i+1, fn.params[i], v.Brief())
	if names := f.device.profile.symbolsFor(fn, i); len(names) <= 20 {
		message += ", only " + strings.Join(names, ", ")
	}
	return &lisp.Error{Symbol: "eval_error", Message: message}
}

// A refusal is the error of a profile's code that is meant for the script, and so does not name a place in the profile.
type refusal string

func (r refusal) Error() string { return string(r) }

// apply calls a function of the profile. Its error is a [*lisp.Error].
func (f *firmware) apply(fn lisp.Value, args ...any) (lisp.Value, error) {
	f.outside, f.grown = nil, 0
	result, err := f.interp.Apply(context.Background(), fn, args...)
	if err != nil {
		return lisp.Value{}, forScript(err)
	}
	return result, nil
}

// forScript returns an error of a profile's code as one that a script's trap can catch.
func forScript(err error) *lisp.Error {
	failure := &lisp.Error{Symbol: "eval_error", Message: err.Error()}
	if e := new(lisp.Error); errors.As(err, &e) {
		if sim.Unwrap(e.Value).IsError() && e.Symbol != "fatal_error" {
			failure.Symbol = e.Symbol
		}
		failure.Message = fmt.Sprintf("%s (at %s)", e.Message, e.Pos)
	}
	if r := refusal(""); errors.As(err, &r) {
		failure.Message = string(r)
	}
	return failure
}
