package lisp

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// An ObjectOption narrows what scripts can do with an [Object], and with all that they reach from it.
// It may be used for any number of objects.
type ObjectOption struct{ access *access }

// An access is what a set of options allows. It never changes, and nil allows everything.
type access struct {
	readOnly bool
	// exposed is empty if all types show all they have.
	exposed []exposure
	err     error
}

// An exposure is the keys of the fields, and the names of the methods, that a type shows.
type exposure struct {
	t               *goType
	fields, methods []string
}

var readOnly = &access{readOnly: true}

// ReadOnly makes put and delete fail. Since a method may change anything, it also hides the methods
// that [Expose] does not name. Such an object may be in a [Snapshot], if the host does not change it either.
func ReadOnly() ObjectOption { return ObjectOption{readOnly} }

// Expose lets scripts use the named fields and methods of the type T, or of what T points to. Once an object has this option,
// all others are hidden, also those of the types that no Expose names. Maps and slices still show their entries, and
// a time.Time its methods. A name that T lacks is an error when the object is given to an interpreter.
func Expose[T any](names ...string) ObjectOption {
	t := typeFor[T]()
	if t.form == formPointer {
		t = t.element()
	}
	shown := exposure{t: t}
	for _, name := range names {
		key, known := value.NewString(name), len(shown.fields)+len(shown.methods)
		if t.Kind() == reflect.Struct {
			if f := t.record(jsonNaming).find(key); f != nil {
				shown.fields = append(shown.fields, f.key)
			}
		}
		if m := methodsOf(t).find(key); m != nil && len(shown.fields)+len(shown.methods) == known {
			shown.methods = append(shown.methods, m.name)
		}
		if len(shown.fields)+len(shown.methods) == known {
			return ObjectOption{&access{err: fmt.Errorf("lisp.Expose: %s has no field or method %q", t, name)}}
		}
	}
	return ObjectOption{&access{exposed: []exposure{shown}}}
}

func accessOf(options []ObjectOption) (all *access) {
	for _, option := range options {
		if a := option.access; all == nil || a.invalid() != nil {
			all = a
		} else if a != nil && all.err == nil {
			all = &access{readOnly: all.readOnly || a.readOnly, exposed: slices.Concat(all.exposed, a.exposed)}
		}
	}
	return all
}

func (a *access) options() []ObjectOption { return []ObjectOption{{a}} }

func (a *access) invalid() error {
	if a == nil {
		return nil
	}
	return a.err
}

func (a *access) isReadOnly() bool { return a != nil && a.readOnly }

// isSelective reports whether r shows only what is exposed. A nil root, as that of a decoder may be, shows all.
func (r *root) isSelective() bool { return r != nil && r.access != nil && len(r.exposed) > 0 }

func (r *root) showsField(t *goType, f *field) bool {
	return !r.isSelective() || slices.ContainsFunc(r.exposed, func(e exposure) bool { return e.t == t && slices.Contains(e.fields, f.key) })
}

func (r *root) showsMethod(t *goType, m *method) bool {
	if (r.access == nil && !m.locks) || (t.form == formTime && m.takesValue) {
		return true
	}
	return r.isSelective() && slices.ContainsFunc(r.exposed, func(e exposure) bool { return e.t == t && slices.Contains(e.methods, m.name) })
}

// isAsStrictAs reports whether all that r allows, other allows too.
func (r *root) isAsStrictAs(other *access) bool {
	if other == nil || other == r.access {
		return true
	}
	return !other.readOnly && r.isSelective() && slices.EqualFunc(r.exposed, other.exposed, func(a, b exposure) bool {
		return a.t == b.t && slices.Equal(a.fields, b.fields) && slices.Equal(a.methods, b.methods)
	})
}
