package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func arithmetic() Family {
	const intro = "Mixed operands become the later of byte, i, u, i32, u32, i64, u64, f32 and f64. Integers wrap: an i or u at 28 bits."
	return Family{"Arithmetic and comparison", intro, []Entry{
		{
			Form:    "(+ x...)",
			Doc:     "Adds.",
			Example: "(+ 1 2u32 3) => 6u32",
			fn:      fromIdentity(value.Add, 0),
			inline:  code.OpAdd,
			traits:  pure,
		},
		{
			Form:    "(- x...)",
			Doc:     "Subtracts from the first, or negates one number.",
			Example: "(- 10 1 2) => 7",
			fn:      subtract,
			inline:  code.OpSub,
			quick:   quick{1, negateQuickly},
			traits:  pure,
		},
		{
			Form:    "(* x...)",
			Doc:     "Multiplies.",
			Example: "(* 2 1.5) => 3.000000f32",
			fn:      fromIdentity(value.Mul, 1),
			inline:  code.OpMul,
			traits:  pure,
		},
		{
			Form:    "(/ x y z...)",
			Doc:     "Divides the first by the others. Zero is an error, also for floats.",
			Example: "(/ 7 2) => 3",
			fn:      chain(value.Div),
			inline:  code.OpDiv,
			traits:  pure,
		},
		{
			Form:    "(// x y z...)",
			Doc:     "As `/`, but a float result becomes an i.",
			Example: "(// 7.0 2) => 3",
			fn:      divideToInteger,
			traits:  pure,
		},
		{
			Form:    "(mod x y)",
			Doc:     "The remainder, with the sign of `x`.",
			Example: "(mod -7 3) => -1",
			fn:      chain(value.Mod),
			inline:  code.OpMod,
			traits:  pure,
		},
		{
			Form:    "(abs x)",
			Doc:     "The magnitude.",
			Example: "(abs -3) => 3",
			source:  "(lambda (x) (if (< x 0) (- x) x))",
		},
		{
			Form:    "(= x y...)",
			Doc:     "Tests numbers for equal value.",
			Example: "(= 1 1.0) => t",
			fn:      numericEqual,
			inline:  code.OpNumEq,
			traits:  pure | countIsType,
		},
		{
			Form:    "(!= x y...)",
			Doc:     "The opposite of `=`.",
			Example: "(!= 1 2) => t",
			fn:      opposite(numericEqual),
			inline:  code.OpNumEq,
			traits:  pure | negated | countIsType,
		},
		{
			Form:    "(< x y...)",
			Doc:     "Tests that `x` is less than each of the others.",
			Example: "(< 1 3 2) => t",
			fn:      ordered(value.Below),
			inline:  code.OpLess,
			traits:  pure | countIsType,
		},
		{
			Form:    "(> x y...)",
			Doc:     "Tests that `x` is greater than each of the others.",
			Example: "(> 3 1 2) => t",
			fn:      ordered(value.Above),
			inline:  code.OpGreater,
			traits:  pure | countIsType,
		},
		{
			Form:    "(<= x y...)",
			Doc:     "Tests that `x` is at most each of the others.",
			Example: "(<= 1 1) => t",
			fn:      ordered(value.Below | value.Same),
			inline:  code.OpLessEq,
			traits:  pure | countIsType,
		},
		{
			Form:    "(>= x y...)",
			Doc:     "Tests that `x` is at least each of the others.",
			Example: "(>= 1 2) => nil",
			fn:      ordered(value.Above | value.Same),
			inline:  code.OpGreaterEq,
			traits:  pure | countIsType,
		},
		{
			Form:    "(eq x...)",
			Doc:     "Tests values for the same type, structure and content.",
			Example: `(list (eq '(1 "a") '(1 "a")) (eq 1 1u)) => (t nil)`,
			fn:      allEqual,
			inline:  code.OpEq,
			traits:  pure,
		},
		{
			Form:    "(not-eq x...)",
			Doc:     "The opposite of `eq`.",
			Example: "(not-eq 'a 'b) => t",
			fn:      opposite(allEqual),
			inline:  code.OpEq,
			traits:  pure | negated,
		},
		{
			Form:    "(not x)",
			Doc:     "Tests for nil.",
			Example: "(not nil) => t",
			fn:      test(Value.IsNil),
			inline:  code.OpIf,
			traits:  pure | negated,
		},
	}}
}

func accumulate(c vm.Call, op value.Operator, result Value, from int) Value {
	for i := from; i < len(c.Args); i++ {
		result = c.Calculate(op, result, c.Args[i], 0, i)
	}
	return result
}

func chain(op value.Operator) func(vm.Call) Value {
	return func(c vm.Call) Value { return accumulate(c, op, c.Args[0], 1) }
}

// fromIdentity starts from a byte, which any other number promotes.
func fromIdentity(op value.Operator, identity int64) func(vm.Call) Value {
	return func(c vm.Call) Value {
		if c.Has(1) {
			return accumulate(c, op, c.Args[0], 1)
		}
		if !c.Has(0) {
			return integer(c, value.KindByte, identity)
		}
		return accumulate(c, op, value.Integer(value.KindByte, identity), 0)
	}
}

var subtract = fromIdentity(value.Sub, 0)

func negateQuickly(mode value.Mode, result, x, _ *Value) bool {
	switch {
	case x.IsInt():
		result.Set(mode.Int(-x.AsInt64()))
	case value.BothF32(x, x):
		result.Set(value.F32(0 - x.AsF32()))
	case value.BothF64(x, x):
		*result = value.F64(0 - x.AsF64())
	default:
		return false
	}
	return true
}

func divideToInteger(c vm.Call) Value {
	quotient := accumulate(c, value.Div, c.Args[0], 1)
	if quotient.IsInteger() {
		return quotient
	}
	return convert(c, value.KindI, quotient)
}

func compareAll(c vm.Call, wanted value.Order) bool {
	first := c.Number(0)
	for i := 1; i < len(c.Args); i++ {
		if c.Mode.Compare(first, c.Number(i))&wanted == 0 {
			return false
		}
	}
	return true
}

func numericEqual(c vm.Call) Value { return value.Bool(compareAll(c, value.Same)) }

func ordered(wanted value.Order) func(vm.Call) Value {
	return func(c vm.Call) Value {
		// A lone number is compared with itself.
		return value.Bool(compareAll(c, wanted) && (c.Has(1) || wanted&value.Same != 0))
	}
}

func allEqual(c vm.Call) Value {
	for i := 1; i < len(c.Args); i++ {
		if !equal(c, c.Args[0], c.Args[i]) {
			return value.False
		}
	}
	return value.T
}

func equal(c vm.Call, x, y Value) bool {
	if x.IsImmediate() {
		return x.Is(y)
	} else if x.Buffer() != nil && y.Buffer() != nil && len(x.AsBuffer().Data) <= value.PollInterval {
		return string(x.AsBuffer().Data) == string(y.AsBuffer().Data)
	}
	return value.Equal(x, y, c.Poll)
}

func opposite(fn func(vm.Call) Value) func(vm.Call) Value {
	return func(c vm.Call) Value { return value.Bool(fn(c).IsNil()) }
}

func test(holds func(Value) bool) func(vm.Call) Value {
	return func(c vm.Call) Value { return value.Bool(holds(c.Args[0])) }
}
