package host

import (
	"errors"
	"iter"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func (o *object) IsSequence() bool { return o.t.class == classSequence || o.t.class == classBytes }

func (o *object) Len(m *vm.Machine) (n int) {
	if o.IsSequence() || o.t.class == classMap {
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

// Values keeps the last list that has only objects, since scripts go over the same ones many times: in each rule, or each tick.
func (o *object) Values(m *vm.Machine) value.Value {
	if last := o.root.listed.Load(); last != nil && o.hasItems(*last) {
		return *last
	}
	return o.listValues(m)
}

func (o *object) listValues(m *vm.Machine) value.Value {
	var items []value.Value
	e, onlyObjects := running(m), o.IsSequence()
	if onlyObjects {
		e.Reserve(int64(o.x.Len()) * int64(value.Size))
		items = make([]value.Value, 0, o.x.Len())
	}
	err := o.each(e, func(_, v value.Value) bool {
		e.Reserve(value.ConsSize)
		item, isObject := v.Object().(*object)
		items, onlyObjects = append(items, v), onlyObjects && isObject && item.root == o.root
		return true
	})
	if err != nil {
		o.fail(m, nil, err)
	}
	list := value.Nil
	for _, item := range slices.Backward(items) {
		list = value.NewCons(item, list).Const()
	}
	if onlyObjects && len(items) > 0 {
		o.root.listed.Store(&list)
	}
	return list
}

// hasItems reports whether o is a sequence of just what the objects in list stand for.
func (o *object) hasItems(list value.Value) bool {
	if o.t.class != classSequence {
		return false
	}
	for i := range o.x.Len() {
		if item, ok := list.Car().Object().(*object); !ok || item.place != o.item(i).settled() {
			return false
		}
		list = list.Cdr()
	}
	return list.IsNil()
}

// each yields the keys and values of o: those of a map in order of the keys, and those of a struct as they are declared.
func (o *object) each(e encoder, yield func(key, v value.Value) bool) error {
	switch o.t.class {
	case classSequence, classBytes:
		for i := 0; i < o.x.Len(); i++ {
			if item, err := o.shown(e, o.item(i)); err != nil || !yield(e.session.Mode.Fit(int64(i)), item) {
				return err
			}
		}
		return nil
	case classMap:
		e.Reserve(int64(o.x.Len()) * value.EntrySize)
		entries, err := e.sortedEntries(o.place, func(p place) (value.Value, error) { return o.shown(e, p) })
		for i := 0; i < len(entries) && yield(entries[i].Key, entries[i].Value); i++ {
		}
		return err
	case classStruct:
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
		v, err := o.shown(e, at)
		if err = errors.Join(keyErr, err); err != nil || !yield(key, v) {
			return err
		}
	}
	return nil
}

// unpacked returns the members of o as an array or a table, so that they can be decoded into another type than o's.
func (o *object) unpacked(e encoder) (value.Value, error) {
	if !o.hasMembers() || (o.t.class == classStruct && (!o.t.isRecord || o.root.isSelective())) {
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
