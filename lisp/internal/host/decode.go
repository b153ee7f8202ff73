package host

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Decode does the work of lisp.Value.Decode.
func Decode(api API, v Value, target any) error {
	if t, wanted := target.(*time.Time); wanted && t != nil {
		if given, ok := v.v.Object().(instant); ok {
			*t = given.time
			return nil
		}
	}
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return fmt.Errorf("lisp: Decode needs a pointer that is not nil, and got a %T", target)
	}
	d := &decoder{api: api, owner: v.owner, poll: func() {}, likeJSON: v.owner.isWide()}
	if err := d.decode(v.v, place{pointer.Elem(), typeOf(pointer.Type().Elem())}); err != nil {
		return typeError(api, "decoding", err)
	}
	return nil
}

// A decoder converts Lisp values to Go.
type decoder struct {
	api   API
	owner *Session // or nil
	poll  func()
	// spent is the bytes made so far. Their limit ends the copying of data that shares its parts many times over.
	spent        int64
	depth, steps int

	// likeJSON says that fields go by jsonNaming, and that false, null and what is empty stay apart.
	likeJSON bool
	// root is the object that the result is for, or nil. If keeper is set it is stored there, and otherwise passed to a method.
	root   *root
	keeper keeper
	// keepsKeys says that it is within a map[any]any, in which tables become such maps too.
	keepsKeys bool
	// replaces says that the result is stored over something, whose hidden fields it must not change.
	replaces bool
	// detached says that the result is for another goroutine, which cannot call a script's functions.
	detached bool
}

// A keeper hears of what is about to be stored in an object, and is no copy.
type keeper interface {
	mayKeep(object value.Value, target place) error
	keepValue()
	keepFunc(reflect.Value, *callback)
}

func newDecoder(owner *Session, poll func()) *decoder {
	return &decoder{api: owner.API, owner: owner, poll: poll, likeJSON: owner.isWide()}
}

func (s *Session) isWide() bool { return s != nil && s.Mode == value.Wide }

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

func (d *decoder) brief(v value.Value) string { return Value{v, d.owner}.Mode().Format(v, 60) }

func (d *decoder) describe(t *goType) string {
	switch kind := t.Kind(); {
	case t.class == classSymbol:
		return "a symbol"
	case t.class == classBool:
		return "t or nil"
	case t == durationType:
		return `nanoseconds that fit int64, or a duration such as "5s"`
	case t.class == classInt || t.class == classUint:
		return "an integer that fits " + kind.String()
	case t.class == classFloat32 || t.class == classFloat64:
		return "a number that fits " + kind.String()
	case t.class == classNumber:
		return "a number"
	case t.class == classString:
		return "a string"
	case t.class == classText || t.class == classTime:
		return "a " + t.String() + ", or its text"
	case t.class == classBytes:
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
	} else if t.class == classValue {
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
	case v.IsNumber() && t.class == classNumber:
		return d.storeDigits(v, target)
	case v.Buffer() != nil || (v.IsSymbol() && (!v.IsNil() || t.class == classSymbol)):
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
		return !(v == value.False && d.likeJSON && t.element().class == classBool) && !(v == value.Empty && t.Elem().Kind() == reflect.Slice)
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
	switch x := target.x; target.t.class {
	case classBool:
		if ok = v.IsNil() || v.Is(value.T); ok {
			x.SetBool(!v.IsNil())
		}
	case classInt:
		n, whole := ExactInt(v)
		if ok = whole && !x.OverflowInt(n); ok {
			x.SetInt(n)
		}
	case classUint:
		n, negative, whole := wholeNumber(v)
		if ok = whole && !negative && !x.OverflowUint(n); ok {
			x.SetUint(n)
		}
	case classFloat32, classFloat64:
		var f float64
		if f, ok = floatOf(v, target.t.class, wide); ok {
			x.SetFloat(f)
		}
	}
	return ok
}

// floatOf returns v as a float of the given class.
func floatOf(v value.Value, class class, wide bool) (float64, bool) {
	if v.Kind() == value.KindF64 && class == classFloat64 {
		return v.AsF64(), true
	}
	f, ok := ExactFloat(v)
	rounds := wide && v.Kind() == value.KindF64 && math.Abs(f) <= math.MaxFloat32
	return f, ok && (class == classFloat64 || rounds || float64(float32(f)) == f || math.IsNaN(f))
}

func (d *decoder) storeValue(v value.Value, target place) error {
	target.x.Set(d.api.Wrap(Value{v, d.owner}))
	if d.keeper != nil {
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
	} else if d.replaces && d.root.hidesPartOf(typeOf(x.Type())) {
		return fmt.Errorf("a %s has fields that are not exposed, so one cannot be put over another: put its fields", x.Type())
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
	} else if _, isOpaque := contentOf(v); isOpaque || t.class == classPointer {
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
