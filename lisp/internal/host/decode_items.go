package host

import (
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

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

// ItemsOf yields the items of an array, or of a list that is not cyclic.
func ItemsOf(v value.Value) iter.Seq2[int, value.Value] {
	return func(yield func(int, value.Value) bool) {
		if v.Kind() == value.KindArray {
			slices.All(v.Elements())(yield)
			return
		}
		for i, rest := 0, v; rest.IsCons() && yield(i, rest.Car()); i++ {
			rest = rest.Cdr()
		}
	}
}

// storeItems fills a slice, an array, a map or a struct.
func (d *decoder) storeItems(v value.Value, target place) (err error) {
	if d.depth == maxConversionDepth {
		return errTooDeep
	} else if o, ok := v.Object().(goObject); ok && d.owner != nil {
		if v, err = o.unpacked(encoder{session: d.owner}); err != nil {
			return err
		}
	}
	d.depth++
	defer func(outer bool) { d.depth, d.likeJSON = d.depth-1, outer }(d.likeJSON)
	n, ok := d.count(v)
	kind := target.x.Kind()
	isKeyed := kind == reflect.Map || kind == reflect.Struct
	if v.IsTable() && isKeyed {
		n, d.likeJSON = v.AsTable().Len(), true
	} else if !ok || (kind == reflect.Array && n != target.x.Len()) {
		return errMismatch
	}
	size := int64(value.Size)
	if kind == reflect.Map {
		size = entrySize(target.t)
	} else if kind != reflect.Struct {
		size += int64(target.t.Elem().Size())
	}
	if err := d.spend(int64(n) * size); err != nil {
		return err
	}
	switch kind {
	case reflect.Map:
		return d.storeMap(v, n, target)
	case reflect.Struct:
		return d.storeStruct(v, target)
	}
	return d.storeSequence(v, n, target)
}

// deepestNamed is how many levels of the way to a fault its message names.
const deepestNamed = 8

// within returns err with a step of the way to it in front.
func (d *decoder) within(step string, err error) error {
	if err == errMismatch || err == errTooDeep || d.depth > deepestNamed {
		return err
	}
	return fmt.Errorf("%s: %w", step, err)
}

func (d *decoder) storeSequence(v value.Value, n int, target place) error {
	if target.x.Kind() == reflect.Slice && n == 0 {
		target.x.Set(reflect.MakeSlice(target.t.Type, 0, 0))
	} else if target.x.Kind() == reflect.Slice {
		target.x.SetZero()
		target.x.Grow(n)
		target.x.SetLen(n)
	}
	for i, item := range ItemsOf(v) {
		d.step()
		if err := d.decode(item, target.item(i)); err != nil {
			return d.within(fmt.Sprint("item ", i+1), err)
		}
	}
	return nil
}

// repeated returns the error for a key of v that means the same in Go as an earlier one.
func repeated(v value.Value) error {
	if !v.IsTable() {
		return nil // the first wins, as with assoc
	}
	return errors.New("an earlier key means the same in Go")
}

// eachEntry has store take each entry of a table or an association list.
func (d *decoder) eachEntry(v value.Value, store func(key, item value.Value) error) error {
	if v.IsTable() {
		for entry := range v.AsTable().All() {
			d.step()
			if err := store(entry.Key, entry.Value); err != nil {
				return d.within("key "+d.brief(entry.Key), err)
			}
		}
		return nil
	}
	for _, pair := range ItemsOf(v) {
		if d.step(); !pair.IsCons() {
			return errMismatch
		} else if err := store(pair.Car(), pair.Cdr()); err != nil {
			return d.within("key "+d.brief(pair.Car()), err)
		}
	}
	return nil
}

func (d *decoder) storeStruct(v value.Value, target place) error {
	r := target.t.record(lispNaming)
	if d.likeJSON {
		r = target.t.record(jsonNaming)
	}
	if r.clash != nil {
		return r.clash
	}
	stored := make([]bool, len(r.fields))
	return d.eachEntry(v, func(key, item value.Value) error {
		f := r.find(key)
		if f == nil || !d.root.showsField(target.t, f) {
			return noSuchField(target.t)
		} else if stored[f.number] {
			return repeated(v)
		}
		stored[f.number] = true
		at, err := f.madeIn(target)
		if err != nil {
			return err
		}
		return d.decode(item, at)
	})
}

func noSuchField(t *goType) error { return fmt.Errorf("%s has no such field", t) }

func (d *decoder) storeMap(v value.Value, n int, target place) error {
	defer func(outer bool) { d.keepsKeys = outer }(d.keepsKeys)
	d.keepsKeys = d.keepsKeys || target.t == typeFor[map[any]any]()
	target.x.Set(reflect.MakeMapWithSize(target.t.Type, n))
	key, element := newVariable(target.t.keyType()), newVariable(target.t.element())
	return d.eachEntry(v, func(k, item value.Value) error {
		if k.IsInteger() && v.IsTable() && key.t.class == classString { // as JSON has it
			key.x.SetString(digitsOf(k))
		} else if err := d.decodeKey(k, key); err != nil {
			return err
		}
		if target.x.MapIndex(key.x).IsValid() {
			return repeated(v)
		}
		element.x.SetZero()
		err := d.decode(item, element)
		if err == nil {
			target.x.SetMapIndex(key.x, element.x)
		}
		return err
	})
}

// decodeKey is decode for the key of a map, where a symbol may stand for a string.
func (d *decoder) decodeKey(k value.Value, key place) error {
	if key.x.SetZero(); k.IsSymbol() && key.x.Kind() == reflect.String && !key.t.parsesText {
		key.x.SetString(k.Symbol().Name)
		return d.spend(int64(key.x.Len()))
	} else if err := d.decode(k, key); err != nil {
		return err
	} else if key.t.class > classText && !key.x.Comparable() {
		return errors.New("a Go map cannot have such a key")
	}
	return nil
}
