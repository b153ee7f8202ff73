package lisp

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// ValueOf converts a Go value, without loss:
//
//	nil, false, true    nil, nil, t
//	an integer          the first of i, i32, i64 and u64 that holds it
//	float32, float64    f32, f64
//	string, []byte      a string, a byte array; both are copies
//	Symbol, Value       a symbol, itself
//	a slice or array    a list
//	a map               an association list, in order of its keys
//	a struct            an association list of its exported fields
//	anything else       an opaque object: pointers, and structs that export nothing
//
// The key of a field MaxSpeed is the symbol max-speed, unless it has a tag such as
// `lisp:"top"`. The tag `lisp:"-"` leaves it out. The fields of an embedded struct that has
// no tag count as the outer one's, and no two may have the same key. Data may nest 1,000 deep.
func (in *Interp) ValueOf(x any) (Value, error) {
	enc := encoder{session: in.current.Load()}
	v, err := enc.encode(x)
	if err != nil {
		return Value{}, typeError("the value", err)
	}
	return Value{v, enc.session}, nil
}

// maxConversionDepth ends the conversion of cyclic data, in either direction.
const maxConversionDepth = 1000

var errTooDeep = fmt.Errorf("the data is cyclic, or nests deeper than the limit of %d", maxConversionDepth)

// An encoder converts Go values for a session. Any goroutine may have one.
type encoder struct {
	session *session
	depth   int
	// made, if set, adds up the bytes of what is made, which otherwise count toward the session's limit at once.
	made *int64
}

func (e encoder) supply(bytes int64) {
	if e.made != nil {
		*e.made += bytes
	} else {
		e.session.Supply(bytes)
	}
}

func (e encoder) encode(x any) (value.Value, error) {
	switch x := x.(type) {
	case nil:
		return value.Nil, nil
	case int:
		return e.session.Mode.Fit(int64(x)), nil
	case int64:
		return e.session.Mode.Fit(x), nil
	case float64:
		return value.F64(x), nil
	case Value:
		return e.own(x)
	}
	return e.reflected(reflect.ValueOf(x))
}

// own returns v as a value of the encoder's session.
func (e encoder) own(v Value) (value.Value, error) {
	if v.owner == e.session {
		return v.v, nil
	} else if k := v.v.Kind(); v.v.IsPlainInt() || (v.owner == nil && (k == value.KindI32 || k == value.KindI64)) {
		return e.session.Mode.Fit(v.v.Int64()), nil
	} else if v.v.IsNumber() {
		return v.v, nil
	}
	_, isOpaque := contentOf(v.v)
	if b := v.v.Buffer(); b != nil {
		return e.buffer(b.Data, 0)
	} else if isOpaque || (v.v.IsSymbol() && v.v.Symbol().Reserved) {
		return v.v, nil
	}
	return value.Nil, errors.New("it belongs to another interpreter, or to this one before it was reset")
}

// buffer returns a copy of data, with some zero bytes after it.
func (e encoder) buffer(data []byte, zeros int) (value.Value, error) {
	if len(data) > value.MaxLength-zeros {
		return value.Nil, fmt.Errorf("%d bytes are more than the limit of %d", len(data), value.MaxLength-zeros)
	}
	e.supply(value.BufferSize + int64(len(data)))
	v := value.NewBuffer(len(data) + zeros)
	copy(v.AsBuffer().Data, data)
	return v, nil
}

var valueType, symbolType = reflect.TypeFor[Value](), reflect.TypeFor[Symbol]()

func (e encoder) reflected(x reflect.Value) (value.Value, error) {
	switch kind := x.Kind(); {
	case kind == reflect.Bool:
		return value.Bool(x.Bool()), nil
	case x.CanInt():
		return e.session.Mode.Fit(x.Int()), nil
	case x.CanUint() && x.Uint() > math.MaxInt64:
		return value.Integer(value.KindU64, int64(x.Uint())), nil
	case x.CanUint():
		return e.session.Mode.Fit(int64(x.Uint())), nil
	case kind == reflect.Float32:
		return value.F32(float32(x.Float())), nil
	case kind == reflect.Float64:
		return value.F64(x.Float()), nil
	case x.Type() == symbolType:
		symbol, isNew := e.session.Symbols.Add(strings.ToLower(x.String()))
		if isNew {
			e.supply(value.SymbolSize + int64(x.Len()))
		}
		return symbol, nil
	case kind == reflect.String:
		return e.buffer([]byte(x.String()), 1)
	case kind == reflect.Slice && x.Type().Elem().Kind() == reflect.Uint8:
		return e.buffer(x.Bytes(), 0)
	case x.Type() == valueType:
		return e.own(x.Interface().(Value))
	case kind == reflect.Interface:
		return e.encode(x.Interface())
	case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map || isRecord(x.Type()):
		return e.collection(x)
	case (kind == reflect.Pointer || kind == reflect.Func || kind == reflect.Chan) && x.IsNil():
		return value.Nil, nil
	}
	e.supply(value.ConsSize)
	return Opaque(x.Interface()).v, nil
}

func (e encoder) collection(x reflect.Value) (value.Value, error) {
	if e.depth == maxConversionDepth {
		return value.Nil, errTooDeep
	}
	e.depth++
	fields, err := fieldsOf(x.Type())
	if err != nil {
		return value.Nil, err
	}
	var items []value.Value
	for key, item := range members(x, fields) {
		v, err := e.reflected(item)
		if err == nil && key.IsValid() {
			var k value.Value
			k, err = e.reflected(key)
			v = value.NewCons(k, v)
		}
		if err != nil {
			return value.Nil, err
		}
		items = append(items, v)
	}
	e.supply(int64(len(items)) * 2 * value.ConsSize)
	if x.Kind() == reflect.Map {
		slices.SortFunc(items, func(a, b value.Value) int { return compareKeys(a.Car(), b.Car()) })
	}
	return value.List(items...), nil
}

// members yields the keys and values of a map or a struct, or the items of a slice or array with no keys.
func members(x reflect.Value, fields []field) iter.Seq2[reflect.Value, reflect.Value] {
	if x.Kind() == reflect.Map {
		return x.Seq2()
	}
	return func(yield func(key, item reflect.Value) bool) {
		if x.Kind() != reflect.Struct {
			for i := 0; i < x.Len() && yield(reflect.Value{}, x.Index(i)); i++ {
			}
			return
		}
		for _, f := range fields {
			if !yield(reflect.ValueOf(Symbol(f.key)), x.FieldByIndex(f.index)) {
				return
			}
		}
	}
}

func compareKeys(a, b value.Value) int {
	if a.IsNumber() && b.IsNumber() {
		return cmp.Or(cmp.Compare(a.Float64(), b.Float64()), cmp.Compare(a.Int64(), b.Int64()))
	} else if a.IsBuffer() && b.IsBuffer() {
		return bytes.Compare(a.AsBuffer().Data, b.AsBuffer().Data)
	}
	return cmp.Or(cmp.Compare(a.Kind(), b.Kind()), strings.Compare(Value{v: a}.String(), Value{v: b}.String()))
}
