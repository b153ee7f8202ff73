package host

import (
	"errors"
	"fmt"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// running returns an encoder for the built-in that m is applying.
func running(m *vm.Machine) encoder { return encoder{session: SessionOf(m), running: true} }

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
		if at.t.class == classMap {
			var ok bool
			if v, i, ok = e.plainEntry(&at, path, i); ok {
				return v, i + 1, true
			}
		}
		var err error
		if at, found, err = e.member(at, path[i], o.root); found {
			if inner := at.settled(); i+1 < len(path) && inner.hasMembers() {
				at, i = inner, i+1
				continue
			}
			v, err = o.shown(e, at)
		}
		if err != nil {
			o.fail(m, path[:i+1], err)
		}
		return v, i + 1, found
	}
}

// hasMembers reports whether a path can go on into the settled p. For a nil pointer that is an error.
func (p place) hasMembers() bool {
	return p.t != nil && (p.t.class == classBytes || (p.t.class >= classStruct && p.t.class <= classPointer))
}

// lacksMembers returns the error for a key in p, which is no struct, sequence or map.
func (p place) lacksMembers() error {
	if p.t.class == classPointer && p.isNil() {
		return fmt.Errorf("the %s is a nil pointer", p.t)
	}
	return fmt.Errorf("a %s has no keys", p.t)
}

// member returns the place that key names in the settled p, and false if there is none.
func (e encoder) member(p place, key value.Value, r *root) (place, bool, error) {
	switch p.t.class {
	case classStruct:
		f, err := r.field(p.t, key)
		if f == nil {
			return place{}, false, err
		} else if at, ok := f.in(p); ok {
			return at, true, nil
		}
		return place{}, false, fmt.Errorf("the embedded struct that has the field %s is a nil pointer", f.name)
	case classSequence, classBytes:
		if i, err := indexOf(key); err != nil || i < 0 || i >= int64(p.x.Len()) {
			return place{}, false, err
		} else {
			return p.item(int(i)), true, nil
		}
	case classMap:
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
	i, ok := ExactInt(key)
	if !ok {
		return 0, fmt.Errorf("expected an index, got %s", key.Brief())
	}
	return i, nil
}
