package host

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// An Access is what a set of options allows. It never changes, and nil allows everything.
type Access struct {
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

// ReadOnly is the Access of lisp.ReadOnly.
var ReadOnly = &Access{readOnly: true}

// Expose returns the Access of lisp.Expose.
func Expose(of reflect.Type, names []string) *Access {
	t := typeOf(of)
	if t.class == classPointer {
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
			return &Access{err: fmt.Errorf("lisp.Expose: %s has no field or method %q", t, name)}
		}
	}
	return &Access{exposed: []exposure{shown}}
}

// And returns what is left of a and b together.
func (a *Access) And(b *Access) *Access {
	if a == nil || b.invalid() != nil {
		return b
	} else if b == nil || a.err != nil {
		return a
	}
	return &Access{readOnly: a.readOnly || b.readOnly, exposed: slices.Concat(a.exposed, b.exposed)}
}

func (a *Access) invalid() error {
	if a == nil {
		return nil
	}
	return a.err
}

func (a *Access) isReadOnly() bool { return a != nil && a.readOnly }

// isSelective reports whether r shows only what is exposed. A nil root, as that of a decoder may be, shows all.
func (r *root) isSelective() bool { return r != nil && r.Access != nil && len(r.exposed) > 0 }

func (r *root) showsField(t *goType, f *field) bool {
	return !r.isSelective() || slices.ContainsFunc(r.exposed, func(e exposure) bool { return e.t == t && slices.Contains(e.fields, f.key) })
}

// hidesPartOf reports whether a copy of a t would carry along a field that r does not show.
func (r *root) hidesPartOf(t *goType) bool {
	if !r.isSelective() {
		return false
	} else if t.Kind() == reflect.Array {
		return r.hidesPartOf(t.element())
	} else if t.class != classStruct {
		return false
	}
	shown := 0
	for _, f := range t.record(jsonNaming).fields {
		if !r.showsField(t, f) || r.hidesPartOf(f.t) {
			return true
		}
		shown++
	}
	for _, f := range reflect.VisibleFields(t.Type) {
		if !f.Anonymous {
			shown--
		}
	}
	return shown < 0
}

func (r *root) showsMethod(t *goType, m *method) bool {
	if (r.Access == nil && !m.locks) || (t.class == classTime && m.takesValue) {
		return true
	}
	return r.isSelective() && slices.ContainsFunc(r.exposed, func(e exposure) bool { return e.t == t && slices.Contains(e.methods, m.name) })
}

// isAsStrictAs reports whether all that r allows, other allows too.
func (r *root) isAsStrictAs(other *Access) bool {
	if other == nil || other == r.Access {
		return true
	}
	return !other.readOnly && r.isSelective() && slices.EqualFunc(r.exposed, other.exposed, func(a, b exposure) bool {
		return a.t == b.t && slices.Equal(a.fields, b.fields) && slices.Equal(a.methods, b.methods)
	})
}
