package host

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

var errNothingThere = errors.New("there is nothing there")

// An edit is a put or a delete on its way along a path. One that fails changes nothing.
type edit struct {
	encoder
	root *root
	path []value.Value
	i    int // the key that it is at
	// v is the value to put, unless deletes is set.
	v       value.Value
	deletes bool
	// replaces says that v takes the place of something that is there.
	replaces bool
}

func (o *object) Put(m *vm.Machine, path []value.Value, i int, v value.Value) {
	o.apply(m, &edit{encoder: running(m), root: o.root, path: path, i: i, v: v})
}

func (o *object) Delete(m *vm.Machine, path []value.Value, i int) {
	o.apply(m, &edit{encoder: running(m), root: o.root, path: path, i: i, deletes: true})
}

func (o *object) apply(m *vm.Machine, e *edit) {
	if o.root.isReadOnly() {
		o.fail(m, e.path, fmt.Errorf("%s is read-only", o))
	} else if len(e.path) > maxConversionDepth {
		o.fail(m, e.path, errTooDeep)
	} else if err := e.within(o.place); err != nil {
		o.fail(m, e.path[:e.i+1], err)
	}
}

// within does the edit in the settled p, from the current key on.
func (e *edit) within(p place) error {
	key := e.path[e.i]
	if e.i == len(e.path)-1 {
		return e.change(p, key)
	}
	member, found, err := e.member(p, key, e.root)
	if err != nil {
		return err
	}
	inner := member.settled()
	if !found || inner.t == nil {
		return errNothingThere
	}
	e.i++
	isStored := p.t.class == classMap || member.x.CanSet()
	if !isStored || inner.x.CanAddr() || inner.t.class == classPointer || (inner.t.class == classMap && !inner.isNil()) {
		return e.within(inner)
	}
	// What is in a map or an interface cannot be changed there. It is taken out, and put back.
	inner = inner.copied()
	if err := e.within(inner); err != nil {
		return err
	} else if p.t.class != classMap {
		member.x.Set(inner.x)
		return nil
	}
	k, _, err := e.mapKey(p, key)
	p.x.SetMapIndex(k.x, inner.x)
	return err
}

func (e *edit) change(p place, key value.Value) error {
	switch class := p.t.class; {
	case class == classMap && !e.deletes && e.replacePlainly(p, key):
		return nil
	case class == classMap:
		return e.changeMap(p, key)
	case !p.hasMembers() || class == classPointer:
		return p.lacksMembers()
	case e.deletes:
		return fmt.Errorf("only a map can lose a key, and this is a %s", p.t)
	case class == classStruct:
		return e.changeField(p, key)
	}
	i, err := indexOf(key)
	switch n := int64(p.x.Len()); {
	case err != nil:
		return err
	case i >= 0 && i < n:
		return e.assign(p.item(int(i)), p)
	case i != n || p.x.Kind() != reflect.Slice:
		return fmt.Errorf("expected an index below the length %d, got %d", n, i)
	case !p.x.CanSet():
		return errCopy(p)
	}
	item := newVariable(p.t.element())
	if err = e.decode(item, 2*int64(item.t.Size())); err == nil { // a slice may have twice the room that it needs
		p.x.Set(reflect.Append(p.x, item.x))
	}
	return err
}

func errCopy(p place) error {
	return fmt.Errorf("this %s is a copy: put needs a pointer to it, or the path from the object that holds it", p.t)
}

func (e *edit) changeField(p place, key value.Value) error {
	at, found, err := e.member(p, key, e.root)
	if err != nil {
		return err
	} else if !found {
		return noSuchField(p.t)
	}
	return e.assign(at, p)
}

// assign stores the value in a field or an item of holder.
func (e *edit) assign(at, holder place) error {
	if !at.x.CanSet() {
		return errCopy(holder)
	}
	isNull := e.v.IsNil() && e.v != value.False
	if at.t.class == classPointer && at.t.element().class <= classText && !at.isNil() && !isNull {
		at = at.settled()
	}
	if storeNumberOrBool(e.v, at, e.session.isWide()) {
		return nil
	}
	made := newVariable(at.t)
	if at.t.isRecord || e.root.hidesPartOf(at.t) { // the fields that get no value keep theirs
		made.x.Set(at.x)
	}
	e.replaces = true
	err := e.decode(made, 0)
	if err == nil {
		if holder.t.class == classSequence {
			e.root.detach(e.session, at)
		}
		at.x.Set(made.x)
	}
	return err
}

// replacePlainly gives a key of one of the usual maps another number or bool, which takes no memory. It reports false for all else.
func (e *edit) replacePlainly(p place, key value.Value) bool {
	switch entries := p.x.Interface().(type) {
	case map[string]any:
		x := numberOrBool(e.v)
		return x != nil && replace(e, entries, key, x)
	case map[string]int:
		return e.v.IsInt() && int64(e.v.AsInt()) == e.v.AsInt64() && replace(e, entries, key, e.v.AsInt())
	case map[string]int64:
		return e.v.IsInt() && replace(e, entries, key, e.v.AsInt64())
	case map[string]float64:
		x, ok := floatOf(e.v, classFloat64, false)
		return ok && replace(e, entries, key, x)
	}
	return false
}

func replace[T any](e *edit, entries map[string]T, key value.Value, x T) bool {
	_, found := lookUp(entries, key)
	if found && key.IsSymbol() {
		entries[key.Symbol().Name] = x
	} else if found {
		entries[e.session.stringOf(textOf(key))] = x
	}
	return found
}

func (e *edit) changeMap(p place, key value.Value) error {
	k, old, err := e.mapKey(p, key)
	if err != nil {
		return err
	}
	var made place // the zero one deletes
	size := textSize(k)
	if !e.deletes {
		if p.isNil() && !p.x.CanSet() {
			return fmt.Errorf("the %s is nil", p.t)
		} else if key.Kind() >= value.KindCons && k.t.class > classText {
			if err := e.decoder().decodeKey(key, k); err != nil { // again, now that it is to be kept
				return err
			}
		}
		more := size
		if made = newVariable(p.t.element()); old.IsValid() && e.root.hidesPartOf(made.t) {
			made.x.Set(old)
		} else if !old.IsValid() && e.root.roomIn(p.x) == p.x.Len() {
			more += entrySize(p.t)
		}
		e.replaces = old.IsValid()
		if err := e.decode(made, more); err != nil {
			return err
		} else if p.isNil() {
			p.x.Set(reflect.MakeMap(p.t.Type))
		}
	} else if old.IsValid() {
		e.root.noteRoom(idOf(p.x), p.x.Len())
	}
	if old.IsValid() {
		e.root.credit(size + textSize(place{old, p.t.element()}))
	}
	p.x.SetMapIndex(k.x, made.x)
	return nil
}

func (e *edit) decoder() *decoder {
	return &decoder{api: e.session.API, owner: e.session, poll: e.session.Poll, likeJSON: true, root: e.root, keeper: e.root, replaces: e.replaces}
}

// decode converts the value to put, and counts its memory and so much more as the object's.
func (e *edit) decode(target place, more int64) error {
	d := e.decoder()
	if err := d.decode(e.v, target); err != nil {
		return err
	}
	e.Reserve(d.spent + more)
	e.root.put += d.spent + more
	return nil
}
