package host

import (
	"fmt"
	"math"
	"reflect"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// plainEntry is a way without reflection through the usual maps with string keys, to a scalar under a key that is spelled
// as it is there. If it reports false, it returns the key at which to go on, and leaves the map for that one in at.
func (e encoder) plainEntry(at *place, path []value.Value, i int) (v value.Value, reached int, ok bool) {
	switch entries := at.x.Interface().(type) {
	case map[string]any:
		x, _ := lookUp(entries, path[i])
		for inner, isMap := x.(map[string]any); isMap && i+1 < len(path); inner, isMap = x.(map[string]any) {
			at.x, i = reflect.ValueOf(inner), i+1
			x, _ = lookUp(inner, path[i])
		}
		v, ok = e.plain(x)
	case map[string]string:
		v, ok = plainIn(e, entries, path[i])
	case map[string]int:
		v, ok = plainIn(e, entries, path[i])
	case map[string]int64:
		v, ok = plainIn(e, entries, path[i])
	case map[string]float64:
		v, ok = plainIn(e, entries, path[i])
	case map[string]bool:
		v, ok = plainIn(e, entries, path[i])
	}
	return v, i, ok
}

func plainIn[T any](e encoder, entries map[string]T, key value.Value) (value.Value, bool) {
	if x, found := lookUp(entries, key); found {
		return e.plain(x)
	}
	return value.Nil, false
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

func lookUp[T any](entries map[string]T, name value.Value) (x T, found bool) {
	if name.IsSymbol() {
		x, found = entries[name.Symbol().Name]
	} else if name.Buffer() != nil {
		x, found = entries[string(textOf(name))]
	}
	return x, found
}

// mapKey returns the Go key that key stands for in a map, with its value if it has one.
func (e encoder) mapKey(p place, key value.Value) (k place, x reflect.Value, err error) {
	k = newVariable(p.t.keyType())
	n, isWhole := ExactInt(key)
	switch isAny := k.t.class == classInterface && k.t.NumMethod() == 0; {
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
