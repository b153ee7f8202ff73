// Package host does the work behind package lisp: it keeps an interpreter's [Session], converts Go data
// in both directions, lets scripts use Go objects, and calls Go functions.
//
// lisp.Interp and lisp.Value are defined as [Interp] and [Value], so an internal package reaches the machine by a conversion:
//
//	m := (*host.Interp)(in).Machine()
//	raw := host.Value(v).Raw()
//	v = lisp.Value(host.Wrap(m, raw))
package host

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// An API makes values of the types that package lisp declares, and that this package therefore cannot name.
type API interface {
	// Wrap returns v as a lisp.Value, and Unwrap undoes that.
	Wrap(v Value) reflect.Value
	Unwrap(x reflect.Value) Value
	// Symbol returns a lisp.Symbol, and Caller the lisp.Caller of the host function that s is applying.
	Symbol(name string) reflect.Value
	Caller(s *Session) reflect.Value
	// Error returns e as the host gets it. s may be nil.
	Error(s *Session, e *vm.Error) error
	// Panicked returns the error for a panic that is being recovered.
	Panicked(thrown any) error
	// Raise raises the error of a host function, with prefix before its message.
	Raise(s *Session, prefix string, err error)
}

// apiPath is the import path of package lisp, also in a fork of the module.
var apiPath = strings.TrimSuffix(reflect.TypeFor[Value]().PkgPath(), "/internal/host")

// nameInAPI returns the name of a type that package lisp declares, and "" for any other.
func nameInAPI(t reflect.Type) string {
	if t.PkgPath() != apiPath {
		return ""
	}
	return t.Name()
}

// typeError returns the error for a value, which what names, that could not be converted.
func typeError(api API, what string, cause error) error {
	return api.Error(nil, &vm.Error{Value: value.TypeError, Msg: what + ": " + cause.Error()})
}

// Argument names the argument at index i.
func Argument(i int) string { return "argument " + strconv.Itoa(i+1) }
