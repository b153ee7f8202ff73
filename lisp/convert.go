package lisp

import "github.com/lbm-go/lbm/lisp/internal/host"

// ValueOf converts a Go value to a copy of it, without loss:
//
//	nil, false, true    nil, nil, t
//	an integer          the first of i, i32, i64 and u64 that holds it
//	float32, float64    f32, f64
//	string, []byte      a string, a byte array
//	Symbol, Value       a symbol, itself
//	a slice or array    a list
//	a map               an association list, in order of its keys
//	a struct            an association list of its exported fields
//	anything else       an opaque object: pointers, and structs that export nothing
//
// The key of a field MaxSpeed is the symbol max-speed, unless it has a tag such as
// `lisp:"top"`. The tag `lisp:"-"` leaves it out. The fields of an embedded struct that has
// no tag count as the outer one's, and no two may have the same key. Data may nest 1,000 deep.
//
// With Options.Wide, maps and structs become tables, and fields and scalars convert as those of an [Object] do.
func (in *Interp) ValueOf(x any) (Value, error) {
	s := in.core().Current()
	v, err := s.Encode(x)
	if err != nil {
		return Value{}, s.TypeError("the value", err)
	}
	return wrap(s, v), nil
}

// Decode stores a copy of v in what target points to. It undoes [Interp.ValueOf], and fails with a
// type_error where anything would be lost: a number that the type cannot hold exactly, a dotted
// or cyclic list, a key that the struct lacks. An array decodes as a list does, a table as an association
// list does, and an object to the Go value that it stands for. A field that has no key keeps its value.
//
// A string decodes into an [encoding.TextUnmarshaler], and one such as "5s" into a [time.Duration].
// A function decodes into a Go func, whose last result should be an error: otherwise it panics if the function fails.
//
// An empty interface gets nil, a bool, an int64 or uint64, a float64, a Symbol, a string if the bytes
// print as one, a []byte, a []any, a map[string]any for a table, or the content of an object; and otherwise the Value.
// It gets false, and not nil, only from inside a table or with Options.Wide.
func (v Value) Decode(target any) error { return host.Decode(detached, host.Value(v), target) }

// A Ref is a parameter that takes only a T that the host has given out, as an [Object] or an opaque object.
// A plain *User also takes a table of fields, so a script can make up any user. A Ref[*User] refuses that, and nil.
type Ref[T any] struct{ Value T }
