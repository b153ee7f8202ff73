package lisp

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Decode stores a copy of v in what target points to. It undoes [Interp.ValueOf], and fails with a
// type_error where anything would be lost: a number that the type cannot hold exactly, a dotted
// or cyclic list, a key that the struct lacks. An array decodes as a list does.
//
// An empty interface gets nil, true, an int64 or uint64, a float64, a Symbol, a string if the bytes
// print as one, a []byte, a []any, or the content of an opaque object; and otherwise the Value.
func (v Value) Decode(target any) error {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return fmt.Errorf("lisp: Decode needs a pointer that is not nil, and got a %T", target)
	}
	if err := newDecoder(v.owner, func() {}).decode(v.v, pointer.Elem()); err != nil {
		return typeError("decoding", err)
	}
	return nil
}

type decoder struct {
	owner *session
	poll  func()
	// budget is the bytes left. It ends the copying of data that shares its parts many times over.
	budget       int64
	depth, steps int
}

func newDecoder(owner *session, poll func()) *decoder {
	d := &decoder{owner: owner, poll: poll, budget: math.MaxInt64}
	if owner != nil {
		d.budget = owner.MaxMemory
	}
	return d
}

func (d *decoder) step() {
	if d.steps++; d.steps%value.PollInterval == 0 {
		d.poll()
	}
}

func (d *decoder) spend(bytes int64) error {
	if bytes > value.PollInterval {
		d.poll()
	}
	if d.budget -= bytes; d.budget < 0 {
		return fmt.Errorf("a copy would pass the memory limit of %d", d.owner.MaxMemory)
	}
	return nil
}

// errMismatch stands for an error that decode words.
var errMismatch = errors.New("mismatch")

func (d *decoder) decode(v value.Value, target reflect.Value) error {
	if d.depth > 2*maxConversionDepth {
		return errTooDeep
	}
	d.depth++
	err := d.store(v, target)
	if d.depth--; err == errMismatch {
		return fmt.Errorf("expected %s, got %s", describe(target.Type()), v.Brief())
	}
	return err
}

func describe(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case t == symbolType:
		return "a symbol"
	case t.Kind() == reflect.Bool:
		return "t or nil"
	case zero.CanInt() || zero.CanUint():
		return "an integer that fits " + t.Kind().String()
	case zero.CanFloat():
		return "a number that fits " + t.Kind().String()
	case t.Kind() == reflect.String:
		return "a string"
	case t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		return "a byte array"
	case t.Kind() == reflect.Slice:
		return "a list"
	case t.Kind() == reflect.Array:
		return fmt.Sprintf("a list of %d items", t.Len())
	case t.Kind() == reflect.Map || isRecord(t):
		return "an association list"
	}
	return "a " + t.String()
}

func (d *decoder) store(v value.Value, target reflect.Value) error {
	t, public := target.Type(), Value{v, d.owner}
	content, isOpaque := contentOf(v)
	switch kind := t.Kind(); {
	case t == valueType:
		target.Set(reflect.ValueOf(public))
	case isOpaque && reflect.TypeOf(content).AssignableTo(t):
		target.Set(reflect.ValueOf(content))
	case v.IsNil() && (kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Slice || kind == reflect.Map):
		target.SetZero()
	case kind == reflect.Bool && (v.IsNil() || v.Is(value.T)):
		target.SetBool(!v.IsNil())
	case v.IsNumber() && (target.CanInt() || target.CanUint() || target.CanFloat()):
		return storeNumber(public, target)
	case t == symbolType:
		if !v.IsSymbol() {
			return errMismatch
		}
		target.SetString(v.Symbol().Name)
	case v.Buffer() != nil && kind == reflect.String:
		text, _ := public.Text()
		target.SetString(text)
		return d.spend(int64(len(text)))
	case v.Buffer() != nil && kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		target.SetBytes(bytes.Clone(v.AsBuffer().Data))
		return d.spend(int64(target.Len()))
	case kind == reflect.Interface && t.NumMethod() == 0:
		return d.storeNew(v, naturalType(v), func(made reflect.Value) { target.Set(made.Elem()) })
	case kind == reflect.Pointer && !isOpaque && (t.Elem().Kind() != reflect.Struct || isRecord(t.Elem())):
		return d.storeNew(v, t.Elem(), target.Set)
	case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map || isRecord(t):
		return d.storeItems(v, target)
	default:
		return errMismatch
	}
	return nil
}

// storeNew decodes v into a new t, and gives keep the pointer to it.
func (d *decoder) storeNew(v value.Value, t reflect.Type, keep func(reflect.Value)) error {
	made := reflect.New(t)
	err := d.decode(v, made.Elem())
	if err == nil {
		keep(made)
	}
	return err
}

func storeNumber(v Value, target reflect.Value) error {
	bits, negative, whole := wholeNumber(v.v)
	if n, ok := v.Int(); ok && target.CanInt() && !target.OverflowInt(n) {
		target.SetInt(n)
	} else if whole && !negative && target.CanUint() && !target.OverflowUint(bits) {
		target.SetUint(bits)
	} else if f, ok := v.Float(); ok && target.CanFloat() && (target.Kind() == reflect.Float64 || float64(float32(f)) == f || math.IsNaN(f)) {
		target.SetFloat(f)
	} else {
		return errMismatch
	}
	return nil
}

// naturalType returns the type that v has in an empty interface.
func naturalType(v value.Value) reflect.Type {
	_, isText := value.Printable(v, true)
	switch _, isSequence := itemsOf(v); {
	case v.Is(value.T):
		return reflect.TypeFor[bool]()
	case v.IsSymbol():
		return symbolType
	case v.Kind() == value.KindU64:
		return reflect.TypeFor[uint64]()
	case v.IsInteger():
		return reflect.TypeFor[int64]()
	case v.IsNumber():
		return reflect.TypeFor[float64]()
	case isText || (v.Buffer() != nil && bytes.Equal(v.AsBuffer().Data, []byte{0})):
		return reflect.TypeFor[string]()
	case v.Buffer() != nil:
		return reflect.TypeFor[[]byte]()
	case isSequence:
		return reflect.TypeFor[[]any]()
	}
	return valueType
}

// itemsOf returns the items of an array, or of a list that is neither dotted nor cyclic.
func itemsOf(v value.Value) (items []value.Value, ok bool) {
	if v.Kind() == value.KindArray {
		return v.Elements(), true
	}
	var loop value.LoopDetector
	for ; v.IsCons() && !loop.Revisits(v.AsCons()); v = v.Cdr() {
		items = append(items, v.Car())
	}
	return items, v.IsNil()
}

func (d *decoder) storeItems(v value.Value, target reflect.Value) error {
	t := target.Type()
	items, ok := itemsOf(v)
	if !ok || (t.Kind() == reflect.Array && len(items) != t.Len()) {
		return errMismatch
	}
	size := int64(value.Size)
	if t.Kind() != reflect.Struct {
		size += int64(t.Elem().Size())
	}
	if err := d.spend(int64(len(items)) * size); err != nil {
		return err
	}
	switch t.Kind() {
	case reflect.Slice:
		target.Set(reflect.MakeSlice(t, len(items), len(items)))
	case reflect.Map:
		target.Set(reflect.MakeMap(t))
	}
	// Backwards, so that the first of two equal keys wins, as with assoc.
	for i := len(items) - 1; i >= 0; i-- {
		d.step()
		var err error
		if t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
			err = d.decode(items[i], target.Index(i))
		} else if !items[i].IsCons() {
			return errMismatch
		} else {
			err = d.storePair(items[i].Car(), items[i].Cdr(), target)
		}
		if err != nil && d.depth == 1 {
			return fmt.Errorf("item %d: %w", i+1, err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// storePair sets a field of a struct, or an entry of a map.
func (d *decoder) storePair(key, v value.Value, target reflect.Value) error {
	t := target.Type()
	name, isName := Value{v: key}.Text()
	if key.IsSymbol() {
		name, isName = key.Symbol().Name, true
	}
	if t.Kind() == reflect.Struct {
		for i := range t.NumField() {
			if name != "" && fieldKey(t.Field(i)) == name {
				return d.decode(v, target.Field(i))
			}
		}
		return fmt.Errorf("%s has no field %s", t, key.Brief())
	}
	k := reflect.New(t.Key()).Elem()
	if isName && k.Kind() == reflect.String {
		k.SetString(name)
	} else if err := d.decode(key, k); err != nil {
		return err
	} else if !k.Comparable() {
		return fmt.Errorf("%s cannot be the key of a map", key.Brief())
	}
	return d.storeNew(v, t.Elem(), func(made reflect.Value) { target.SetMapIndex(k, made.Elem()) })
}
