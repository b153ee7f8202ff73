package device

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/sim"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Call is a script's call of one of the device's functions. Its lists and byte arrays are the script's own, which may change later.
type Call struct {
	// Time is when the call began, by [Device.Now].
	Time time.Duration
	Pos  lisp.Position
	Name string
	Args []lisp.Value

	// A call has a Result, or fails with Err, or Waits: then it is reported before its result is known.
	Result lisp.Value
	Err    error
	Waits  bool
}

// String returns a line of a trace: the time in seconds, the call, and its outcome. Long values are cut short.
func (c Call) String() string {
	words := []string{c.Name}
	for _, arg := range c.Args {
		words = append(words, traced(arg))
	}
	outcome := "=> " + traced(c.Result)
	if c.Waits {
		outcome = "waits"
	} else if c.Err != nil {
		outcome = "fails"
	}
	return fmt.Sprintf("%10.6f (%s) %s", c.Time.Seconds(), strings.Join(words, " "), outcome)
}

// traced returns v for a trace. Of a large byte array, such as an image, the first bytes would say less than the size does.
func traced(v lisp.Value) string {
	const longestArray, longestText = 128, 600
	if b := sim.Unwrap(v).Buffer(); b != nil && len(b.Data) > longestArray && len(b.Text()) != len(b.Data)-1 {
		return fmt.Sprintf("[%d bytes]", len(b.Data))
	}
	return v.Abbreviate(longestText)
}

// begin returns the record of a call that is about to be made.
func (d *Device) begin(name string, c lisp.Call) Call {
	call := Call{Time: d.Now(), Name: name, Args: make([]lisp.Value, c.Len())}
	for i := range call.Args {
		call.Args[i] = c.Arg(i)
	}
	if d.opts.OnCall != nil {
		call.Pos = c.Pos()
	}
	return call
}

func (d *Device) report(call Call) {
	if d.opts.OnCall != nil {
		d.opts.OnCall(call)
	}
}

// functionLibrary returns the functions and the constants that the profile declares, for scripts.
func (d *Device) functionLibrary() *lisp.Extension {
	library := &lisp.Extension{Name: d.profile.name}
	for _, f := range d.profile.functions {
		form := f.form()
		if len(f.params) == 0 {
			form = "(" + f.name + " ignored...)" // a firmware does not look at them
		}
		run := func(c lisp.Call) lisp.Value { return d.serve(f, c) }
		library.Functions = append(library.Functions, lisp.Function{Form: form, Doc: f.help, Run: run})
	}
	for name, v := range d.profile.constants {
		library.Functions = append(library.Functions, lisp.Function{Form: name, Source: literal(v)})
	}
	return library
}

// literal returns source that reads as a number or a byte array.
func literal(v value.Value) string {
	switch v.Kind() {
	case value.KindBuffer:
		return fmt.Sprint(v.Buffer().Data)
	case value.KindF32:
		return fmt.Sprintf("%.17ef32", v.Float64())
	case value.KindF64:
		return fmt.Sprintf("%.17ef64", v.Float64())
	}
	return value.Narrow.Format(v, math.MaxInt)
}

// serve carries out a script's call of f.
func (d *Device) serve(f *function, c lisp.Call) lisp.Value {
	call := d.begin(f.name, c)
	if len(f.params) == 0 && c.Len() > 0 {
		c.Warn("%s takes no arguments", f.name)
	}
	answer, err := d.firmware.call(f, call.Args)
	d.sim.Notify()
	w, waits := answer.Handle().(*wait)
	if call.Err, call.Waits = err, waits; err == nil && !waits {
		call.Result, call.Err = d.deliver(answer, call.Args)
	}
	if call.Err == nil && !waits {
		call.Result, call.Err = d.overridden(call)
	}
	d.report(call)
	if waits {
		call.Result, call.Err = d.await(w, call.Args)
	}
	if e := new(lisp.Error); errors.As(call.Err, &e) {
		c.Fail(e.Symbol, "%s", e.Message)
	}
	return call.Result
}

// A wait is what a profile's function returns to block its caller until test holds or the timeout has passed.
// Then result gives the value of the call. Both are functions of the firmware.
type wait struct {
	timeout      time.Duration
	test, result lisp.Value
}

func (w *wait) String() string { return "wait" }
func (w *wait) Size() int      { return 0 }

func (d *Device) await(w *wait, args []lisp.Value) (lisp.Value, error) {
	var failure error
	ready := func() bool {
		if w.test.IsNil() {
			return false
		}
		var holds lisp.Value
		holds, failure = d.firmware.apply(w.test)
		return failure != nil || !holds.IsNil()
	}
	return d.sim.Await(w.timeout, ready, func() (answer lisp.Value, err error) {
		if err = failure; err == nil {
			answer, err = d.firmware.apply(w.result)
		}
		if err != nil {
			return lisp.Value{}, err
		}
		return d.deliver(answer, args)
	})
}

// deliver returns the script's copy of an answer of the firmware. A byte array is not copied
// if it is one of args, or lives outside the device's memory.
func (d *Device) deliver(answer lisp.Value, args []lisp.Value) (lisp.Value, error) {
	m := sim.Machine(d.Interp())
	to := copier{intern: m.Intern, shares: func(b value.Value) bool {
		if slices.Contains(d.firmware.outside, b.Buffer()) {
			d.sim.Flash(sim.Wrap(m, b))
			return true
		}
		return slices.ContainsFunc(args, func(arg lisp.Value) bool { return sim.Unwrap(arg).Buffer() == b.Buffer() })
	}}
	v, err := to.copy(sim.Unwrap(answer), 0)
	if err != nil {
		return lisp.Value{}, &lisp.Error{Symbol: "eval_error", Message: "its result: " + err.Error()}
	}
	m.Reserve(to.bytes + d.firmware.grown)
	return sim.Wrap(m, v), nil
}
