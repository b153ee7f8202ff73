package lisp_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/regcall"
)

// TestShortcutsActAsReflection calls functions that skip reflection beside twins that cannot.
func TestShortcutsActAsReflection(t *testing.T) {
	type namedPointer *position
	for _, opts := range []lisp.Options{{}, wideOptions} {
		for _, compare := range []func(*testing.T, lisp.Options){
			compareShortcuts[bool], compareShortcuts[int], compareShortcuts[int8], compareShortcuts[int32], compareShortcuts[int64],
			compareShortcuts[uint8], compareShortcuts[uint32], compareShortcuts[uint64], compareShortcuts[float32], compareShortcuts[float64],
			compareShortcuts[string], compareShortcuts[lisp.Symbol], compareShortcuts[[]byte], compareShortcuts[any], compareShortcuts[lisp.Value],
			compareShortcuts[*position], compareShortcuts[namedPointer], compareShortcuts[lisp.Ref[*position]], compareShortcuts[position],
			compareShortcuts[*bool], compareShortcuts[map[string]int], compareShortcuts[time.Duration], compareShortcuts[slog.Level],
		} {
			compare(t, opts)
		}
	}
}

const shortcutArguments = `nil t false 0 -1 127 128 255 256 -129 2147483648i64 4294967296i64 (to-u64 -1) 2.0 1.5 0.1f64 16777217 (sqrt -1)
	"" "5s" "warn" [1 0 2] 'a '((x . 1)) (table 'y 2) handle object (get object 'x) null`

func compareShortcuts[T any](t *testing.T, opts lisp.Options) {
	var seen T
	for _, fn := range []any{
		func(_ int, x T) { seen = x },
		func(_ float32, x T) T { seen = x; return x },
		func(_ context.Context, _ int8, x T) (T, error) {
			if seen = x; reflect.ValueOf(&x).Elem().IsZero() {
				return x, errors.New("zero")
			}
			return x, nil
		},
		func(n uint16, x T) (uint16, T) { seen = x; return n, x },
	} {
		outcomes := func(fn any) (all []string) {
			r, p := newRig(t, opts), &position{3, 4}
			r.register("f", fn)
			r.must(errors.Join(r.Set("handle", p), r.Set("object", lisp.Object(p)), r.Set("null", lisp.Opaque((*position)(nil)))))
			for _, arg := range decoded[[]lisp.Value](r, "(list "+shortcutArguments+")") {
				seen = *new(T)
				v, err := r.Call(r.ctx, "f", 7, arg)
				text, _ := json.Marshal(seen)
				all = append(all, fmt.Sprint(arg, v, err, string(text)))
			}
			return all
		}
		wantSame(t, outcomes(fn), outcomes(beyondRegisters(fn)))
	}
}

// beyondRegisters returns fn with so many parameters that take no argument that it must be called by reflection.
func beyondRegisters(fn any) any {
	f, caller := reflect.ValueOf(fn), reflect.TypeFor[lisp.Caller]()
	var params, results []reflect.Type
	for i := range f.Type().NumIn() {
		params = append(params, f.Type().In(i))
	}
	for i := range f.Type().NumOut() {
		results = append(results, f.Type().Out(i))
	}
	return reflect.MakeFunc(reflect.FuncOf(append(params, caller, caller), results, false), func(args []reflect.Value) []reflect.Value {
		return f.Call(args[:len(params)])
	}).Interface()
}

func TestOrdinaryCallsAllocateNothing(t *testing.T) {
	if regcall.For(reflect.ValueOf(strings.HasPrefix)) == nil {
		t.Skip("all calls use reflection here")
	}
	r, c := withCustomer(t)
	r.register("has-prefix", strings.HasPrefix)
	r.register("owes", func(_ context.Context, c *customer, cents float64) (bool, error) {
		return float64(c.MaxDebt) > cents, nil
	})
	r.must(r.Set("all", lisp.Object([]*customer{c, c.Friend})))
	r.eval(`(defun repeat (n) (looprange i 0 n (loopforeach c all {
		(has-prefix "a text" "a ") (owes c i) (invoke c 'knows c) (put c 'max-debt (get c 'home 'zip)) })))`)
	if allocs := testing.AllocsPerRun(5, func() { r.must(errorOf(r.Call(r.ctx, "repeat", 1000))) }); allocs > 10 {
		t.Errorf("1000 passes made %v allocations", allocs)
	}
}
