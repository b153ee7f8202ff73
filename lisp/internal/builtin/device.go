package builtin

import (
	"maps"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// A variant is what a simulated device has in place of the built-in usual.
type variant func(c vm.Call, usual func(vm.Call) Value) Value

// A DeviceMemory answers what scripts ask about a device's memory.
type DeviceMemory interface {
	// Pairs returns the size of the heap, the pairs in use, and the most that were. Bytes does the first two for arrays and stacks.
	Pairs() (size, used, peak int)
	Bytes() (size, used int)
	// Collect raises what a collection of garbage would.
	Collect()
}

// A Device says how the built-ins of one differ.
type Device struct {
	// Faults asks for LispBM's. ReadsWithoutLocals is one that only its older versions have.
	Faults, ReadsWithoutLocals bool
	// Memory may be nil.
	Memory DeviceMemory
}

// FitToDevice gives m, which has compiled nothing, the built-ins of d.
func FitToDevice(m *vm.Machine, d Device) {
	variants := map[string]variant{}
	if d.Faults {
		variants, m.Sources = faultyBuiltins(), deviceSources
	}
	if d.ReadsWithoutLocals {
		variants["read-eval-program"] = func(c vm.Call, _ func(vm.Call) Value) Value {
			return c.EvalIn(value.Nil, value.List(vm.ReadOn, value.NewObject(program(c, tokpar.NewTextStream)), value.Nil))
		}
	}
	if d.Memory != nil {
		maps.Copy(variants, memoryFigures(d.Memory))
	}
	m.Builtins = slices.Clone(m.Builtins)
	for i, b := range m.Builtins[1:] {
		if v := variants[b.Name]; v != nil {
			replacement := *b
			replacement.Inline, replacement.Quick, replacement.QuickArity = 0, nil, 0
			replacement.Fn = func(c vm.Call) Value { return v(c, b.Fn) }
			m.Builtins[i+1] = &replacement
		}
	}
}

// deviceSources replaces parts of the library on a device with faults.
var deviceSources = map[string]string{
	"loopforeach": "(macro (name items body) " + block("break", "(list '#each name (list '#before-nil items) body)") + ")",
	// LispBM's recurses, which takes stack.
	"foldr": `(lambda (function start items)
		(let ((fold (lambda (items) (if items (function (car items) (fold (cdr items))) start)))) (fold (#listed items))))`,
}

func memoryFigures(memory DeviceMemory) map[string]variant {
	free := func(vm.Call, func(vm.Call) Value) Value {
		size, used := memory.Bytes()
		return words(int64(max(0, size-used)))
	}
	return map[string]variant{
		"mem-size": func(vm.Call, func(vm.Call) Value) Value {
			size, _ := memory.Bytes()
			return words(int64(size))
		},
		"gc": func(vm.Call, func(vm.Call) Value) Value {
			memory.Collect()
			return value.T
		},
		"mem-num-free":     free,
		"mem-longest-free": free,
		"lbm-heap-state":   func(c vm.Call, usual func(vm.Call) Value) Value { return heapOnDevice(c, usual, memory) },
	}
}

func heapOnDevice(c vm.Call, usual func(vm.Call) Value, memory DeviceMemory) Value {
	switch size, used, peak := memory.Pairs(); c.Symbol(0).Name {
	case "get-heap-size":
		return unsigned(int64(size))
	case "get-heap-bytes":
		return unsigned(int64(size) * 2 * wordSize)
	case "get-num-alloc-cells", "get-gc-num-marked":
		return unsigned(int64(used))
	case "get-gc-num-last-free":
		return unsigned(int64(max(0, size-used)))
	case "get-gc-num-least-free":
		return unsigned(int64(size - peak))
	}
	return usual(c)
}

// deviceHelpers are the hidden built-ins that only a simulated device's code calls.
func deviceHelpers() []Entry {
	return []Entry{
		{
			Form:   "(#before-nil list)",
			fn:     beforeNil,
			traits: verbatim,
		},
		{
			Form:   "(#var-in-caller pattern value)",
			alias:  "var",
			fn:     func(c vm.Call) Value { return c.VarInCaller(c.Args[0], c.Args[1]) },
			traits: control | verbatim,
		},
		{
			Form: "(#callers-surplus)",
			fn: func(c vm.Call) Value {
				if !c.Surplus().IsNil() {
					c.WarnOnce("rest-args", "on the device, rest-args in this macro gives the surplus arguments of the function")
				}
				return c.Surplus()
			},
		},
		{
			Form: "(#guard-failed)",
			fn: func(c vm.Call) Value {
				c.WarnOnce("match", "match: when this guard fails the device loses the local variables, since what is matched "+
					"is the call of a function; bind its value first")
				return value.Nil
			},
		},
	}
}
