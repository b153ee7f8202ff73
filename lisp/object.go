package lisp

import (
	"reflect"

	"github.com/lbm-go/lbm/lisp/internal/host"
)

// Object returns x for scripts to use by reference: nothing is copied, and what they change is changed in x.
// It is meant for a map, a slice, or a pointer to a struct. The words get, put and their kin reach
// keys, items and exported fields, and invoke calls methods. docs/go-data.md has the details.
//
// The maps, slices and structs that scripts reach from x, or get from its methods, are objects too, under the same options.
// Numbers, strings and byte slices are copied as they are read, and pointers to them are followed.
//
// Any interpreter may take the result. If scripts can change it, only one may use it at a time.
func Object(x any, options ...ObjectOption) Value {
	var access *host.Access
	for _, option := range options {
		access = access.And(option.access)
	}
	v, isValue := x.(Value)
	if !isValue {
		return Value(host.NewObject(x, access))
	} else if len(options) == 0 {
		return v
	}
	return Value(host.Value(v).Narrowed(access))
}

// An ObjectOption narrows what scripts can do with an [Object], and with all that they reach from it.
// It may be used for any number of objects.
type ObjectOption struct{ access *host.Access }

// ReadOnly makes put and delete fail. Since a method may change anything, it also hides the methods
// that [Expose] does not name. Such an object may be in a [Snapshot], if the host does not change it either.
func ReadOnly() ObjectOption { return ObjectOption{host.ReadOnly} }

// Expose lets scripts use the named fields and methods of the type T, or of what T points to. Once an object has this option,
// all others are hidden, also those of the types that no Expose names. Maps and slices still show their entries, and
// a time.Time its methods. A name that T lacks is an error when the object is given to an interpreter.
func Expose[T any](names ...string) ObjectOption {
	return ObjectOption{host.Expose(reflect.TypeFor[T](), names)}
}
