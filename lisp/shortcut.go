package lisp

import (
	"cmp"
	"context"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A shortcut calls an ordinary function over one type of number without reflection, which takes
// several times as long as the rest of a call. Arguments that it does not fit are left to reflection, to explain.
type shortcut struct {
	fits func([]value.Value) bool
	call Func
}

// shortcutTo returns nil if fn has none of the usual shapes.
func shortcutTo(fn any) *shortcut {
	exactInt := func(v Value) (int, bool) {
		n, ok := v.Int()
		return int(n), ok && int64(int(n)) == n
	}
	exactFloat32 := func(v Value) (float32, bool) {
		f, ok := v.Float()
		return float32(f), ok && float64(float32(f)) == f
	}
	return cmp.Or(
		shortcutOver(fn, exactInt, func(n int) Value { return Int(int64(n)) }),
		shortcutOver(fn, Value.Int, Int),
		shortcutOver(fn, Value.Float, Float),
		shortcutOver(fn, exactFloat32, Float32),
	)
}

func shortcutOver[N int | int64 | float32 | float64](fn any, decode func(Value) (N, bool), encode func(N) Value) *shortcut {
	arg := func(v Value) N {
		n, _ := decode(v)
		return n
	}
	with := func(arity int, call Func) *shortcut {
		return &shortcut{call: call, fits: func(args []value.Value) bool {
			for _, v := range args {
				if _, ok := decode(Value{v: v}); !ok {
					return false
				}
			}
			return len(args) == arity
		}}
	}
	switch f := fn.(type) {
	case func():
		return with(0, func(context.Context, []Value) (Value, error) { f(); return Bool(true), nil })
	case func(N):
		return with(1, func(_ context.Context, a []Value) (Value, error) { f(arg(a[0])); return Bool(true), nil })
	case func(N, N):
		return with(2, func(_ context.Context, a []Value) (Value, error) { f(arg(a[0]), arg(a[1])); return Bool(true), nil })
	case func() N:
		return with(0, func(context.Context, []Value) (Value, error) { return encode(f()), nil })
	case func(N) N:
		return with(1, func(_ context.Context, a []Value) (Value, error) { return encode(f(arg(a[0]))), nil })
	case func(N, N) N:
		return with(2, func(_ context.Context, a []Value) (Value, error) { return encode(f(arg(a[0]), arg(a[1]))), nil })
	case func(N, N, N) N:
		return with(3, func(_ context.Context, a []Value) (Value, error) {
			return encode(f(arg(a[0]), arg(a[1]), arg(a[2]))), nil
		})
	}
	return nil
}
