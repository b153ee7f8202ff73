package host

import (
	"errors"
	"fmt"
	"reflect"
	"sync/atomic"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// NewObject returns x, which is no lisp.Value, for scripts to use by reference.
func NewObject(x any, a *Access) Value {
	r := &root{given: x, Access: a, methodsOf: methodsOf}
	r.place = placeOf(x).settled()
	if r.t == nil {
		return Value{}
	}
	r.self, r.root = &r.object, r
	return Value{v: r.value()}
}

// Narrowed returns the object v with no more than a allows, and any other value as it is.
func (v Value) Narrowed(a *Access) Value {
	if o, ok := v.v.Object().(*object); ok {
		return NewObject(o.itself().Interface(), o.root.Access.And(a))
	}
	return v
}

// An object is a Go value that scripts use by reference. Its place is settled.
type object struct {
	self value.Object
	place
	root      *root
	isTracked bool // see views
}

// A root is the object that the host has made, with what it shares with all that are reached from it.
type root struct {
	object
	given any
	*Access
	// methodsOf is here so that only a program that calls NewObject refers to it. The linker then keeps every exported method.
	methodsOf func(*goType) *directory[*method]
	holdings
	// listed is the result of Values that is kept.
	listed atomic.Pointer[value.Value]
	views
}

// A goObject is an *object, as conversions see it. Since they call it only through this, a program that never calls NewObject
// links none of its code.
type goObject interface {
	admitted(e encoder) (value.Value, error)
	shown(e encoder, p place) (value.Value, error)
	as(t reflect.Type) reflect.Value
	unpacked(e encoder) (value.Value, error)
}

// objectSize is about what an object takes.
const objectSize = 64

func (o *object) value() value.Value { return value.ObjectAt(&o.self) }

func (o *object) isRoot() bool { return o == &o.root.object }

// admitted returns what scripts get for an object that the host hands over. There is no use in a scalar's, unless it has methods.
func (o *object) admitted(e encoder) (value.Value, error) {
	if err := o.root.invalid(); err != nil {
		return value.Nil, err
	} else if o.t.class <= classValue && o.t.class != classBytes && len(o.root.methodsOf(o.t).exact) == 0 {
		return e.scalar(o.place)
	}
	return o.value(), nil
}

// show converts p, which was reached from r. If r is nil, it makes a copy.
func (e encoder) show(p place, r *root) (value.Value, error) {
	if r == nil {
		return e.copy(p)
	}
	return r.self.(goObject).shown(e, p)
}

// shown converts p, which was reached from o.
func (o *object) shown(e encoder, p place) (value.Value, error) {
	isOverwritable := p.t != nil && p.t.isHeldByValue() && p.x.CanAddr()
	switch p = p.settled(); {
	case p.t != nil && p.t.class <= classValue && p.t.class != classBytes:
		return e.scalar(p)
	case p.isNil():
		return value.Nil, nil
	case p.t.class == classBytes:
		return e.scalar(p)
	case p.t.class > classMap:
		return e.opaque(p), nil
	case p.t.class == classTime: // a copy, which no method can change
		p.x = reflect.ValueOf(p.x.Interface())
	}
	isOverwritable = isOverwritable && o.root.tracksFor(e.session)
	if isOverwritable && o.root.byPlace[keyOf(p)] != nil {
		return o.root.byPlace[keyOf(p)].value(), nil
	}
	e.Reserve(objectSize)
	reached := &object{place: p, root: o.root}
	reached.self = reached
	if isOverwritable {
		o.root.track(reached)
	}
	return reached.value(), nil
}

// itself returns the Go value that o stands for: a pointer, if it is a struct or an array that has an address.
func (o *object) itself() reflect.Value {
	if kind := o.x.Kind(); o.isRoot() {
		return reflect.ValueOf(o.root.given)
	} else if o.x.CanAddr() && (kind == reflect.Struct || kind == reflect.Array) {
		return o.x.Addr()
	}
	return o.x
}

// as returns o, or a pointer to it, if a t can hold that, and otherwise the zero Value.
func (o *object) as(t reflect.Type) reflect.Value {
	if x := o.itself(); x.Type().AssignableTo(t) {
		return x
	} else if o.t.AssignableTo(t) {
		return o.x
	} else if o.x.CanAddr() && reflect.PointerTo(o.t.Type).AssignableTo(t) {
		return o.x.Addr()
	}
	return reflect.Value{}
}

func (o *object) String() string {
	if o.t.class == classTime {
		return "<time.Time " + o.x.Interface().(time.Time).Format(time.RFC3339Nano) + ">"
	}
	return "<" + o.itself().Type().String() + ">"
}

// Subject makes two objects eq if they refer to the same data, or are equal copies.
func (o *object) Subject() any {
	type reference struct {
		t       *goType
		address uintptr
		length  int
	}
	switch kind := o.x.Kind(); {
	case o.t.class == classTime:
		return o.x.Interface().(time.Time).Round(0).UTC()
	case kind == reflect.Map:
		return reference{o.t, o.x.Pointer(), 0}
	case o.x.CanAddr():
		return opaque{o.x.Addr().Interface()}
	case kind == reflect.Slice:
		return reference{o.t, o.x.Pointer(), o.x.Len()}
	case o.x.Comparable():
		return opaque{o.x.Interface()}
	}
	return o
}

// IsShareable is part of vm.Shareable.
func (o *object) IsShareable() bool {
	return o.root.isReadOnly() || (o.t.class == classTime && !o.x.CanAddr())
}

// mayKeep refuses to store the object v under r if scripts could then do more with it than they can now.
func (r *root) mayKeep(v value.Value, target place) error {
	if o, ok := v.Object().(*object); ok {
		if o.t.class != classTime && !r.isAsStrictAs(o.root.Access) {
			return fmt.Errorf("%s is read-only or shows only a part, which it would not be here", o)
		}
		r.share(o)
	} else if content, _ := contentOf(v); target.t.class == classInterface {
		if p := placeOf(content).settled(); p.t != nil && p.t.class >= classStruct && p.t.class <= classMap {
			return errors.New("an opaque object cannot be put where scripts could look into it")
		}
	}
	return nil
}
