package lisp_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

// TestShortcutsActAsReflection calls each function that skips reflection beside a twin that cannot.
func TestShortcutsActAsReflection(t *testing.T) {
	t.Run("int", compareShortcuts[int])
	t.Run("int64", compareShortcuts[int64])
	t.Run("float32", compareShortcuts[float32])
	t.Run("float64", compareShortcuts[float64])
}

func compareShortcuts[N int | int64 | float32 | float64](t *testing.T) {
	var seen []N
	see := func(args ...N) N {
		seen = args
		return append(args, 1<<30)[0]
	}
	for _, fn := range []any{
		func() { see() }, func(a N) { see(a) }, func(a, b N) { see(a, b) },
		func() N { return see() }, func(a N) N { return see(a) },
		func(a, b N) N { return see(a, b) }, func(a, b, c N) N { return see(a, b, c) },
	} {
		direct, reflected := newRig(t, lisp.Options{}), newRig(t, lisp.Options{})
		direct.register("f", fn)
		reflected.register("f", withNilError(fn))
		for _, args := range []string{"", "1", "1 2", "1 2 3", "1 2 3 4", "1.5", "2.0 3u32", "0.1f64", "16777217 2 3", "(to-u64 -1)", "1 'a", "nil"} {
			outcome := func(r *rig) string {
				seen = nil
				v, err := r.Eval(r.ctx, "(f "+args+")")
				return fmt.Sprint(v, err, seen)
			}
			if got, want := outcome(direct), outcome(reflected); got != want {
				t.Errorf("%T of (%s): got %s, want %s", fn, args, got, want)
			}
		}
	}
}

// withNilError returns fn with one more result, an error that is nil.
func withNilError(fn any) any {
	f, errorType := reflect.ValueOf(fn), reflect.TypeFor[error]()
	var params, results []reflect.Type
	for i := range f.Type().NumIn() {
		params = append(params, f.Type().In(i))
	}
	for i := range f.Type().NumOut() {
		results = append(results, f.Type().Out(i))
	}
	return reflect.MakeFunc(reflect.FuncOf(params, append(results, errorType), false), func(args []reflect.Value) []reflect.Value {
		return append(f.Call(args), reflect.Zero(errorType))
	}).Interface()
}
