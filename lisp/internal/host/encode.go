package host

import (
	"bytes"
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// maxConversionDepth ends the conversion of cyclic data, in either direction.
const maxConversionDepth = 1000

var errTooDeep = fmt.Errorf("the data is cyclic, or nests deeper than the limit of %d", maxConversionDepth)

// An encoder converts Go values for a session. Any goroutine may have one that is not running.
type encoder struct {
	session *Session
	// made, if set, adds up the bytes of what is made, which otherwise count toward the session's limit at once.
	made  *int64
	depth int32
	// running says that it works for a built-in, and so raises out_of_memory before it passes the limit.
	running bool
}

// Reserve and Poll make an encoder a [value.Budget].
func (e encoder) Reserve(bytes int64) {
	switch {
	case e.running:
		e.session.Reserve(bytes)
	case e.made != nil:
		*e.made += bytes
	default:
		e.session.Supply(bytes)
	}
}

func (e encoder) Poll() {
	if e.running {
		e.session.Poll()
	}
}

func (e encoder) encode(x any) (value.Value, error) {
	if v, ok := e.plain(x); ok {
		return v, nil
	} else if t, ok := x.(time.Time); ok {
		e.Reserve(value.ConsSize)
		return value.NewObject(instant{t}), nil
	} else if reflect.TypeOf(x) == e.session.valueType {
		return e.own(e.session.API.Unwrap(reflect.ValueOf(x)))
	}
	return e.copy(placeOf(x))
}

// plain converts the usual scalars without reflection, and reports false for anything else.
func (e encoder) plain(x any) (value.Value, bool) {
	switch x := x.(type) {
	case float64:
		return value.F64(x), true
	case int:
		return e.session.Mode.Fit(int64(x)), true
	case int64:
		return e.session.Mode.Fit(x), true
	case bool:
		return value.Bool(x), true
	case string:
		v, err := e.text(x)
		return v, err == nil
	}
	return value.Nil, false
}

// own returns v as a value of the encoder's session.
func (e encoder) own(v Value) (value.Value, error) {
	if v.owner == e.session {
		return v.v, nil
	} else if k := v.v.Kind(); v.v.IsPlainInt() || (v.owner == nil && (k == value.KindI32 || k == value.KindI64)) {
		return e.session.Mode.Fit(v.v.Int64()), nil
	} else if v.v.IsNumber() {
		return v.v, nil
	} else if o, ok := v.v.Object().(goObject); ok {
		return o.admitted(e)
	}
	_, isOpaque := contentOf(v.v)
	if b := v.v.Buffer(); b != nil {
		return e.bytes(b.Data)
	} else if isOpaque || (v.v.IsSymbol() && v.v.Symbol().Reserved) {
		return v.v, nil
	}
	return value.Nil, errors.New("it belongs to another interpreter, or to this one before it was reset")
}

// buffer returns a byte array of n zeros, and some more.
func (e encoder) buffer(n, more int) (value.Value, error) {
	if n > value.MaxLength-more {
		return value.Nil, fmt.Errorf("%d bytes are more than the limit of %d", n, value.MaxLength-more)
	}
	e.Reserve(value.BufferSize + int64(n))
	return value.NewBuffer(n + more), nil
}

func (e encoder) bytes(data []byte) (value.Value, error) {
	v, err := e.buffer(len(data), 0)
	if err == nil {
		copy(v.AsBuffer().Data, data)
	}
	return v, err
}

func (e encoder) text(text string) (value.Value, error) {
	v, err := e.buffer(len(text), 1)
	if err == nil {
		copy(v.AsBuffer().Data, text)
		v = e.session.Mode.MarkZeros(v)
	}
	return v, err
}

func (e encoder) symbol(name string) value.Value {
	symbol, isNew := e.session.Symbols.Add(name)
	if isNew {
		size := value.SymbolSize + int64(len(name))
		e.session.SupplySymbol(size)
		e.Reserve(size)
	}
	return symbol
}

func (e encoder) unsigned(n uint64) value.Value {
	if n > math.MaxInt64 {
		return value.Integer(value.KindU64, int64(n))
	}
	return e.session.Mode.Fit(int64(n))
}

func (e encoder) opaque(p place) value.Value {
	e.Reserve(value.ConsSize)
	if p.isNil() {
		return value.Nil
	} else if p.t.class == classPointer {
		return value.NewObject(opaque{p.x.Interface()})
	}
	return Opaque(p.x.Interface()).v
}

// scalar converts a value whose class is classValue or an earlier one.
func (e encoder) scalar(p place) (value.Value, error) {
	switch p.t.class {
	case classBool:
		return value.Bool(p.x.Bool()), nil
	case classInt:
		return e.session.Mode.Fit(p.x.Int()), nil
	case classUint:
		return e.unsigned(p.x.Uint()), nil
	case classFloat32:
		return value.F32(float32(p.x.Float())), nil
	case classFloat64:
		return value.F64(p.x.Float()), nil
	case classString:
		return e.text(p.x.String())
	case classSymbol:
		return e.symbol(strings.ToLower(p.x.String())), nil
	case classNumber:
		return e.number(p), nil
	case classBytes:
		return e.bytes(p.x.Bytes())
	case classText:
		return e.marshaled(p)
	}
	return e.own(e.session.API.Unwrap(p.x))
}

// number converts a json.Number. One that is too large or too exact for every type of its kind stays whole, as an opaque object.
func (e encoder) number(p place) value.Value {
	digits := cmp.Or(p.x.String(), "0")
	if strings.ContainsAny(digits, ".eE") {
		if f, err := strconv.ParseFloat(digits, 64); err == nil && significantDigits(digits) <= mostDigitsOfFloat {
			return value.F64(f)
		}
	} else if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
		return e.session.Mode.Fit(n)
	} else if n, err := strconv.ParseUint(digits, 10, 64); err == nil {
		return e.unsigned(n)
	}
	return e.opaque(p)
}

// mostDigitsOfFloat is the most that any float64 is written with.
const mostDigitsOfFloat = 17

func significantDigits(number string) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(number), "e")
	return len(strings.Trim(strings.Replace(mantissa, ".", "", 1), "-0"))
}

func (e encoder) marshaled(p place) (value.Value, error) {
	var text []byte
	err := Guarded(e.session.API, func() (err error) {
		text, err = p.x.Interface().(encoding.TextMarshaler).MarshalText()
		return err
	})
	if err != nil {
		return value.Nil, err
	}
	return e.text(string(text))
}

// copy converts p as lisp.Interp.ValueOf says.
func (e encoder) copy(p place) (value.Value, error) {
	if p.t == nil {
		return value.Nil, nil
	}
	switch wide, class := e.session.Mode == value.Wide, p.t.class; {
	case class == classInterface:
		return e.encode(p.x.Interface())
	case class == classNumber && !wide:
		return e.text(p.x.String())
	case class <= classValue && (class != classText || wide):
		return e.scalar(p)
	case class == classPointer && wide && !p.isNil() && p.t.element().class <= classText:
		return e.scalar(p.settled())
	case class == classTime:
		e.Reserve(value.ConsSize)
		return value.NewObject(instant{p.x.Interface().(time.Time)}), nil
	case isByteSlice(p.t.Type):
		return e.bytes(p.x.Bytes())
	case p.t.isRecord || p.x.Kind() == reflect.Map || p.x.Kind() == reflect.Slice || p.x.Kind() == reflect.Array:
		if e.depth++; e.depth > maxConversionDepth {
			return value.Nil, errTooDeep
		}
		return e.collection(p)
	}
	return e.opaque(p), nil
}

func (e encoder) collection(p place) (value.Value, error) {
	var entries []value.Entry
	var err error
	switch kind := p.x.Kind(); {
	case p.isNil():
		return value.Nil, nil
	case kind == reflect.Struct:
		entries, err = e.fields(p)
	case kind == reflect.Map:
		entries, err = e.sortedEntries(p, e.copy)
	default:
		return e.list(p)
	}
	if err != nil {
		return value.Nil, err
	} else if e.session.Mode == value.Wide {
		table := e.table(entries)
		if p.x.Kind() == reflect.Struct {
			table.AsTable().Spellings = p.t.record(jsonNaming).spelled
		}
		return table, nil
	}
	e.Reserve(int64(len(entries)) * 2 * value.ConsSize)
	var list value.Builder
	for _, entry := range entries {
		list.Add(value.NewCons(entry.Key, entry.Value))
	}
	return list.List(), nil
}

func (e encoder) list(p place) (value.Value, error) {
	if p.x.Len() == 0 && e.session.Mode == value.Wide {
		return value.Empty, nil
	}
	e.Reserve(int64(p.x.Len()) * value.ConsSize)
	var list value.Builder
	for i := range p.x.Len() {
		item, err := e.copy(p.item(i))
		if err != nil {
			return value.Nil, err
		}
		list.Add(item)
	}
	if e.session.Mode == value.Wide {
		return list.List().Indexed(), nil
	}
	return list.List(), nil
}

// table returns one of entries, whose keys nothing else holds.
func (e encoder) table(entries []value.Entry) value.Value {
	var budget value.Budget = e
	table := value.NewTable(len(entries), budget)
	for _, entry := range entries {
		if entry.Key.IsBuffer() {
			entry.Key = entry.Key.Const()
		}
		table.Put(entry.Key, entry.Value, budget)
	}
	return table.Value()
}

func (e encoder) fields(p place) ([]value.Entry, error) {
	n := lispNaming
	if e.session.Mode == value.Wide {
		n = jsonNaming
	}
	r := p.t.record(n)
	entries := make([]value.Entry, 0, len(r.fields))
	for _, f := range r.fields {
		if at, ok := f.in(p); ok {
			v, err := e.copy(at)
			if err != nil {
				return nil, err
			}
			entries = append(entries, value.Entry{Key: e.symbol(f.key), Value: v})
		}
	}
	return entries, r.clash
}

// sortedEntries returns those of a map in order of their keys, with each value as convert gives it.
func (e encoder) sortedEntries(p place, convert func(place) (value.Value, error)) ([]value.Entry, error) {
	entries, keyType := make([]value.Entry, 0, p.x.Len()), p.t.keyType()
	for it := p.x.MapRange(); it.Next(); {
		key, err := e.copy(place{it.Key(), keyType})
		if err != nil {
			return nil, err
		}
		v, err := convert(place{it.Value(), p.t.element()})
		if err != nil {
			return nil, err
		}
		entries = append(entries, value.Entry{Key: key, Value: v})
	}
	compared := 0
	slices.SortFunc(entries, func(a, b value.Entry) int {
		if compared++; compared%value.PollInterval == 0 {
			e.Poll()
		}
		return compareKeys(a.Key, b.Key)
	})
	return entries, nil
}

func compareKeys(a, b value.Value) int {
	if a.IsNumber() && b.IsNumber() {
		return cmp.Or(cmp.Compare(a.Float64(), b.Float64()), cmp.Compare(a.Int64(), b.Int64()))
	} else if a.IsBuffer() && b.IsBuffer() {
		return bytes.Compare(a.AsBuffer().Data, b.AsBuffer().Data)
	}
	return cmp.Or(cmp.Compare(a.Kind(), b.Kind()), strings.Compare(value.Narrow.Format(a, MaxPrinted), value.Narrow.Format(b, MaxPrinted)))
}
