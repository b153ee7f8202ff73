package host

import (
	"reflect"
	"slices"
	"sync"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A method is an exported method of a pointer to some type.
type method struct {
	name string
	// takesValue says that the type itself has it too, so that it may be called on a copy.
	takesValue bool
	// locks says that it is a mutex's, whose misuse would hang or end the whole program.
	locks bool
	// One of these is set.
	signature *signature
	err       error
}

// methodsOf returns the methods of t and of a pointer to it. Only NewObject and Expose may refer to it: see root.
func methodsOf(t *goType) *directory[*method] {
	if known := t.methods.Load(); known != nil {
		return known
	}
	methods, pointer := newDirectory[*method](), reflect.PointerTo(t.Type)
	isLocker := pointer.Implements(reflect.TypeFor[sync.Locker]())
	for i := range pointer.NumMethod() {
		m := pointer.Method(i)
		made := &method{name: hyphenate(m.Name)}
		_, made.takesValue = t.MethodByName(m.Name)
		made.locks = isLocker && slices.Contains([]string{"Lock", "Unlock", "TryLock", "RLock", "RUnlock", "TryRLock", "RLocker"}, m.Name)
		made.signature, made.err = newSignature(m.Func, made.name)
		methods.add(made, made.name)
	}
	t.methods.Store(&methods)
	return &methods
}

// Invoke is part of vm.Receiver.
func (o *object) Invoke(c vm.Call) value.Value {
	methods := o.t.methods.Load()
	if methods == nil {
		methods = o.root.methodsOf(o.t)
	}
	m := methods.find(c.Args[1])
	if m == nil || !o.root.showsMethod(o.t, m) {
		o.lacksMethod(c)
	}
	if m.err != nil {
		c.Fail(value.TypeError, "%s: %w", m.name, m.err)
	}
	call := hostCall{signature: m.signature, session: SessionOf(c.Machine), args: c.Args[2:], receiver: o.x, root: o.root}
	if !o.x.CanAddr() {
		if !m.takesValue {
			c.Fail(value.TypeError, "%s: it needs a pointer, and this %s is a copy", m.name, o.t)
		}
		call.receiver = o.copied().x
	}
	return call.run()
}

func (o *object) lacksMethod(c vm.Call) {
	switch name := c.Args[1]; {
	case !isName(name):
		c.Reject(1, "the name of a method")
	case o.t.class == classPointer:
		c.Fail(value.TypeError, "%s: %w", name.Brief(), o.lacksMembers())
	case o.root.isReadOnly():
		c.Fail(value.TypeError, "the read-only %s has no method %s", o, name.Brief())
	default:
		c.Fail(value.TypeError, "%s has no method %s", o, name.Brief())
	}
}
