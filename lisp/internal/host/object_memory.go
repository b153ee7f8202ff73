package host

import (
	"maps"
	"math"
	"reflect"
	"weak"

	"github.com/lbm-go/lbm/lisp/internal/regcall"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// holdings is the account of what scripts have made an object hold, which counts toward their memory limit.
//
// The host's own data should not count, but once they are mixed, the two cannot be told apart. So a census takes the lesser
// of two bounds: the bytes that scripts have put in, and the bytes that are there now.
type holdings struct {
	put int64
	// unseen is the part of put that the current census has yet to find.
	unseen int64
	// holdsValues says that a Lisp value is stored somewhere, as it is or as a func, so that a census must go through everything.
	holdsValues bool
	// callbacks finds what is behind each func that scripts have put in. liveCallbacks is its length when it was last swept.
	callbacks     map[uintptr]weak.Pointer[callback]
	liveCallbacks int
	// rooms has the greatest length of each map that scripts have deleted from, since a Go map never shrinks.
	rooms     map[mapID]int
	liveRooms int
}

type mapID = weak.Pointer[byte]

func idOf(m reflect.Value) mapID { return weak.Make((*byte)(m.UnsafePointer())) }

// roomIn returns how many entries the map m is known to have room for.
func (h *holdings) roomIn(m reflect.Value) int {
	if len(h.rooms) == 0 || m.IsNil() {
		return m.Len()
	}
	return max(m.Len(), h.rooms[idOf(m)])
}

func (h *holdings) noteRoom(id mapID, entries int) {
	if h.rooms == nil {
		h.rooms = make(map[mapID]int)
	}
	if h.rooms[id] = max(h.rooms[id], entries); len(h.rooms) > 2*h.liveRooms {
		maps.DeleteFunc(h.rooms, func(id mapID, _ int) bool { return id.Value() == nil })
		h.liveRooms = len(h.rooms)
	}
}

// mapSlack is about what an entry of a map takes beside its key and its value.
const mapSlack = 32

func entrySize(t *goType) int64 { return int64(t.Key().Size()+t.Elem().Size()) + mapSlack }

// textSize returns the bytes that p refers to if it is a string, a byte slice, or a scalar in an interface.
func textSize(p place) (size int64) {
	if p.t.class == classInterface {
		if p = placeOf(p.x.Interface()); p.t == nil || p.t.class > classBytes {
			return 0
		}
		size = int64(value.Size)
	}
	if p.t.class == classBytes || p.x.Kind() == reflect.String {
		size += int64(p.x.Len())
	}
	return size
}

// credit takes the text of a map's entry off the account. That is sound, since of text scripts get only copies.
// They may still hold anything else that they overwrite, such as a string in a struct that was copied as a whole.
func (h *holdings) credit(bytes int64) { h.put = max(h.put-bytes, 0) }

// share takes on the account of o, which is about to be put in from another root.
func (r *root) share(o *object) {
	if from := o.root; from != r && !from.isReadOnly() {
		r.put = min(r.put+from.put, math.MaxInt64/4)
		r.holdsValues = r.holdsValues || from.holdsValues
		for id, entries := range from.rooms {
			r.noteRoom(id, entries)
		}
		for id, c := range from.callbacks {
			if c.Value() != nil {
				r.remember(id, c)
			}
		}
	}
}

func (h *holdings) keepValue() { h.holdsValues = true }

func (h *holdings) keepFunc(fn reflect.Value, c *callback) {
	h.remember(regcall.Identity(fn), weak.Make(c))
}

func (h *holdings) remember(id uintptr, c weak.Pointer[callback]) {
	if h.holdsValues = true; h.callbacks == nil {
		h.callbacks = make(map[uintptr]weak.Pointer[callback])
	}
	if h.callbacks[id] = c; len(h.callbacks) > 2*h.liveCallbacks {
		maps.DeleteFunc(h.callbacks, func(_ uintptr, c weak.Pointer[callback]) bool { return c.Value() == nil })
		h.liveCallbacks = len(h.callbacks)
	}
}

// Measure is part of value.View.
func (o *object) Measure(c *value.Census, visit func(value.Value)) {
	r := o.root
	r.listed.Store(nil) // a census lets go of what scripts cannot reach
	o.stayTracked(c)
	if c.Bytes += objectSize; r.put == 0 && !r.holdsValues {
		return
	}
	s := survey{c, visit, r, nil}
	if value.FirstVisit(c, &r.holdings) {
		r.unseen = r.put
		s.add(placeOf(r.given))
	}
	if !o.isRoot() { // it may since have been taken out of the root
		s.add(o.place)
	}
	s.run()
}

// A survey goes through the Go data that scripts can reach, until it has found as much as they have put in.
type survey struct {
	census  *value.Census
	visit   func(value.Value)
	root    *root
	pending []place
}

func (s *survey) isDone() bool { return s.root.unseen == 0 && !s.root.holdsValues }

func (s *survey) found(bytes int64) {
	bytes = min(bytes, s.root.unseen)
	s.root.unseen -= bytes
	s.census.Bytes += bytes
}

func (s *survey) add(p place) {
	if p.t != nil && p.t.class >= classString {
		s.pending = append(s.pending, p)
	}
}

func (s *survey) run() {
	for steps := 1; len(s.pending) > 0 && !s.isDone(); steps++ {
		if steps%value.PollInterval == 0 {
			s.census.Poll()
		}
		p := s.pending[len(s.pending)-1]
		if s.pending = s.pending[:len(s.pending)-1]; !p.isNil() {
			s.look(p)
		}
	}
}

func (s *survey) look(p place) {
	switch kind := p.x.Kind(); {
	case p.t.class == classValue:
		s.visit(p.x.Convert(reflect.TypeFor[Value]()).Interface().(Value).v)
	case kind == reflect.Func:
		if c := s.root.callbacks[regcall.Identity(p.x)].Value(); c != nil {
			s.found(callbackSize)
			s.visit(c.fn)
		}
	case kind == reflect.String:
		s.found(int64(p.x.Len()))
	case kind == reflect.Interface:
		inner := placeOf(p.x.Interface())
		s.found(int64(inner.t.Size()))
		s.add(inner)
	case kind == reflect.Struct:
		for _, f := range p.t.record(jsonNaming).fields {
			if at, ok := f.in(p); ok && s.root.showsField(p.t, f) {
				s.add(at)
			}
		}
	case kind == reflect.Array:
		s.addItems(p)
	case kind == reflect.Pointer && s.isNew(p):
		s.found(int64(p.t.Elem().Size()))
		s.add(place{p.x.Elem(), p.t.element()})
	case kind == reflect.Slice && s.isNew(p):
		s.found(int64(p.x.Cap()) * int64(p.t.Elem().Size()))
		s.addItems(p)
	case kind == reflect.Map && s.isNew(p):
		s.found(int64(s.root.roomIn(p.x)+1) * entrySize(p.t))
		for it := p.x.MapRange(); !s.isDone() && it.Next(); {
			s.add(place{it.Key(), p.t.keyType()})
			s.add(place{it.Value(), p.t.element()})
		}
	}
}

func (s *survey) addItems(p place) {
	for i := 0; i < p.x.Len() && p.t.element().class >= classString && !s.isDone(); i++ {
		s.add(p.item(i))
	}
}

// isNew reports whether the census meets what p refers to for the first time.
// A slice is known by its last byte, since a pointer to its first item has the same address as it has.
func (s *survey) isNew(p place) bool {
	address := p.x.Pointer()
	if p.x.Kind() == reflect.Slice && p.x.Len() > 0 {
		address += max(uintptr(p.x.Len())*p.t.Elem().Size(), 1) - 1
	}
	return s.census.Mark(address)
}
