package host

import (
	"reflect"
	"sync/atomic"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// views finds the objects that stand for structs inside other data. When a script replaces an item of a slice,
// those that it has read from there move to a copy, and so keep the old value, as the items of a list would.
type views struct {
	// viewer is the first session to look. Others may only read alongside it, and are not tracked.
	viewer  atomic.Int64
	byPlace map[viewKey]*object
}

type viewKey struct {
	address uintptr
	t       *goType
}

func keyOf(p place) viewKey { return viewKey{p.x.UnsafeAddr(), p.t} }

func (t *goType) isHeldByValue() bool { return t.class == classStruct || t.Kind() == reflect.Array }

func (r *root) tracksFor(s *Session) bool {
	return !r.isReadOnly() && (r.viewer.Load() == s.Serial || r.viewer.CompareAndSwap(0, s.Serial))
}

func (v *views) track(o *object) {
	if v.byPlace == nil {
		v.byPlace = make(map[viewKey]*object)
	}
	v.byPlace[keyOf(o.place)], o.isTracked = o, true
}

// stayTracked is called for each object that a census reaches. The others are forgotten.
func (o *object) stayTracked(c *value.Census) {
	if o.root.isReadOnly() || o.root.viewer.Load() != c.Owner {
		return
	}
	if value.FirstVisit(c, &o.root.byPlace) {
		o.root.byPlace = nil
	}
	if o.isTracked {
		o.root.track(o)
	}
}

// detach moves the objects for old, which is about to be overwritten, and for its parts to a copy of it.
func (r *root) detach(s *Session, old place) {
	if old.t.isHeldByValue() && r.tracksFor(s) && len(r.byPlace) > 0 {
		r.move(old, old.copied())
	}
}

func (v *views) move(from, to place) {
	if !from.t.isHeldByValue() {
		return
	} else if o := v.byPlace[keyOf(from)]; o != nil {
		delete(v.byPlace, keyOf(from))
		o.place = to
		v.track(o)
	}
	if from.t.Kind() == reflect.Array {
		for i := range from.x.Len() {
			v.move(from.item(i), to.item(i))
		}
		return
	}
	for i := range from.x.NumField() {
		t := typeOf(from.t.Field(i).Type)
		v.move(place{from.x.Field(i), t}, place{to.x.Field(i), t})
	}
}
