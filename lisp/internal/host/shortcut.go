package host

import (
	"math"
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/regcall"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A shortcut takes the usual arguments of a parameter straight to its registers. All others go through a decoder.
type shortcut struct {
	// takes is the class of the parameter, or classOpaque if there is no shortcut.
	takes class
	// low and high bound an integer.
	low, high int64
	// pointer is the type of a pointer, which may be all that is in a Ref, and target is what it points to.
	pointer reflect.Type
	target  *goType
}

func shortcutFor(t *goType) shortcut {
	s := shortcut{takes: t.class}
	if t.isRef && t.Field(0).Type.Kind() == reflect.Pointer {
		t = typeOf(t.Field(0).Type)
	}
	switch {
	case t.class == classInt:
		s.low, s.high = math.MinInt64>>(64-t.Bits()), math.MaxInt64>>(64-t.Bits())
	case t.class == classUint:
		s.takes, s.high = classInt, math.MaxInt64>>max(63-t.Bits(), 0)
	case t.class == classPointer && t.Name() == "":
		s.takes, s.pointer, s.target = classPointer, t.Type, t.element()
	case t.class == classPointer || (t.class == classString && t.parsesText):
		s.takes = classOpaque
	}
	return s
}

// runInRegisters is run without reflection, which takes several times as long as the rest of a call.
func (c *hostCall) runInRegisters() value.Value {
	var f regcall.Frame
	fn := c.registers
	for i := range c.params {
		switch p, slot := &c.params[i], &fn.In[i]; {
		case p.origin == oneArgument && c.takeShortcut(&f, slot, &p.shortcut, c.args[p.arg]):
		case p.origin == theReceiver:
			f.SetAddress(slot, c.receiver)
		case p.origin == theContext:
			regcall.SetAs(&f, slot, c.session.Context())
		default:
			f.Set(slot, c.argument(p))
		}
	}
	err := c.session.Released(func() error {
		fn.Call(&f)
		return nil
	})
	if n := len(c.results); err == nil && c.givesError && !f.IsNilInterface(&fn.Out[n]) {
		err = f.Get(&fn.Out[n]).Interface().(error)
	}
	switch c.check(err); len(c.results) {
	case 0:
		return value.T
	case 1:
		if v, ok := c.plainResult(&f, &fn.Out[0]); ok {
			return v
		}
	}
	out := make([]reflect.Value, 0, 4)
	for i := range c.results {
		out = append(out, f.Get(&fn.Out[i]))
	}
	return c.resultOf(out)
}

// takeShortcut puts v in its slot, and reports false if it needs a decoder.
func (c *hostCall) takeShortcut(f *regcall.Frame, slot *regcall.Slot, s *shortcut, v value.Value) (ok bool) {
	switch s.takes {
	case classBool:
		if ok = v.IsNil(); ok {
			f.SetInt(slot, 0)
		} else if ok = v.Is(value.T); ok {
			f.SetInt(slot, 1)
		}
	case classInt:
		n, whole := v.AsInt64(), v.IsInt()
		if !whole {
			n, whole = ExactInt(v)
		}
		f.SetInt(slot, n)
		return whole && n >= s.low && n <= s.high
	case classFloat32, classFloat64:
		x, fits := floatOf(v, s.takes, c.session.isWide())
		f.SetFloat(slot, x)
		return fits
	case classString:
		if ok = v.Buffer() != nil && len(v.AsBuffer().Data) <= value.PollInterval; ok {
			f.SetString(slot, c.session.stringOf(textOf(v)))
		}
	case classValue:
		regcall.SetAs(f, slot, Value{v, c.session}) // which has the layout of a lisp.Value
		return true
	case classPointer:
		if o, isObject := v.Object().(*object); isObject && o.t == s.target && o.x.CanAddr() {
			f.SetAddress(slot, o.x)
			return true
		} else if o, isOpaque := v.Object().(opaque); isOpaque && reflect.TypeOf(o.x) == s.pointer {
			pointer := reflect.ValueOf(o.x)
			f.SetPointer(slot, pointer)
			return !pointer.IsNil()
		}
	}
	return ok
}

// recentStrings holds short strings that host functions were given. Most arguments come again, as literals do.
type recentStrings [32]string

// stringOf returns string(text), and allocates nothing if that is a recent one.
func (s *Session) stringOf(text []byte) string {
	const longest = 64
	if len(text) == 0 || len(text) > longest {
		return string(text)
	} else if s.recent == nil {
		s.recent = new(recentStrings)
	}
	slot := &s.recent[roughHash(text)%uint(len(s.recent))]
	if *slot != string(text) {
		*slot = string(text)
	}
	return *slot
}

// plainResult converts the only result straight from its registers, and reports false if that takes more.
func (c *hostCall) plainResult(f *regcall.Frame, slot *regcall.Slot) (v value.Value, ok bool) {
	e := encoder{session: c.session, running: true}
	var err error
	switch t := c.results[0]; t.class {
	case classBool:
		v = value.Bool(f.Uint(slot) != 0)
	case classInt:
		v = c.session.Mode.Fit(f.Int(slot))
	case classUint:
		v = e.unsigned(f.Uint(slot))
	case classFloat32:
		v = value.F32(float32(f.Float(slot)))
	case classFloat64:
		v = value.F64(f.Float(slot))
	case classString:
		v, err = e.text(f.String(slot))
	case classPointer:
		pointer := f.Pointer(slot)
		if pointer.Type() != t.Type {
			return v, false
		}
		v, err = e.show(place{pointer, t}, c.root)
	default:
		return v, false
	}
	return v, err == nil
}
