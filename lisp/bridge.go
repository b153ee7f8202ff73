package lisp

import (
	"github.com/lbm-go/lbm/lisp/internal/bridge"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func init() {
	bridge.Machine = func(in any) *vm.Machine { return in.(*Interp).current.Load().Machine }
	bridge.Wrap = func(m *vm.Machine, v value.Value) any { return Value{v, sessionOf(m)} }
	bridge.Unwrap = func(v any) value.Value { return v.(Value).v }
	bridge.Accept = func(m *vm.Machine, result any, err error) value.Value {
		return sessionOf(m).accept(result.(Value), err)
	}
}
