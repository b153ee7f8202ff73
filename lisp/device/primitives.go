package device

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/sim"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

var yes = lisp.Bool(true)

// primitives returns what the code of a profile has beside the language. docs/profiles.md describes them.
func (f *firmware) primitives() *lisp.Extension {
	d := f.device
	return &lisp.Extension{Name: "profile", Functions: []lisp.Function{
		{Form: "(#await seconds test result)", Run: func(c lisp.Call) lisp.Value {
			return c.NewHandle(&wait{span(c, 0), c.Arg(1), c.Arg(2)})
		}},
		{Form: "(entry set symbol)", Run: f.entry},
		{Form: "(is-in set x)", Run: func(c lisp.Call) lisp.Value {
			name, _ := c.Arg(1).Symbol()
			_, found := d.profile.sets[c.Symbol(0)][name]
			return lisp.Bool(found)
		}},
		{Form: "(numbers values...)", Run: f.check(value.Value.IsNumber, "eval_error", "a number")},
		{Form: "(bytes values...)", Run: f.check(value.Value.IsBuffer, "type_error", "a byte array or a string")},
		{Form: "(fail symbol message)", Run: func(c lisp.Call) lisp.Value {
			c.Fail(c.Symbol(0), "%w", refusal(c.Text(1)))
			return lisp.Value{}
		}},
		{Form: "(warn message)", Run: func(c lisp.Call) lisp.Value {
			d.warn(value.Harmless(c.Text(0)))
			return yes
		}},
		{Form: "(now)", Run: func(lisp.Call) lisp.Value { return lisp.Float((d.Now() - d.bootTime).Seconds()) }},
		{Form: "(post message)", Run: f.post},
		{Form: "(resize data size)", Run: f.resize},
		{Form: "(outside-memory data)", Run: func(c lisp.Call) lisp.Value {
			c.Bytes(0)
			f.outside = append(f.outside, sim.Unwrap(c.Arg(0)).Buffer())
			return c.Arg(0)
		}},
		{Form: "(screen-size width height [pixels-a-second])", Run: d.panel.setSize},
		{Form: "(start-with name)", Run: func(c lisp.Call) lisp.Value { return lisp.Bool(d.startWith(c.Symbol(0))) }},
		{Form: "(tell topic x...)", Run: f.tell},
		{Form: "(save-image)", Run: f.saveImage},
		{Form: "(arguments)", Run: func(lisp.Call) lisp.Value { return sim.Wrap(f.machine, value.List(f.args...)) }},
		{Form: "(writable data)", Run: f.check(isWritable, "type_error", "a byte array that is not constant")},
		{Form: "(#after seconds function)", Run: f.after},
		{Form: "(gc-stack-size words)", Run: func(c lisp.Call) lisp.Value {
			d.sim.SetGCStack(int(int32(c.Int(0))))
			return yes
		}},
		{Form: "(restart seconds)", Run: func(c lisp.Call) lisp.Value { return f.switchOff(c, max(span(c, 0), time.Millisecond)) }},
		{Form: "(power-off)", Run: func(c lisp.Call) lisp.Value { return f.switchOff(c, sim.Forever) }},
	}}
}

// span returns an argument that is seconds, or nil for ever.
func span(c lisp.Call, i int) time.Duration {
	if c.Arg(i).IsNil() || c.Float(i) >= sim.Forever.Seconds() {
		return sim.Forever
	} else if seconds := c.Float(i); seconds > 0 {
		return time.Duration(math.Round(seconds*1e6)) * time.Microsecond
	}
	return 0
}

func (f *firmware) tell(c lisp.Call) lisp.Value {
	if hear := f.device.opts.OnTell; hear != nil {
		args := make([]lisp.Value, c.Len()-1)
		for i := range args {
			args[i] = c.Arg(i + 1)
		}
		hear(c.Symbol(0), args)
	}
	return yes
}

func isWritable(v value.Value) bool { return v.IsBuffer() && !v.IsConst() }

// saveImage saves the script's globals, and reports whether there was room.
func (f *firmware) saveImage(c lisp.Call) lisp.Value {
	d := f.device
	if !d.hasFunction(imageEntry) {
		refuse(c, "the script has no function called %s", imageEntry)
	}
	whyNot := d.sim.SaveImage()
	if whyNot != "" {
		d.warn("the image is not saved, since " + whyNot)
		return lisp.Value{}
	}
	return lisp.Bool(d.startWith(imageEntry))
}

// after has a function of the profile called later, unless the device restarts. Its warnings are at the place of the present call.
func (f *firmware) after(c lisp.Call) lisp.Value {
	d, fn := f.device, c.Arg(1)
	at, starts := d.callPlace(), d.starts
	d.sim.After(max(span(c, 0), time.Microsecond), func() {
		if d.starts != starts || d.off {
			return
		}
		d.timerPlace = &at
		defer func() { d.timerPlace = nil }()
		if _, err := f.apply(fn); err != nil {
			d.warn("the profile fails: " + err.Error())
		}
		d.sim.Notify()
	})
	return yes
}

// entry returns the data that goes with a symbol in a set.
func (f *firmware) entry(c lisp.Call) lisp.Value {
	data, err := (&copier{intern: f.machine.Intern}).copy(f.device.profile.sets[c.Symbol(0)][c.Symbol(1)], 0)
	if err != nil {
		c.Fail("eval_error", "%w", err)
	}
	return sim.Wrap(f.machine, data)
}

// check returns a primitive that refuses the call unless its arguments fit. With none, it looks at all that the script gave.
func (f *firmware) check(fits func(value.Value) bool, symbol, expected string) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value {
		values := f.args
		if c.Len() > 0 {
			values = make([]value.Value, c.Len())
			for i := range values {
				values[i] = sim.Unwrap(c.Arg(i))
			}
		}
		for _, v := range values {
			if !fits(v) {
				message := fmt.Sprintf("expected %s, got %s", expected, v.Brief())
				if i := slices.IndexFunc(f.args, func(arg value.Value) bool { return value.Identical(arg, v) }); i >= 0 {
					message = fmt.Sprintf("argument %d: %s", i+1, message)
				}
				c.Fail(symbol, "%w", refusal(message))
			}
		}
		return yes
	}
}

// post sends a message to the script's event handler, and returns nil if there is none.
func (f *firmware) post(c lisp.Call) lisp.Value {
	in := f.device.Interp()
	m := sim.Machine(in)
	message, err := (&copier{intern: m.Intern}).copy(sim.Unwrap(c.Arg(0)), 0)
	if err != nil {
		c.Fail("type_error", "%w", err)
	}
	if room, exists := m.EventRoom(); exists && room <= 0 && !f.device.profile.plain {
		f.device.warn("the event is lost, since the mailbox of its handler is full")
		return yes
	}
	return lisp.Bool(in.Send(lisp.EventHandler, sim.Wrap(m, message)) == nil)
}

func (f *firmware) resize(c lisp.Call) lisp.Value {
	size := min(max(c.Int(1), 0), math.MaxInt32)
	if c.Arg(0).IsReadOnly() {
		c.Fail("type_error", "%w", refusal("the byte array is read-only"))
	}
	if slices.ContainsFunc(f.args, func(arg value.Value) bool { return value.Identical(arg, sim.Unwrap(c.Arg(0))) }) {
		f.grow(c, int64(len(c.Bytes(0))), size)
	}
	c.Resize(0, int(size))
	return c.Arg(0)
}

// grow counts the growth of a script's array. It fails beforehand if the device has no room
// for both sizes at once, since afterwards the script would be left holding too much.
func (f *firmware) grow(c lisp.Call, from, to int64) {
	const worthMeasuring = 1 << 10
	if limit := int64(f.device.profile.limits.Memory); limit > 0 && to-from > worthMeasuring {
		if free := limit - int64(f.device.sim.Usage().Bytes); to > free {
			c.Fail("out_of_memory", "%w", refusal(fmt.Sprintf("the array needs %d bytes, and the device has %d free", to, free)))
		}
	}
	f.grown += max(0, to-from)
}

// switchOff stops the device, and returns a wait that keeps the calling process from going on.
func (f *firmware) switchOff(c lisp.Call, span time.Duration) lisp.Value {
	f.device.switchOff(span)
	return c.NewHandle(&wait{timeout: sim.Forever})
}
