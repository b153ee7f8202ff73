package lisp

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"math"
	"reflect"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Decode stores a copy of v in what target points to. It undoes [Interp.ValueOf], and fails with a
// type_error where anything would be lost: a number that the type cannot hold exactly, a dotted
// or cyclic list, a key that the struct lacks. An array decodes as a list does, and of two
// equal keys the first wins. A field that has no key keeps its value.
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
	err := d.store(v, target)
	if err == errMismatch {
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
		target.SetBytes(value.Clone(v.AsBuffer().Data, d.poll))
		return d.spend(int64(target.Len()))
	case kind == reflect.Interface && t.NumMethod() == 0:
		return d.storeNew(v, d.naturalType(v), func(made reflect.Value) { target.Set(made.Elem()) })
	case kind == reflect.Pointer && !isOpaque && canMake(t.Elem()):
		return d.storeNew(v, t.Elem(), target.Set)
	case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map || isRecord(t):
		return d.storeItems(v, target)
	default:
		return errMismatch
	}
	return nil
}

// canMake reports whether a pointer to t can come from anything but an opaque object.
func canMake(t reflect.Type) bool {
	return t.Kind() != reflect.Pointer && (t.Kind() != reflect.Struct || isRecord(t))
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
func (d *decoder) naturalType(v value.Value) reflect.Type {
	_, isText := value.Printable(v, true, d.poll)
	switch _, isSequence := d.count(v); {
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

// count returns the length of an array, or of a list that is neither dotted nor cyclic.
func (d *decoder) count(v value.Value) (n int, ok bool) {
	if v.Kind() == value.KindArray {
		return len(v.Elements()), true
	}
	var loop value.LoopDetector
	for ; v.IsCons() && !loop.Revisits(v.AsCons()); v = v.Cdr() {
		d.step()
		n++
	}
	return n, v.IsNil()
}

// itemsOf yields the items of an array or a list that count accepts.
func itemsOf(v value.Value) iter.Seq2[int, value.Value] {
	if v.Kind() == value.KindArray {
		return slices.All(v.Elements())
	}
	return func(yield func(int, value.Value) bool) {
		for i := 0; v.IsCons() && yield(i, v.Car()); i++ {
			v = v.Cdr()
		}
	}
}

func (d *decoder) storeItems(v value.Value, target reflect.Value) error {
	t := target.Type()
	n, ok := d.count(v)
	if !ok || (t.Kind() == reflect.Array && n != t.Len()) {
		return errMismatch
	} else if d.depth == maxConversionDepth {
		return errTooDeep
	}
	d.depth++
	defer func() { d.depth-- }()
	store, err := d.prepare(target, n)
	if err != nil {
		return err
	}
	for i, item := range itemsOf(v) {
		d.step()
		switch err := store(i, item); {
		case err == nil:
		case err == errMismatch || err == errTooDeep || d.depth > deepestNamed:
			return err
		case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
			return fmt.Errorf("item %d: %w", i+1, err)
		default:
			return fmt.Errorf("key %s: %w", item.Car().Brief(), err)
		}
	}
	return nil
}

// deepestNamed is how many levels of the way to a fault its message names.
const deepestNamed = 4

// prepare makes target ready for n items, and returns the function that stores one.
// Of two equal keys the first wins, as with assoc.
func (d *decoder) prepare(target reflect.Value, n int) (func(i int, item value.Value) error, error) {
	t := target.Type()
	size := int64(value.Size)
	if t.Kind() != reflect.Struct {
		size += int64(t.Elem().Size())
	}
	if err := d.spend(int64(n) * size); err != nil {
		return nil, err
	}
	switch t.Kind() {
	case reflect.Struct:
		fields, err := fieldsOf(t)
		return func(_ int, pair value.Value) error { return d.storeField(pair, target, fields) }, err
	case reflect.Map:
		target.Set(reflect.MakeMap(t))
		return func(_ int, pair value.Value) error { return d.storeEntry(pair, target) }, nil
	case reflect.Slice:
		target.Set(reflect.MakeSlice(t, n, n))
	}
	return func(i int, item value.Value) error { return d.decode(item, target.Index(i)) }, nil
}

func (d *decoder) storeField(pair value.Value, target reflect.Value, fields []field) error {
	if !pair.IsCons() {
		return errMismatch
	}
	name, _ := Value{v: pair.Car()}.Text()
	if name = value.Canonical(name); pair.Car().IsSymbol() {
		name = pair.Car().Symbol().Name
	}
	i := slices.IndexFunc(fields, func(f field) bool { return f.key == name })
	if i < 0 {
		return fmt.Errorf("%s has no such field", target.Type())
	} else if fields[i].stored {
		return nil
	}
	fields[i].stored = true
	return d.decode(pair.Cdr(), target.FieldByIndex(fields[i].index))
}

func (d *decoder) storeEntry(pair value.Value, target reflect.Value) error {
	if !pair.IsCons() {
		return errMismatch
	}
	key := reflect.New(target.Type().Key()).Elem()
	if k := pair.Car(); k.IsSymbol() && key.Kind() == reflect.String {
		key.SetString(k.Symbol().Name)
	} else if err := d.decode(k, key); err != nil {
		return err
	} else if !key.Comparable() {
		return errors.New("a Go map cannot have such a key")
	}
	if target.MapIndex(key).IsValid() {
		return nil
	}
	return d.storeNew(pair.Cdr(), target.Type().Elem(), func(made reflect.Value) { target.SetMapIndex(key, made.Elem()) })
}
