package lisp

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"reflect"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// running returns an encoder for the built-in that m is applying.
func running(m *vm.Machine) encoder { return encoder{session: sessionOf(m), running: true} }

// fail raises err, which has come up at the last key of path.
func (o *object) fail(m *vm.Machine, path []value.Value, err error) {
	const longest = 200
	symbol := value.TypeError
	if errors.As(err, new(copyTooLarge)) {
		symbol = value.OutOfMemory
	} else if err == errNothingThere {
		symbol = value.EvalError
	}
	if len(path) == 0 {
		m.Fail(symbol, "%s: %w", o, err)
	}
	m.Fail(symbol, "at the path %s: %w", m.Mode.Format(value.List(path...), longest), err)
}

// Get is part of vm.Collection, as are the other methods that take a machine.
func (o *object) Get(m *vm.Machine, path []value.Value, i int) (v value.Value, next int, found bool) {
	e, at := running(m), o.place
	for {
		var err error
		if at, found, err = e.member(at, path[i], o.root); found {
			if at = at.settled(); i+1 < len(path) && at.hasMembers() {
				i++
				continue
			}
			v, err = e.show(at, o.root)
		}
		if err != nil {
			o.fail(m, path[:i+1], err)
		}
		return v, i + 1, found
	}
}

// hasMembers reports whether a path can go on into the settled p. For a nil pointer that is an error.
func (p place) hasMembers() bool {
	return p.t != nil && (p.t.form == formBytes || (p.t.form >= formStruct && p.t.form <= formPointer))
}

// lacksMembers returns the error for a key in p, which is no struct, sequence or map.
func (p place) lacksMembers() error {
	if p.t.form == formPointer && p.isNil() {
		return fmt.Errorf("the %s is a nil pointer", p.t)
	}
	return fmt.Errorf("a %s has no keys", p.t)
}

// member returns the place that key names in the settled p, and false if there is none.
func (e encoder) member(p place, key value.Value, r *root) (place, bool, error) {
	switch p.t.form {
	case formStruct:
		f, err := r.field(p.t, key)
		if f == nil {
			return place{}, false, err
		} else if at, ok := f.in(p); ok {
			return at, true, nil
		}
		return place{}, false, fmt.Errorf("the embedded struct that has the field %s is a nil pointer", f.name)
	case formSequence, formBytes:
		if i, err := indexOf(key); err != nil || i < 0 || i >= int64(p.x.Len()) {
			return place{}, false, err
		} else {
			return p.item(int(i)), true, nil
		}
	case formMap:
		return e.entry(p, key)
	}
	return place{}, false, p.lacksMembers()
}

// field returns the field of t that key names, or nil if r shows none.
func (r *root) field(t *goType, key value.Value) (*field, error) {
	fields := t.record(jsonNaming)
	if f := fields.find(key); f != nil && fields.clash == nil && r.showsField(t, f) {
		return f, nil
	} else if !isName(key) {
		return nil, fmt.Errorf("expected the name of a field of %s, got %s", t, key.Brief())
	}
	return nil, fields.clash
}

func indexOf(key value.Value) (int64, error) {
	i, ok := Value{v: key}.Int()
	if !ok {
		return 0, fmt.Errorf("expected an index, got %s", key.Brief())
	}
	return i, nil
}

// entry returns the value of key in a map.
func (e encoder) entry(p place, key value.Value) (place, bool, error) {
	if p.t == anyMapType && isName(key) {
		entries := p.x.Interface().(map[string]any)
		x, found := lookUp(entries, key)
		if !found && key.IsSymbol() {
			search := newKeySearch(key.Symbol())
			for name := range entries {
				search.consider(e, name)
			}
			x, found = entries[search.best], search.rank > 0
		}
		return placeOf(x), found, nil
	}
	_, x, err := e.mapKey(p, key)
	return place{x, p.t.element()}, x.IsValid(), err
}

func lookUp(entries map[string]any, name value.Value) (x any, found bool) {
	if name.IsSymbol() {
		x, found = entries[name.Symbol().Name]
	} else {
		x, found = entries[string(textOf(name))]
	}
	return x, found
}

// mapKey returns the Go key that key stands for in a map, with its value if it has one.
func (e encoder) mapKey(p place, key value.Value) (k place, x reflect.Value, err error) {
	k = newVariable(p.t.keyType())
	n, isWhole := Value{v: key}.Int()
	switch isAny := k.t.form == formInterface && k.t.NumMethod() == 0; {
	case isName(key) && k.t == stringType:
		k.x.SetString(nameOf(key))
	case isAny && key.IsVariable():
		k.x.Set(reflect.ValueOf(nameOf(key)))
	case isAny && isWhole && n <= math.MaxInt && n >= math.MinInt && p.x.MapIndex(reflect.ValueOf(int(n))).IsValid():
		k.x.Set(reflect.ValueOf(int(n)))
	case !storeNumberOrBool(key, k, e.session.isWide()):
		if err := newDecoder(e.session, e.session.Poll).decodeKey(key, k); err != nil {
			return k, x, fmt.Errorf("the key of a %s: %w", p.t, err)
		}
	}
	if x = p.x.MapIndex(k.x); x.IsValid() || !key.IsSymbol() || k.x.Kind() != reflect.String {
		return k, x, nil
	}
	search, other := newKeySearch(key.Symbol()), newVariable(k.t)
	for it := p.x.MapRange(); it.Next(); {
		other.x.SetIterKey(it)
		search.consider(e, other.x.String())
	}
	if search.rank > 0 {
		k.x.SetString(search.best)
		x = p.x.MapIndex(k.x)
	}
	return k, x, nil
}

// A keySearch finds the key of a map that a symbol stands for, when none is spelled just as it is.
// One that differs only in case comes before one that differs in hyphens, and then the least.
type keySearch struct {
	symbol      *value.Symbol
	loose, best string
	rank, seen  int
}

func newKeySearch(symbol *value.Symbol) keySearch {
	return keySearch{symbol: symbol, loose: looseName(symbol.Name)}
}

func (s *keySearch) consider(e encoder, name string) {
	if s.seen++; s.seen%value.PollInterval == 0 {
		e.Poll()
	}
	rank := 1
	if isAlias := s.symbol.Reserved && symbolFor(name) == s.symbol.Name; !isAlias && !hasLooseName(name, s.loose) {
		return
	} else if isAlias || strings.EqualFold(name, s.symbol.Name) {
		rank = 2
	}
	if rank > s.rank || (rank == s.rank && name < s.best) {
		s.rank, s.best = rank, name
	}
}

func (o *object) IsSequence() bool { return o.t.form == formSequence || o.t.form == formBytes }

func (o *object) Len(m *vm.Machine) (n int) {
	if o.IsSequence() || o.t.form == formMap {
		return o.x.Len()
	}
	for range o.All(m) {
		n++
	}
	return n
}

func (o *object) All(m *vm.Machine) iter.Seq2[value.Value, value.Value] {
	return func(yield func(key, v value.Value) bool) {
		if err := o.each(running(m), yield); err != nil {
			o.fail(m, nil, err)
		}
	}
}

// each yields the keys and values of o: those of a map in order of the keys, and those of a struct as they are declared.
func (o *object) each(e encoder, yield func(key, v value.Value) bool) error {
	switch o.t.form {
	case formSequence, formBytes:
		for i := 0; i < o.x.Len(); i++ {
			if item, err := e.show(o.item(i), o.root); err != nil || !yield(e.session.Mode.Fit(int64(i)), item) {
				return err
			}
		}
		return nil
	case formMap:
		e.Reserve(int64(o.x.Len()) * value.EntrySize)
		entries, err := e.sortedEntries(o.place, func(p place) (value.Value, error) { return e.show(p, o.root) })
		for i := 0; i < len(entries) && yield(entries[i].Key, entries[i].Value); i++ {
		}
		return err
	case formStruct:
		return o.eachField(e, yield)
	}
	return o.lacksMembers()
}

func (o *object) eachField(e encoder, yield func(key, v value.Value) bool) error {
	fields := o.t.record(jsonNaming)
	if fields.clash != nil {
		return fields.clash
	}
	for _, f := range fields.fields {
		at, ok := f.in(o.place)
		if !ok || !o.root.showsField(o.t, f) {
			continue
		}
		key, keyErr := e.fieldKey(f)
		v, err := e.show(at, o.root)
		if err = errors.Join(keyErr, err); err != nil || !yield(key, v) {
			return err
		}
	}
	return nil
}

// unpacked returns the members of o as an array or a table, so that they can be decoded into another type than o's.
func (o *object) unpacked(e encoder) (value.Value, error) {
	if !o.hasMembers() || (o.t.form == formStruct && (!o.t.isRecord || o.root.isSelective())) {
		return value.Nil, errMismatch
	}
	var entries []value.Entry
	var items []value.Value
	err := o.each(e, func(key, v value.Value) bool {
		entries, items = append(entries, value.Entry{Key: key, Value: v}), append(items, v)
		return true
	})
	if o.IsSequence() {
		return value.NewArray(items), err
	}
	return e.table(entries), err
}
