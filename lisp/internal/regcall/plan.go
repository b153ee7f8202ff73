// Package regcall calls a Go function of a type that is known only at run time, at about a tenth of the cost of
// [reflect.Value.Call]. A [Func] says which registers hold each parameter and result, and a [Frame] holds their contents.
//
// It relies on the calling convention that Go has had on amd64 and arm64 since 1.18, which src/cmd/compile/abi-internal.md
// describes. Everywhere else, on a Go that is newer than
// tested.go knows, and under the build tag purego, [For] returns nil, and the caller uses reflection. unsafe.go explains why the call is sound.
package regcall

import (
	"reflect"
	"runtime"
	"sync"
)

// The registers that a call may use. Both processors have at least so many.
const (
	intRegisters, floatRegisters = 9, 6
	intResults, floatResults     = 5, 4
)

const wordSize = 8

// A Func is a function whose parameters and results all travel in registers.
type Func struct {
	// In and Out have a Slot for each parameter and result. A variadic parameter is one slice.
	In, Out []Slot

	code    funcValue
	results pointerMask
}

// A Slot is the registers of one parameter or result.
type Slot struct {
	first int // the register of the first part
	parts []part
	typ   reflect.Type
}

// A part is what one register holds of a value.
type part struct {
	offset, size uintptr
	class        class
	register     int // counted among those of the integers and pointers, or of the floats
}

type class uint8

const (
	integer class = iota
	pointer
	float
)

// For returns the way to call fn, or nil if it must be called by reflection.
func For(fn reflect.Value) *Func {
	if !isTested || runtime.Compiler != "gc" || (runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64") || !conventionHolds() {
		return nil
	}
	return plan(fn)
}

// conventionHolds tries calls, so that a Go with another convention gets reflection.
var conventionHolds = sync.OnceValue(func() bool { return passesNumbers() && passesPointers() })

// passesNumbers comes first, since it has no pointers to misplace.
func passesNumbers() bool {
	fn := plan(reflect.ValueOf(func(a int8, x float32, b int, y float64) (float64, int) { return float64(x) - y, int(a) - b }))
	var f Frame
	f.SetInt(&fn.In[0], 7)
	f.SetFloat(&fn.In[1], 2.5)
	f.SetInt(&fn.In[2], 3)
	f.SetFloat(&fn.In[3], 1)
	fn.Call(&f)
	return f.Float(&fn.Out[0]) == 1.5 && f.Int(&fn.Out[1]) == 4
}

func passesPointers() bool {
	fn := plan(reflect.ValueOf(func(n int, s string, p *int) (*int, string) { return p, s[n:] }))
	var f Frame
	target := reflect.ValueOf(new(int))
	f.SetInt(&fn.In[0], 2)
	f.SetString(&fn.In[1], "abcd")
	f.SetPointer(&fn.In[2], target)
	fn.Call(&f)
	return f.Pointer(&fn.Out[0]).Pointer() == target.Pointer() && f.String(&fn.Out[1]) == "cd"
}

func plan(fn reflect.Value) *Func {
	t := fn.Type()
	var in, out assignment
	f := &Func{In: in.slots(t.NumIn(), t.In), Out: out.slots(t.NumOut(), t.Out), code: funcValueOf(fn)}
	f.results = out.pointers
	if !in.fits(intRegisters, floatRegisters) || !out.fits(intResults, floatResults) || !f.results.isKnown() {
		return nil
	}
	return f
}

// An assignment gives out registers in order, as the compiler does.
type assignment struct {
	ints, floats int
	pointers     pointerMask
	parts        []part // of the current value
	refused      bool   // a value travels on the stack, or has no size
}

func (a *assignment) fits(ints, floats int) bool {
	return !a.refused && a.ints <= ints && a.floats <= floats
}

func (a *assignment) slots(n int, typeOf func(int) reflect.Type) []Slot {
	slots := make([]Slot, n)
	for i := range slots {
		a.parts = nil
		if a.add(typeOf(i), 0); !a.refused {
			slots[i] = Slot{a.parts[0].register, a.parts, typeOf(i)}
		}
	}
	return slots
}

// add assigns the t that lies at offset in the current value.
func (a *assignment) add(t reflect.Type, offset uintptr) {
	switch t.Kind() {
	case reflect.Float32, reflect.Float64:
		a.parts = append(a.parts, part{offset, t.Size(), float, a.floats})
		a.floats++
	case reflect.Pointer, reflect.Map, reflect.Func, reflect.Chan, reflect.UnsafePointer:
		a.addWords(offset, wordSize, pointer)
	case reflect.String:
		a.addWords(offset, wordSize, pointer, integer)
	case reflect.Slice:
		a.addWords(offset, wordSize, pointer, integer, integer)
	case reflect.Interface: // the collector does not follow its first word
		a.addWords(offset, wordSize, integer, pointer)
	case reflect.Struct:
		a.refused = a.refused || t.Size() == 0
		for i := range t.NumField() {
			a.add(t.Field(i).Type, offset+t.Field(i).Offset)
		}
	case reflect.Array, reflect.Complex64, reflect.Complex128:
		a.refused = true
	default:
		a.addWords(offset, t.Size(), integer)
	}
}

func (a *assignment) addWords(offset, size uintptr, classes ...class) {
	for i, c := range classes {
		if c == pointer {
			a.pointers |= 1 << a.ints
		}
		a.parts = append(a.parts, part{offset + uintptr(i)*size, size, c, a.ints})
		a.ints++
	}
}

// A pointerMask has a bit for each integer register that holds a pointer, with the first register lowest.
type pointerMask uint32

// The results that Call has a function type for. Floats, and integers at the end, make no difference to the mask.
const (
	noPointers     pointerMask = 0
	oneReference   pointerMask = 0b00001 // a pointer, a map, a string or a slice
	oneInterface   pointerMask = 0b00010
	twoPointers    pointerMask = 0b00011
	intError       pointerMask = 0b00100
	pointerError   pointerMask = 0b00101 // also two strings
	stringError    pointerMask = 0b01001
	interfaceError pointerMask = 0b01010
	sliceError     pointerMask = 0b10001
	tripleError    pointerMask = 0b10101 // a lisp.Value and an error
)

func (m pointerMask) isKnown() bool {
	switch m {
	case noPointers, oneReference, oneInterface, twoPointers, intError, pointerError, stringError, interfaceError, sliceError, tripleError:
		return true
	}
	return false
}
