package builtin

import (
	"math"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func mathematics() Family {
	unary := func(name string, f func(float64) float64, doc, example string) Entry {
		return Entry{
			Form:    "(" + name + " x)",
			Doc:     doc,
			Example: example,
			traits:  pure | badIsEval,
			fn:      func(c vm.Call) Value { return c.Mode.Float(f(float(c, 0))) },
			quick: quick{1, func(mode value.Mode, result, x, _ *Value) bool {
				ok := x.IsNumber()
				if ok {
					result.Set(mode.Float(f(plainFloat(mode, *x))))
				}
				return ok
			}},
		}
	}
	binary := func(form string, f func(float64, float64) float64, doc, example string) Entry {
		return Entry{
			Form:    form,
			Doc:     doc,
			Example: example,
			traits:  pure | badIsEval,
			fn:      func(c vm.Call) Value { return c.Mode.Float(f(float(c, 0), float(c, 1))) },
		}
	}
	const intro = "These take any number and compute in f32, or in f64 if numbers are wide. Angles are in radians."
	return Family{"Mathematics", intro, []Entry{
		unary("sin", math.Sin, "The sine.", "(sin 0.5) => 0.479426f32"),
		unary("cos", math.Cos, "The cosine.", "(cos 0) => 1.000000f32"),
		unary("tan", math.Tan, "The tangent.", "(tan 1) => 1.557408f32"),
		unary("asin", math.Asin, "The arc sine.", "(asin 1) => 1.570796f32"),
		unary("acos", math.Acos, "The arc cosine.", "(acos -1) => 3.141593f32"),
		unary("atan", math.Atan, "The arc tangent.", "(atan 1) => 0.785398f32"),
		binary("(atan2 y x)", math.Atan2, "The angle of the point (x, y).", "(atan2 1 0) => 1.570796f32"),
		binary("(pow x y)", math.Pow, "`x` to the power of `y`.", "(pow 2 10) => 1024.000000f32"),
		unary("exp", math.Exp, "e to the power of `x`.", "(exp 1) => 2.718282f32"),
		unary("sqrt", math.Sqrt, "The square root.", "(sqrt 16) => 4.000000f32"),
		unary("log", math.Log, "The natural logarithm.", "(log 1) => 0.000000f32"),
		unary("log10", math.Log10, "The decimal logarithm.", "(log10 1000) => 3.000000f32"),
		unary("floor", math.Floor, "Rounds down.", "(floor -1.5) => -2.000000f32"),
		unary("ceil", math.Ceil, "Rounds up.", "(ceil 1.2) => 2.000000f32"),
		unary("round", math.Round, "Rounds to the nearest, a half away from zero.", "(round 2.5) => 3.000000f32"),
		{
			Form:    "(deg2rad x...)",
			Doc:     "Degrees to radians; several give a list.",
			Example: "(deg2rad 180) => 3.141593f32",
			fn:      scaled(math.Pi / 180),
			traits:  pure | badIsEval,
		},
		{
			Form:    "(rad2deg x...)",
			Doc:     "Radians to degrees; several give a list.",
			Example: "(rad2deg 0 1) => (0.000000f32 57.295780f32)",
			fn:      scaled(180 / math.Pi),
			traits:  pure | badIsEval,
		},
		{
			Form:    "(is-nan x)",
			Doc:     "Tests for not-a-number.",
			Example: "(is-nan (sqrt -1)) => t",
			traits:  pure,
			fn:      func(c vm.Call) Value { return value.Bool(math.IsNaN(c.Number(0).Float64())) },
		},
		{
			Form:    "(is-inf x)",
			Doc:     "Tests for an infinity.",
			Example: "(is-inf (log 0)) => t",
			traits:  pure,
			fn:      func(c vm.Call) Value { return value.Bool(math.IsInf(c.Number(0).Float64(), 0)) },
		},
		{
			Form:    "(seed n)",
			Doc:     "Restarts the random numbers. Each interpreter starts with the same seed.",
			Example: "(seed 42) => t",
			traits:  contained | badIsEval,
			fn:      func(c vm.Call) Value { c.Seed = word(c, 0); return value.T },
		},
		{
			Form:    "(random ignored...)",
			Doc:     "The next random u below `(rand-max)`. It is no use for secrets.",
			Example: "(seed 42) (random) => 268420333u",
			fn:      random(value.KindU),
			traits:  contained,
		},
		{
			Form:    "(rand ignored...)",
			Doc:     "As `random`, but an i32.",
			Example: "(< -1 (rand)) => t",
			fn:      random(value.KindI32),
			traits:  contained,
		},
		{
			Form:    "(rand-max ignored...)",
			Doc:     "The bound of the random numbers.",
			Example: "(rand-max) => 268435183u32",
			fn:      func(c vm.Call) Value { return integer(c, value.KindU32, randomModulus) },
			traits:  contained,
		},
	}}
}

func float(c vm.Call, i int) float64 { return plainFloat(c.Mode, c.Number(i)) }

// plainFloat returns the number v, rounded as a plain float.
func plainFloat(mode value.Mode, v Value) float64 {
	if mode == value.Wide {
		return v.Float64()
	}
	return float64(v.Float32())
}

func always(v Value) func(vm.Call) Value { return func(vm.Call) Value { return v } }

func scaled(factor float64) func(vm.Call) Value {
	return func(c vm.Call) Value {
		results := make([]Value, len(c.Args))
		for i := range results {
			results[i] = c.Mode.Float(float(c, i) * plainFloat(c.Mode, value.F64(factor)))
		}
		if len(results) == 1 {
			return results[0]
		}
		return c.NewList(results...)
	}
}

// A linear congruential generator in 32 bits, which gives LispBM's sequences.
const firstSeed, randomFactor, randomStep, randomModulus = 177739, 268435043, 268434949, 268435183

// integer returns n in the type that LispBM gives it, unless plain integers are wide.
func integer(c vm.Call, kind value.Kind, n int64) Value {
	if c.Mode == value.Wide {
		return c.Mode.Int(n)
	}
	return value.Integer(kind, n)
}

func random(kind value.Kind) func(vm.Call) Value {
	return func(c vm.Call) Value {
		c.Seed = (c.Seed*randomFactor + randomStep) % randomModulus
		return integer(c, kind, int64(c.Seed))
	}
}
