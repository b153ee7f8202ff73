package sim

import (
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// Machine returns the machine behind an interpreter, until its next Reset.
func Machine(in *lisp.Interp) *vm.Machine { return (*host.Interp)(in).Machine() }

// Wrap returns a value of the machine m as the host sees it.
func Wrap(m *vm.Machine, v value.Value) lisp.Value { return lisp.Value(host.Wrap(m, v)) }

// Unwrap undoes Wrap.
func Unwrap(v lisp.Value) value.Value { return host.Value(v).Raw() }

// accept returns the result of a host function, or raises its error.
func accept(m *vm.Machine, v lisp.Value, err error) value.Value {
	return host.SessionOf(m).Accept(host.Value(v), err)
}
