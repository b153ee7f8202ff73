package host

import (
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// storeAny stores v in an empty interface, with the type that is natural for it.
func (d *decoder) storeAny(v value.Value, target place) error {
	x, size := numberOrBool(v), int64(value.Size)
	switch {
	case x != nil:
	case v.IsSymbol() && !v.IsNil():
		x = d.api.Symbol(v.Symbol().Name).Interface()
	case v.Buffer() != nil && d.isString(v):
		x, size = nameOf(v), size+int64(len(textOf(v)))
	default:
		made, err := d.decodeNew(v, d.naturalType(v))
		if err == nil {
			target.x.Set(made.x)
		}
		return err
	}
	target.x.Set(reflect.ValueOf(x))
	return d.spend(size)
}

// numberOrBool returns what v is in an empty interface if that is one of these, and otherwise nil.
func numberOrBool(v value.Value) any {
	switch {
	case v.Is(value.T) || v == value.False:
		return !v.IsNil()
	case v.Kind() == value.KindU64:
		return uint64(v.Int64())
	case v.IsInteger():
		return v.Int64()
	case v.IsNumber():
		return v.Float64()
	}
	return nil
}

// naturalType returns the type that a value with parts has in an empty interface.
func (d *decoder) naturalType(v value.Value) *goType {
	if v.Buffer() != nil {
		return typeFor[[]byte]()
	} else if v.IsTable() && d.keepsKeys {
		return typeFor[map[any]any]()
	} else if v.IsTable() {
		return anyMapType
	} else if _, isSequence := d.count(v); !isSequence {
		return typeOf(d.api.Wrap(Value{}).Type())
	} else if d.likeJSON && d.canOnlyAssociate(v) {
		return anyMapType
	}
	return anySliceType
}

// canOnlyAssociate reports whether the items of a list are pairs with names for keys, of which one at least is no list.
func (d *decoder) canOnlyAssociate(list value.Value) (dotted bool) {
	for ; list.IsCons(); list = list.Cdr() {
		pair := list.Car()
		if d.step(); !pair.IsCons() || !isName(pair.Car()) {
			return false
		}
		dotted = dotted || !pair.Cdr().IsList()
	}
	return dotted
}
