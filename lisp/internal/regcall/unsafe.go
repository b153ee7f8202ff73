package regcall

import (
	"math"
	"reflect"
	"unsafe"
)

// This file calls a function as if it had another type: one that takes every register. That is sound for these reasons.
//
//   - Integers and pointers fill one row of registers in order, and floats another. So a function that uses
//     fewer finds its own in the same places, and ignores the others. The same goes for results.
//   - The caller leaves room on the stack for a word for each register, which is at least what the callee may save there.
//   - A pointer goes in as a number, but the Frame holds it as a pointer until the call is over, so the collector keeps its target.
//     That cannot move either: only stacks move, and what is stored through a *Frame has escaped to the heap.
//   - A pointer comes back as a pointer, since Call picks a function type whose results have their pointers in the same registers.

// A Frame holds the arguments of one call, and then its results. Each method takes a Slot of a type that suits its name.
type Frame struct {
	// ints has the address of each of pointers too.
	ints     [intRegisters]uintptr
	pointers [intRegisters]unsafe.Pointer
	floats   [floatRegisters]float64
}

// A funcValue is the one word of a func.
type funcValue unsafe.Pointer

func funcValueOf(fn reflect.Value) funcValue {
	place := reflect.New(fn.Type())
	place.Elem().Set(fn)
	return *(*funcValue)(place.UnsafePointer())
}

// Identity returns the address of a func's closure, which tells it from any other that is alive. It works on every platform.
func Identity(fn reflect.Value) uintptr { return uintptr(funcValueOf(fn)) }

// Call calls fn with the arguments in f, and leaves the results there.
func (fn *Func) Call(f *Frame) {
	type n = uintptr
	type p = unsafe.Pointer
	switch fn.results {
	case noPointers:
		f.ints[0], f.ints[1], f.ints[2], f.ints[3], f.ints[4] = call[n, n, n, n, n](fn.code, f)
	case oneReference:
		f.pointers[0], f.ints[1], f.ints[2], f.ints[3], f.ints[4] = call[p, n, n, n, n](fn.code, f)
	case oneInterface:
		f.ints[0], f.pointers[1], f.ints[2], f.ints[3], f.ints[4] = call[n, p, n, n, n](fn.code, f)
	case twoPointers:
		f.pointers[0], f.pointers[1], f.ints[2], f.ints[3], f.ints[4] = call[p, p, n, n, n](fn.code, f)
	case intError:
		f.ints[0], f.ints[1], f.pointers[2], f.ints[3], f.ints[4] = call[n, n, p, n, n](fn.code, f)
	case pointerError:
		f.pointers[0], f.ints[1], f.pointers[2], f.ints[3], f.ints[4] = call[p, n, p, n, n](fn.code, f)
	case stringError:
		f.pointers[0], f.ints[1], f.ints[2], f.pointers[3], f.ints[4] = call[p, n, n, p, n](fn.code, f)
	case interfaceError:
		f.ints[0], f.pointers[1], f.ints[2], f.pointers[3], f.ints[4] = call[n, p, n, p, n](fn.code, f)
	case sliceError:
		f.pointers[0], f.ints[1], f.ints[2], f.ints[3], f.pointers[4] = call[p, n, n, n, p](fn.code, f)
	case tripleError:
		f.pointers[0], f.ints[1], f.pointers[2], f.ints[3], f.pointers[4] = call[p, n, p, n, p](fn.code, f)
	}
}

// call returns the integer registers, and stores the float ones. That store also keeps f, with its pointers, alive until then.
func call[A, B, C, D, E uintptr | unsafe.Pointer](code funcValue, f *Frame) (a A, b B, c C, d D, e E) {
	fn := *(*func(i0, i1, i2, i3, i4, i5, i6, i7, i8 uintptr, x0, x1, x2, x3, x4, x5 float64) (
		A, B, C, D, E, float64, float64, float64, float64))(unsafe.Pointer(&code))
	i, x := &f.ints, &f.floats
	a, b, c, d, e, x[0], x[1], x[2], x[3] = fn(i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], i[8], x[0], x[1], x[2], x[3], x[4], x[5])
	return a, b, c, d, e
}

func (f *Frame) setPointer(register int, p unsafe.Pointer) {
	f.pointers[register], f.ints[register] = p, uintptr(p)
}

// SetInt sets an integer of any type that holds n, or a bool to 0 or 1.
func (f *Frame) SetInt(s *Slot, n int64) { f.ints[s.first] = uintptr(n) }

// SetFloat sets a float, which may round x.
func (f *Frame) SetFloat(s *Slot, x float64) {
	if s.parts[0].size == 4 { // it is the low half of the register
		x = math.Float64frombits(uint64(math.Float32bits(float32(x))))
	}
	f.floats[s.first] = x
}

// SetString sets a string.
func (f *Frame) SetString(s *Slot, text string) {
	f.setPointer(s.first, unsafe.Pointer(unsafe.StringData(text)))
	f.ints[s.first+1] = uintptr(len(text))
}

// SetPointer sets a pointer to the one that x is.
func (f *Frame) SetPointer(s *Slot, x reflect.Value) { f.setPointer(s.first, x.UnsafePointer()) }

// SetAddress sets a pointer to the address of x.
func (f *Frame) SetAddress(s *Slot, x reflect.Value) {
	f.setPointer(s.first, unsafe.Pointer(x.UnsafeAddr()))
}

// SetAs sets a parameter whose type is T.
func SetAs[T any](f *Frame, s *Slot, x T) { f.load(s, unsafe.Pointer(&x)) }

// Set sets a parameter of any type to x, which has that type and is addressable.
func (f *Frame) Set(s *Slot, x reflect.Value) { f.load(s, unsafe.Pointer(x.UnsafeAddr())) }

func (f *Frame) load(s *Slot, base unsafe.Pointer) {
	for _, p := range s.parts {
		switch at := unsafe.Add(base, p.offset); p.class {
		case pointer:
			f.setPointer(p.register, *(*unsafe.Pointer)(at))
		case float:
			f.floats[p.register] = math.Float64frombits(loadBits(at, p.size))
		default:
			f.ints[p.register] = uintptr(loadBits(at, p.size))
		}
	}
}

func loadBits(at unsafe.Pointer, size uintptr) uint64 {
	switch size {
	case 1:
		return uint64(*(*uint8)(at))
	case 2:
		return uint64(*(*uint16)(at))
	case 4:
		return uint64(*(*uint32)(at))
	}
	return *(*uint64)(at)
}

// Int returns a signed integer. The rest of its register may hold anything.
func (f *Frame) Int(s *Slot) int64 {
	unused := 64 - 8*s.parts[0].size
	return int64(f.ints[s.first]) << (unused & 63) >> (unused & 63)
}

// Uint returns an unsigned integer, or a bool as 0 or 1.
func (f *Frame) Uint(s *Slot) uint64 {
	unused := 64 - 8*s.parts[0].size
	return uint64(f.ints[s.first]) << (unused & 63) >> (unused & 63)
}

// Float returns a float.
func (f *Frame) Float(s *Slot) float64 {
	if s.parts[0].size == 4 {
		return float64(math.Float32frombits(uint32(math.Float64bits(f.floats[s.first]))))
	}
	return f.floats[s.first]
}

// String returns a string.
func (f *Frame) String(s *Slot) string {
	return unsafe.String((*byte)(f.pointers[s.first]), int(f.ints[s.first+1]))
}

// Pointer returns a pointer whose type has no name.
func (f *Frame) Pointer(s *Slot) reflect.Value {
	return reflect.NewAt(s.typ.Elem(), f.pointers[s.first])
}

// IsNilInterface reports whether an interface is nil.
func (f *Frame) IsNilInterface(s *Slot) bool { return f.ints[s.first] == 0 }

// Get returns a result of any type, as a new variable.
func (f *Frame) Get(s *Slot) reflect.Value {
	x := reflect.New(s.typ)
	for _, p := range s.parts {
		switch at := unsafe.Add(x.UnsafePointer(), p.offset); p.class {
		case pointer:
			*(*unsafe.Pointer)(at) = f.pointers[p.register]
		case float:
			storeBits(at, p.size, math.Float64bits(f.floats[p.register]))
		default:
			storeBits(at, p.size, uint64(f.ints[p.register]))
		}
	}
	return x.Elem()
}

func storeBits(at unsafe.Pointer, size uintptr, bits uint64) {
	switch size {
	case 1:
		*(*uint8)(at) = uint8(bits)
	case 2:
		*(*uint16)(at) = uint16(bits)
	case 4:
		*(*uint32)(at) = uint32(bits)
	default:
		*(*uint64)(at) = bits
	}
}
