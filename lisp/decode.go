package lisp

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Decode stores a copy of v in what target points to. It undoes [Interp.ValueOf], and fails with a
// type_error where anything would be lost: a number that the type cannot hold exactly, a dotted
// or cyclic list, a key that the struct lacks. An array decodes as a list does, a table as an association
// list does, and an object to the Go value that it stands for. A field that has no key keeps its value.
//
// A string decodes into an [encoding.TextUnmarshaler], and one such as "5s" into a [time.Duration].
// A function decodes into a Go func, whose last result should be an error: otherwise it panics if the function fails.
//
// An empty interface gets nil, a bool, an int64 or uint64, a float64, a Symbol, a string if the bytes
// print as one, a []byte, a []any, a map[string]any for a table, or the content of an object; and otherwise the Value.
// It gets false, and not nil, only from inside a table or with Options.Wide.
func (v Value) Decode(target any) error {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return fmt.Errorf("lisp: Decode needs a pointer that is not nil, and got a %T", target)
	}
	if err := newDecoder(v.owner, func() {}).decode(v.v, place{pointer.Elem(), typeOf(pointer.Type().Elem())}); err != nil {
		return typeError("decoding", err)
	}
	return nil
}

// A Ref is a parameter that takes only a T that the host has given out, as an [Object] or an opaque object.
// A plain *User also takes a table of fields, so a script can make up any user. A Ref[*User] refuses that, and nil.
type Ref[T any] struct{ Value T }

func (Ref[T]) isRef() {}

// isRef reports whether t is a Ref, and not a struct that embeds one.
func isRef(t reflect.Type) bool {
	type ref interface{ isRef() }
	return t.Kind() == reflect.Struct && t.NumField() == 1 && !t.Field(0).Anonymous && t.Implements(reflect.TypeFor[ref]())
}

// A decoder converts Lisp values to Go.
type decoder struct {
	owner *session
	poll  func()
	// spent is the bytes made so far. Their limit ends the copying of data that shares its parts many times over.
	spent        int64
	depth, steps int

	// likeJSON says that fields go by jsonNaming, and that false, null and what is empty stay apart.
	likeJSON bool
	// root is the object that the result is for, or nil. If keeper is set it is stored there, and otherwise passed to a method.
	root   *root
	keeper keeper
	// detached says that the result is for another goroutine, which cannot call a script's functions.
	detached bool
}

// A keeper hears of what is about to be stored in an object, and is no copy.
type keeper interface {
	mayKeep(object value.Value, target place) error
	keepValue()
	keepFunc(reflect.Value, *callback)
}

func newDecoder(owner *session, poll func()) *decoder {
	return &decoder{owner: owner, poll: poll, likeJSON: owner.isWide()}
}

func (s *session) isWide() bool { return s != nil && s.Mode == value.Wide }

func (d *decoder) step() {
	if d.steps++; d.steps%value.PollInterval == 0 {
		d.poll()
	}
}

func (d *decoder) spend(bytes int64) error {
	if bytes > value.PollInterval {
		d.poll()
	}
	if d.spent += bytes; d.owner != nil && d.spent > d.owner.MaxMemory {
		return copyTooLarge(d.owner.MaxMemory)
	}
	return nil
}

type copyTooLarge int64

func (limit copyTooLarge) Error() string {
	return fmt.Sprintf("a copy would pass the memory limit of %d", int64(limit))
}

// errMismatch stands for an error that decode words.
var errMismatch = errors.New("mismatch")

func (d *decoder) decode(v value.Value, target place) error {
	err := d.store(v, target)
	if err == errMismatch {
		return fmt.Errorf("expected %s, got %s", d.describe(target.t), d.brief(v))
	}
	return err
}

func (d *decoder) brief(v value.Value) string { return Value{v, d.owner}.Abbreviate(60) }

func (d *decoder) describe(t *goType) string {
	switch kind := t.Kind(); {
	case t.form == formSymbol:
		return "a symbol"
	case t.form == formBool:
		return "t or nil"
	case t == durationType:
		return `nanoseconds that fit int64, or a duration such as "5s"`
	case t.form == formInt || t.form == formUint:
		return "an integer that fits " + kind.String()
	case t.form == formFloat32 || t.form == formFloat64:
		return "a number that fits " + kind.String()
	case t.form == formNumber:
		return "a number"
	case t.form == formString:
		return "a string"
	case t.form == formText || t.form == formTime:
		return "a " + t.String() + ", or its text"
	case t.form == formBytes:
		return "a byte array"
	case kind == reflect.Slice:
		return "a list"
	case kind == reflect.Array:
		return fmt.Sprintf("a list of %d items", t.Len())
	case t.isRef:
		return "a " + t.Field(0).Type.String() + " that the host gave out"
	case kind == reflect.Map || t.isRecord:
		return "an association list or a table"
	}
	return "a " + t.String()
}

func (d *decoder) store(v value.Value, target place) error {
	t, kind := target.t, target.x.Kind()
	if storeNumberOrBool(v, target, d.owner.isWide()) {
		return nil
	} else if t.form == formValue {
		return d.storeValue(v, target)
	} else if t.isRef {
		return d.storeRef(v, target)
	} else if v.Kind() == value.KindObject {
		if err := d.storeObject(v, target); err != errMismatch {
			return err
		}
	}
	switch {
	case v.IsNil() && d.standsForNil(v, target):
		target.x.SetZero()
		return nil
	case kind == reflect.Interface && t.NumMethod() == 0:
		return d.storeAny(v, target)
	case kind == reflect.Pointer && d.canMake(v, t.element()):
		made, err := d.decodeNew(v, t.element())
		if err == nil {
			target.x.Set(made.x.Addr())
		}
		return err
	case kind == reflect.Func:
		return d.storeFunc(v, target)
	case v.IsNumber() && t.form == formNumber:
		return d.storeDigits(v, target)
	case v.Buffer() != nil || (v.IsSymbol() && (!v.IsNil() || t.form == formSymbol)):
		return d.storeName(v, target)
	case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map || t.isRecord:
		return d.storeItems(v, target)
	}
	return errMismatch
}

// standsForNil reports whether the nil v gives target Go's nil, rather than a false or an empty slice.
func (d *decoder) standsForNil(v value.Value, target place) bool {
	switch t := target.t; target.x.Kind() {
	case reflect.Pointer:
		return !(v == value.False && d.likeJSON && t.element().form == formBool) && !(v == value.Empty && t.Elem().Kind() == reflect.Slice)
	case reflect.Interface:
		return t.NumMethod() > 0 || !(v == value.Empty || (v == value.False && d.likeJSON))
	case reflect.Slice:
		return v != value.Empty
	case reflect.Map, reflect.Func:
		return true
	}
	return false
}

// storeNumberOrBool stores v if it is one that target holds, and otherwise changes nothing.
// In the wide mode every float is an f64, so that a float32 takes the nearest.
func storeNumberOrBool(v value.Value, target place, wide bool) (ok bool) {
	switch x := target.x; target.t.form {
	case formBool:
		if ok = v.IsNil() || v.Is(value.T); ok {
			x.SetBool(!v.IsNil())
		}
	case formInt:
		n, whole := Value{v: v}.Int()
		if ok = whole && !x.OverflowInt(n); ok {
			x.SetInt(n)
		}
	case formUint:
		n, negative, whole := wholeNumber(v)
		if ok = whole && !negative && !x.OverflowUint(n); ok {
			x.SetUint(n)
		}
	case formFloat32, formFloat64:
		var f float64
		if f, ok = floatOf(v, target.t.form, wide); ok {
			x.SetFloat(f)
		}
	}
	return ok
}

// floatOf returns v as a float of the given form.
func floatOf(v value.Value, form form, wide bool) (float64, bool) {
	if v.Kind() == value.KindF64 && form == formFloat64 {
		return v.AsF64(), true
	}
	f, ok := Value{v: v}.Float()
	rounds := wide && v.Kind() == value.KindF64 && math.Abs(f) <= math.MaxFloat32
	return f, ok && (form == formFloat64 || rounds || float64(float32(f)) == f || math.IsNaN(f))
}

func (d *decoder) storeValue(v value.Value, target place) error {
	if target.x.Set(reflect.ValueOf(Value{v, d.owner})); d.keeper != nil {
		d.keeper.keepValue()
	}
	return nil
}

func (d *decoder) storeRef(v value.Value, target place) error {
	inner := place{target.x.Field(0), typeOf(target.t.Field(0).Type)}
	if err := d.storeObject(v, inner); err != nil || !inner.isNil() {
		return err
	}
	return errMismatch
}

// storeObject stores the Go value that v stands for, if target can hold that.
func (d *decoder) storeObject(v value.Value, target place) error {
	var x reflect.Value
	if o, ok := v.Object().(goObject); ok {
		x = o.as(target.t.Type)
	} else if content, ok := contentOf(v); ok && reflect.TypeOf(content).AssignableTo(target.t.Type) {
		x = reflect.ValueOf(content)
	}
	if !x.IsValid() {
		return errMismatch
	} else if d.keeper != nil {
		if err := d.keeper.mayKeep(v, target); err != nil {
			return err
		}
	}
	target.x.Set(x)
	return nil
}

// canMake reports whether v can give a new t to point to.
func (d *decoder) canMake(v value.Value, t *goType) bool {
	if o, ok := v.Object().(*object); ok && o.t == t {
		return true
	} else if _, isOpaque := contentOf(v); isOpaque || t.form == formPointer {
		return false
	} else if t.parsesText && v.Buffer() != nil {
		return true
	}
	return t.Kind() != reflect.Struct || (t.isRecord && !d.root.isSelective())
}

// decodeNew decodes v into a new t.
func (d *decoder) decodeNew(v value.Value, t *goType) (place, error) {
	if err := d.spend(int64(t.Size())); err != nil {
		return place{}, err
	}
	made := newVariable(t)
	return made, d.decode(v, made)
}
