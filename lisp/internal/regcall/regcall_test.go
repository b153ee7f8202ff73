//go:build !purego && !go1.27

package regcall_test

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp/internal/regcall"
)

type mixed struct {
	a int8
	x float32
	s string
	b uint16
}

var answer = 42

// samples has a value of each kind of type that travels in registers.
var samples = []any{
	true, int8(-3), uint8(200), int16(-300), uint16(60000), int32(math.MinInt32), uint32(math.MaxUint32), -1 << 30, uint64(math.MaxUint64),
	float32(-1.5), math.Pi, "", "text", &answer, (*int)(nil), []int{1, 2}, map[string]int{"a": 1}, mixed{-1, 2.5, "s", 7},
	struct{ X, Y float64 }{1, 2}, struct{ error }{io.EOF}, struct{ x any }{"boxed"}, struct{ x any }{},
}

func needsRegisters(t *testing.T) {
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		if regcall.For(reflect.ValueOf(func() {})) != nil {
			t.Fatal("a call in registers is offered on a processor whose convention is unknown")
		}
		t.Skip("all calls use reflection here")
	}
}

func variable(x any) reflect.Value {
	v := reflect.New(reflect.TypeOf(x)).Elem()
	v.Set(reflect.ValueOf(x))
	return v
}

// TestAgreesWithReflection calls functions that reflect has made, which take their registers by its own account of the convention.
func TestAgreesWithReflection(t *testing.T) {
	needsRegisters(t)
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(most int) (values []reflect.Value, types []reflect.Type) {
		for range random.IntN(most + 1) {
			v := variable(samples[random.IntN(len(samples))])
			values, types = append(values, v), append(types, v.Type())
		}
		return values, types
	}
	called := 0
	for range 3000 {
		args, params := pick(8)
		results, resultTypes := pick(3)
		typ := reflect.FuncOf(params, resultTypes, false)
		same := func(got, want reflect.Value) {
			if !reflect.DeepEqual(got.Interface(), want.Interface()) {
				t.Fatalf("%s: got %v, want %v", typ, got, want)
			}
		}
		fn := regcall.For(reflect.MakeFunc(typ, func(got []reflect.Value) []reflect.Value {
			for i := range got {
				same(got[i], args[i])
			}
			called++
			return results
		}))
		if fn == nil {
			continue
		}
		var f regcall.Frame
		for i, arg := range args {
			f.Set(&fn.In[i], arg)
		}
		fn.Call(&f)
		for i, want := range results {
			same(f.Get(&fn.Out[i]), want)
		}
	}
	if called < 1500 {
		t.Errorf("only %d of 3000 functions were called", called)
	}
}

func TestRefusesWhatTravelsOnTheStack(t *testing.T) {
	for _, fn := range []any{
		func([2]int) {}, func(struct{}, int) {}, func(complex128) {}, func(a, b, c, d, e string) {},
		func(a, b, c, d, e, f, g float64) {}, func() (a, b, c string) { return }, func() (a, b, c *int) { return },
	} {
		if regcall.For(reflect.ValueOf(fn)) != nil {
			t.Errorf("%T was accepted", fn)
		}
	}
}

func growStack(depth int) (sum byte) {
	var pad [512]byte
	if depth > 0 {
		pad[depth] = growStack(depth - 1)
	}
	return pad[1]
}

// TestPointersOutliveCollections has the callee collect garbage and move the stack while only it and the frame hold the data.
func TestPointersOutliveCollections(t *testing.T) {
	needsRegisters(t)
	fn := regcall.For(reflect.ValueOf(func(text string, err error, times uint8) (string, error) {
		growStack(200)
		runtime.GC()
		return strings.Repeat(text, int(times)), errors.New("wraps " + err.Error())
	}))
	for range 10 {
		var f regcall.Frame
		f.SetString(&fn.In[0], strings.Repeat("a", 40))
		regcall.SetAs(&f, &fn.In[1], errors.New(strings.Repeat("b", 3)))
		f.SetInt(&fn.In[2], 2)
		fn.Call(&f)
		runtime.GC()
		reused := strings.Repeat("x", 80)
		if text, err := f.String(&fn.Out[0]), f.Get(&fn.Out[1]).Interface().(error); text != strings.Repeat("a", len(reused)) || err.Error() != "wraps bbb" {
			t.Fatalf("got %q, %v", text, err)
		}
	}
}
