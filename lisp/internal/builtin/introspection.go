package builtin

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

const (
	// wordSize is that of the language's integers, whatever the processor's.
	wordSize = 4
	// memoryGrain is the bytes to which use is rounded up, so that the
	// machine's own bookkeeping does not make a figure flicker.
	memoryGrain = 1 << 16
	// envBuckets is how many parts env-get deals the globals into.
	envBuckets = 32
)

func introspection() Family {
	const intro = "Lists, arrays, stacks and symbols share one memory, whose size is the interpreter's limit. " +
		"Its figures are in words of 4 bytes, rounded to 64 KiB; one that its type cannot hold is the greatest of that " +
		"type."
	tuning := func(form, example string, fn func(vm.Call) Value, traits trait) Entry {
		return Entry{
			Form:    form,
			Doc:     "Accepted for LispBM's scripts: there is nothing here for it to set.",
			Example: example + " => t",
			fn:      fn,
			traits:  traits,
		}
	}
	return Family{"Runtime", intro, []Entry{
		{
			Form:    "(gc ignored...)",
			Doc:     "Measures the live data, and lets go of the rest.",
			Example: "(gc) => t",
			fn:      func(c vm.Call) Value { c.Census(); return value.T },
		},
		{
			Form:    "(mem-size ignored...)",
			Doc:     "The words of memory.",
			Example: "(> (mem-size) 0) => t",
			fn:      func(c vm.Call) Value { return words(c.MaxMemory) },
		},
		{
			Form:    "(mem-num-free ignored...)",
			Doc:     "The words not in use.",
			Example: "(< (mem-num-free) (mem-size)) => t",
			fn:      func(c vm.Call) Value { return words(freeBytes(c, c.Census())) },
		},
		{
			Form:    "(mem-longest-free ignored...)",
			Doc:     "The words in the longest byte array that can be made.",
			Example: "(<= (mem-longest-free) (mem-num-free)) => t",
			fn:      func(c vm.Call) Value { return words(min(freeBytes(c, c.Census()), value.MaxLength)) },
		},
		{
			Form: "(lbm-heap-state query)",
			Doc: "A figure as a u: `'get-heap-size` in pairs, `'get-heap-bytes`, `'get-num-alloc-cells`, " +
				"`'get-num-alloc-arrays`, `'get-gc-num`, `'get-gc-num-marked`, `'get-gc-num-recovered-cells`, " +
				"`'get-gc-num-recovered-arrays`, `'get-gc-num-least-free` or `'get-gc-num-last-free`.",
			Example: "(> (lbm-heap-state 'get-heap-size) 0) => t",
			fn:      heapState,
			traits:  countIsType,
		},
		{
			Form:    "(lbm-version ignored...)",
			Doc:     "The version of LispBM whose language this is.",
			Example: "(lbm-version) => (0 38 0)",
			fn:      func(c vm.Call) Value { return c.NewList(value.Int(0), value.Int(38), value.Int(0)) },
		},
		{
			Form:    "(word-size ignored...)",
			Doc:     "The bytes in a word of the language, on any processor.",
			Example: "(word-size) => 4",
			fn:      always(value.Int(wordSize)),
		},
		{
			Form:    "(is-64bit ignored...)",
			Doc:     "Tests for the 64-bit language, which this is not.",
			Example: "(is-64bit) => nil",
			fn:      always(value.Nil),
		},
		{
			Form:    "(lbm-endian ignored...)",
			Doc:     "The byte order of the processor.",
			Example: "(not (member (lbm-endian) '(little-endian big-endian))) => nil",
			fn:      byteOrder,
		},
		{
			Form:    "(is-always-gc ignored...)",
			Doc:     "Tests for LispBM's debugging build, which this is not.",
			Example: "(is-always-gc) => nil",
			fn:      always(value.Nil),
		},
		{
			Form:    "(global-env-size ignored...)",
			Doc:     "Counts the globals that are bound.",
			Example: "(def a 1) (global-env-size) => 1u",
			fn:      countGlobals,
		},
		{
			Form:    "(env-get i)",
			Doc:     "One of the 32 parts of the globals, as an association list.",
			Example: "(def a 1) (apply append (map env-get (range 32))) => ((a . 1))",
			fn:      getGlobals,
			traits:  countIsType,
		},
		{
			Form:    "(env-set [i] [list] ignored...)",
			Doc:     "Replaces one of those parts. Gives nil unless it has just a number and a list.",
			Example: "(env-set 0 '((a . 1))) a => 1",
			fn:      setGlobals,
		},
		{
			Form:    "(env-drop name env)",
			Doc:     "Unlinks the first pair of `name` from an association list, and returns the list.",
			Example: "(env-drop 'a '((a . 1) (b . 2))) => ((b . 2))",
			fn:      dropBinding,
			traits:  countIsType,
		},
		{
			Form:    "(local-env-get ignored...)",
			Doc:     "The local variables, newest first.",
			Example: "(let ((a 1)) (local-env-get)) => ((a . 1))",
			fn:      localVariables,
			traits:  scoped,
		},
		{
			Form:    "(symtab-size ignored...)",
			Doc:     "The bytes that the script's symbols take.",
			Example: "'a (> (symtab-size) 0) => t",
			fn:      func(c vm.Call) Value { return unsigned(c.Symbols.Bytes()) },
		},
		{
			Form:    "(symtab-size-names ignored...)",
			Doc:     "The bytes that their names take.",
			Example: "'abc (symtab-size-names) => 3u",
			fn: func(c vm.Call) Value {
				return unsigned(c.Symbols.Bytes() - value.SymbolSize*int64(len(c.Symbols.Symbols())))
			},
		},
		{
			Form:    "(symtab-size-flash ignored...)",
			Doc:     "The bytes of symbols in flash, of which there is none.",
			Example: "(symtab-size-flash) => 0u",
			fn:      always(unsigned(0)),
		},
		{
			Form:    "(symtab-size-names-flash ignored...)",
			Doc:     "The bytes of names in flash.",
			Example: "(symtab-size-names-flash) => 0u",
			fn:      always(unsigned(0)),
		},
		tuning("(set-eval-quota n)", "(set-eval-quota 100)", acceptNumber, badIsEval),
		tuning("(set-gc-stack-size n)", "(set-gc-stack-size 100)", acceptNumber, countIsType),
		{
			Form:    "(hide-trapped-error ignored...)",
			Doc:     "Ends the reports of trapped errors that a simulated device and tests give.",
			Example: "(hide-trapped-error) => t",
			fn:      hideTrapped(true),
		},
		{
			Form:    "(show-trapped-error ignored...)",
			Doc:     "Starts them again.",
			Example: "(show-trapped-error) => t",
			fn:      hideTrapped(false),
		},
	}}
}

func acceptNumber(c vm.Call) Value {
	c.Number(0)
	return value.T
}

// words returns bytes in words: as an i, or the greatest i.
func words(bytes int64) Value { return value.Int(int(min(bytes/wordSize, value.MaxInt))) }

// unsigned returns n as a u, or the greatest u.
func unsigned(n int64) Value { return value.Integer(value.KindU, min(n, 2*value.MaxInt+1)) }

func freeBytes(c vm.Call, live *value.Census) int64 {
	return max(0, c.MaxMemory-(live.Bytes/memoryGrain+1)*memoryGrain)
}

func heapState(c vm.Call) Value {
	query, censuses := c.Symbol(0).Name, c.Censuses
	switch query {
	case "get-heap-size":
		return unsigned(c.MaxMemory / value.ConsSize)
	case "get-heap-bytes":
		return unsigned(c.MaxMemory)
	case "get-gc-num":
		return unsigned(int64(censuses))
	case "get-num-alloc-cells", "get-gc-num-marked":
		return unsigned(c.Census().Conses)
	case "get-num-alloc-arrays":
		return unsigned(c.Census().Arrays)
	case "get-gc-num-least-free", "get-gc-num-last-free":
		return unsigned(freeBytes(c, c.Census()) / value.ConsSize)
	case "get-gc-num-recovered-cells", "get-gc-num-recovered-arrays":
		return unsigned(0) // Go's collector does the recovering
	}
	return value.Nil
}

func byteOrder(c vm.Call) Value {
	if binary.NativeEndian.Uint16([]byte{1, 0}) == 1 {
		return c.Intern("little-endian")
	}
	return c.Intern("big-endian")
}

// globals yields the globals that scripts have bound, in the part i or, if i is negative, in all.
func globals(c vm.Call, i int) iter.Seq[*value.Symbol] {
	return func(yield func(*value.Symbol) bool) {
		for _, s := range c.Symbols.Symbols() {
			if !c.IsFixed(s.Value()) && c.Defined(s) && (i < 0 || s.ID()%envBuckets == i) && !yield(s) {
				return
			}
		}
	}
}

func countGlobals(c vm.Call) Value { return unsigned(int64(len(slices.Collect(globals(c, -1))))) }

func getGlobals(c vm.Call) Value {
	var env value.Builder
	for s := range globals(c, int(word(c, 0)%envBuckets)) {
		c.Reserve(2 * value.ConsSize)
		env.Add(value.NewCons(s.Value(), c.Bound(s)))
	}
	return env.List()
}

func setGlobals(c vm.Call) Value {
	if len(c.Args) != 2 || !c.Args[0].IsNumber() {
		return value.Nil
	}
	var bindings []Value
	if c.Args[1].IsPair() {
		bindings = items(c, 1)
	}
	for s := range globals(c, int(word(c, 0)%envBuckets)) {
		c.Define(s, value.Unbound)
	}
	for _, binding := range slices.Backward(bindings) {
		if name := binding.Car(); name.IsVariable() && !c.IsFixed(name) {
			c.Define(name.Symbol(), binding.Cdr())
		}
	}
	return value.T
}

func dropBinding(c vm.Call) Value {
	name, previous := c.Symbol(0).Value(), value.Nil
	for rest := range pairs(c, 1) {
		switch {
		case !rest.Car().HasHead(name):
			previous = rest
			continue
		case previous.IsNil():
			return rest.Cdr()
		case previous.IsConst():
			c.Reject(1, "a list that is not read-only")
		}
		previous.Pair().Cdr = rest.Cdr()
		return c.Args[1]
	}
	c.Fail(value.VariableNotBound, "%s is not in the list", name.Brief())
	return value.Nil
}

func localVariables(c vm.Call) Value {
	locals := c.Locals()
	c.Reserve(int64(len(locals.Cells)) * value.ConsSize)
	return locals.Env()
}

func hideTrapped(hides bool) func(vm.Call) Value {
	return func(c vm.Call) Value {
		c.HidesTrapped = hides
		return value.T
	}
}
