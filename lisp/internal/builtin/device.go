package builtin

import (
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A variant is what a simulated device has in place of the built-in usual.
type variant func(c vm.Call, usual func(vm.Call) Value) Value

// FitToDevice gives m, which has begun to simulate a device and has compiled nothing, that device's built-ins.
func FitToDevice(m *vm.Machine) {
	m.Builtins = slices.Clone(m.Builtins)
	faults := faultyBuiltins()
	for i, b := range m.Builtins[1:] {
		var v variant
		if m.Sim.Faults {
			v = faults[b.Name]
		}
		if v == nil && m.Sim.MaxPairs > 0 {
			v = memoryFigures[b.Name]
		}
		if v != nil {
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

var memoryFigures = map[string]variant{
	"mem-size":         func(c vm.Call, _ func(vm.Call) Value) Value { return words(int64(c.Sim.MaxBytes)) },
	"mem-num-free":     freeOnDevice,
	"mem-longest-free": freeOnDevice,
	"lbm-heap-state":   heapOnDevice,
}

func freeOnDevice(c vm.Call, _ func(vm.Call) Value) Value {
	return words(int64(max(0, c.Sim.MaxBytes-c.Weigh().Bytes)))
}

func heapOnDevice(c vm.Call, usual func(vm.Call) Value) Value {
	size := int64(c.Sim.MaxPairs)
	switch c.Symbol(0).Name {
	case "get-heap-size":
		return unsigned(size)
	case "get-heap-bytes":
		return unsigned(size * 2 * wordSize)
	case "get-num-alloc-cells", "get-gc-num-marked":
		return unsigned(int64(c.Weigh().Pairs))
	case "get-gc-num-last-free":
		return unsigned(max(0, size-int64(c.Weigh().Pairs)))
	case "get-gc-num-least-free":
		c.Weigh()
		return unsigned(size - int64(c.Sim.Peak.Pairs))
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
