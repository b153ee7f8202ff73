package host

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A naming says which fields of a struct scripts see, and under which keys.
type naming uint8

const (
	// lispNaming is that of association lists, without Options.Wide. A json tag only gives another spelling.
	lispNaming naming = iota
	// jsonNaming takes a json tag where there is no lisp tag, and promotes and hides fields as encoding/json does.
	jsonNaming
)

// A record is the fields of a struct.
type record struct {
	fields []*field
	directory[*field]
	// spelled has the name of each field whose key is spelled otherwise.
	spelled map[string]string
	// clash is the error of every use, if two fields have the same key.
	clash error
}

// A field is one entry of a record.
type field struct {
	name   string // as its tag spells it, or hyphenated
	key    string // the name of its symbol, which is not an alias
	number int    // in the record
	index  []int
	t      *goType
	// spellings are other names that find it.
	spellings []string
}

// isRecord reports whether t is a struct that converts field by field.
func isRecord(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	for i := range t.NumField() {
		if f := t.Field(i); f.IsExported() || lispNaming.promoted(f) != nil {
			return true
		}
	}
	return t.NumField() == 0
}

// tag returns the name that a tag gives f, which is "-" if it hides it.
func (n naming) tag(f reflect.StructField) string {
	if tag := f.Tag.Get("lisp"); tag != "" || n == lispNaming {
		return tag
	}
	name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
	return name
}

// promoted returns the struct that f embeds if its fields count as those of the outer one, and otherwise nil.
func (n naming) promoted(f reflect.StructField) reflect.Type {
	t, tag := f.Type, n.tag(f)
	if n == jsonNaming && t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if f.Anonymous && tag != "-" && (tag == "" || !f.IsExported()) && isRecord(t) && t.NumField() > 0 {
		return t
	}
	return nil
}

// record returns the fields of the struct t.
func (t *goType) record(n naming) *record {
	r := t.records[n].Load()
	if r == nil {
		r = newRecord(t.Type, n)
		t.records[n].Store(r)
	}
	return r
}

func newRecord(t reflect.Type, n naming) *record {
	r := &record{directory: newDirectory[*field]()}
	all := n.appendFields(nil, []reflect.Type{t}, nil)
	for _, f := range all {
		hides := func(outer *field) bool { return outer.key == f.key && len(outer.index) < len(f.index) }
		if n == jsonNaming && slices.ContainsFunc(all, hides) {
			continue
		} else if r.exact[f.key] != nil {
			r.clash = fmt.Errorf("two fields of %s have the key %s", t, f.key)
		}
		f.number, r.fields = len(r.fields), append(r.fields, f)
		if f.key != f.name {
			if r.spelled == nil {
				r.spelled = map[string]string{}
			}
			r.spelled[f.key] = f.name
		}
		r.add(f, f.name, f.spellings...)
	}
	return r
}

// appendFields appends those of the last of within, each of which embeds the next.
func (n naming) appendFields(fields []*field, within []reflect.Type, outer []int) []*field {
	t := within[len(within)-1]
	for i := range t.NumField() {
		f, index := t.Field(i), append(slices.Clip(outer), i)
		if inner := n.promoted(f); inner != nil {
			if !slices.Contains(within, inner) {
				fields = n.appendFields(fields, append(within, inner), index)
			}
		} else if n.tag(f) != "-" && f.IsExported() {
			name := cmp.Or(n.tag(f), hyphenate(f.Name))
			spellings := []string{cmp.Or(lispNaming.tag(f), f.Name), cmp.Or(jsonNaming.tag(f), f.Name)}
			fields = append(fields, &field{name: name, key: symbolFor(name), index: index, t: typeOf(f.Type), spellings: spellings})
		}
	}
	return fields
}

// in returns the place of f in a struct, and false if a pointer that it is promoted through is nil.
func (f *field) in(holder place) (place, bool) {
	if len(f.index) == 1 {
		return place{holder.x.Field(f.index[0]), f.t}, true
	}
	x, err := holder.x.FieldByIndexErr(f.index)
	return place{x, f.t}, err == nil
}

// madeIn is in, but gives such a pointer a new struct.
func (f *field) madeIn(holder place) (place, error) {
	x := holder.x
	for _, i := range f.index {
		if x.Kind() == reflect.Pointer && x.IsNil() {
			if !x.CanSet() {
				return place{}, fmt.Errorf("the embedded %s is nil", x.Type())
			}
			x.Set(reflect.New(x.Type().Elem()))
		}
		x = reflect.Indirect(x).Field(i)
	}
	return place{x, f.t}, nil
}

// fieldKey returns the key that f is listed under: a symbol, or a string if no symbol is spelled as its name is.
func (e encoder) fieldKey(f *field) (value.Value, error) {
	if f.key == f.name {
		return e.symbol(f.key), nil
	}
	return e.text(f.name)
}
