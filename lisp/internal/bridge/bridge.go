// Package bridge lets package sim reach the machine and the values behind the types of package lisp,
// so that lisp need not export them. Package lisp sets its variables. They take and return
// any, since this package cannot name lisp's types; package sim wraps them in typed methods.
package bridge

import (
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

var (
	// Machine returns the current machine of a *lisp.Interp.
	Machine func(interp any) *vm.Machine
	// Wrap returns a value of m as a lisp.Value, and Unwrap undoes that.
	Wrap   func(m *vm.Machine, v value.Value) any
	Unwrap func(v any) value.Value
	// Accept returns the lisp.Value that is the result of a host function, or raises its error.
	Accept func(m *vm.Machine, result any, err error) value.Value
)
