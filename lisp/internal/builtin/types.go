package builtin

import (
	"math"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

var poolType = value.Reserve("type-dm")

func types() Family {
	to := func(name string, kind value.Kind, example string) Entry {
		return Entry{
			Form:    "(to-" + name + " x)",
			Doc:     "Converts a number to " + name + ". Anything else gives 0.",
			Example: example,
			traits:  pure,
			fn:      func(c vm.Call) Value { return convert(c, kind, c.Args[0]) },
			quick:   quick{1, func(mode value.Mode, result, x, _ *Value) bool { return convertQuickly(mode, kind, result, x) }},
		}
	}
	return Family{"Types and symbols", "", []Entry{
		{
			Form:    "(type-of x)",
			Doc:     "The symbol that names the type.",
			Example: `(map type-of '(1 1.0 a "a" (1))) => (type-i type-float type-symbol type-array type-list)`,
			fn:      typeOf,
			traits:  pure,
		},
		{
			Form:    "(number? x)",
			Doc:     "Tests for a number.",
			Example: "(number? 1u32) => t",
			fn:      test(Value.IsNumber),
			traits:  pure | countIsType,
		},
		{
			Form:    "(list? x)",
			Doc:     "Tests for a pair or nil.",
			Example: "(list? nil) => t",
			fn:      test(Value.IsList),
			traits:  pure | countIsType,
		},
		{
			Form:    "(string? x)",
			Doc:     "Tests for printable ASCII that ends with a zero byte. With wide numbers any UTF-8 text counts, also the empty one.",
			Example: `(string? "abc") => t`,
			fn:      isString,
			traits:  pure | countIsType,
		},
		{
			Form:    "(constant? x)",
			Doc:     "Tests for a list or array that is read-only.",
			Example: "@const-start (def xs '(1)) @const-end (constant? xs) => t",
			fn:      test(Value.IsConst),
			traits:  contained | countIsType,
		},
		{
			Form:    "(identity x)",
			Doc:     "Returns `x`.",
			Example: "(identity 1) => 1",
			fn:      func(c vm.Call) Value { return c.Args[0] },
			traits:  pure | countIsType,
		},
		to("byte", value.KindByte, "(to-byte 300) => 44b"),
		to("i", value.KindI, "(to-i -2.7) => -2"),
		to("u", value.KindU, "(to-u -1) => 268435455u"),
		to("i32", value.KindI32, "(to-i32 1) => 1i32"),
		to("u32", value.KindU32, "(to-u32 -1) => 4294967295u32"),
		to("i64", value.KindI64, "(to-i64 1) => 1i64"),
		to("u64", value.KindU64, "(to-u64 1) => 1u64"),
		to("float", value.KindF32, "(to-float 1) => 1.000000f32"),
		to("double", value.KindF64, "(to-double 1) => 1.000000f64"),
		{
			Form:    "(sym2str symbol)",
			Doc:     "The name of a symbol.",
			Example: `(sym2str 'Apa) => "apa"`,
			traits:  pure,
			fn:      func(c vm.Call) Value { return c.NewString([]byte(c.Symbol(0).Name)) },
		},
		{
			Form:    "(str2sym string)",
			Doc:     "The symbol of that name, with its case kept.",
			Example: `(str2sym "apa") => apa`,
			fn:      stringToSymbol,
			traits:  pure,
		},
		{
			Form:    "(sym2u symbol)",
			Doc:     "The number that a symbol has in this interpreter.",
			Example: "(sym2u nil) => 0u",
			fn:      func(c vm.Call) Value { return value.Integer(value.KindU, int64(c.Symbol(0).ID())) },
			traits:  contained,
		},
		{
			Form:    "(u2sym n)",
			Doc:     "The symbol of that number.",
			Example: "(u2sym (sym2u 'apa)) => apa",
			fn:      numberToSymbol,
			traits:  contained,
		},
	}}
}

func typeOf(c vm.Call) Value {
	if _, ok := c.Args[0].Object().(*pool); ok {
		return poolType
	}
	return c.Args[0].Type()
}

func isString(c vm.Call) Value {
	_, ok := value.Printable(c.Args[0], false, c.Poll)
	if !ok && c.Mode == value.Wide {
		_, ok = value.WideText(c.Args[0], c.Poll)
	}
	return value.Bool(ok)
}

// convert is value.Convert, but a float that overflows an i32 gives its least value, as on LispBM's x86.
// Under Wide, an i and an f32 stand for the plain integer and the plain float.
func convert(c vm.Call, kind value.Kind, v Value) Value {
	if c.Mode == value.Wide && kind == value.KindF32 {
		return value.F64(v.Float64())
	} else if c.Mode == value.Wide && kind == value.KindI {
		if f := v.Float64(); !(f >= -1<<63 && f < 1<<63) && !(v.IsInteger() && v.Int64() > 0) {
			c.Overflow()
		}
		return c.Mode.Int(v.Int64())
	} else if f := v.Float64(); !v.IsInteger() && kind == value.KindI32 && !(math.Abs(f) < 1<<31) {
		return value.Integer(kind, math.MinInt32)
	}
	return value.Convert(kind, v)
}

func convertQuickly(mode value.Mode, kind value.Kind, result, x *Value) bool {
	switch k := x.Kind(); {
	case kind == value.KindF32 && x.IsNumber():
		result.Set(mode.Float(plainFloat(mode, *x)))
	case kind > value.KindU32 || k < value.KindByte || k > value.KindF64:
		return false
	case k <= value.KindU32 && kind == value.KindI:
		result.Set(mode.Int(x.AsInt64()))
	case k <= value.KindU32:
		result.Set(value.Integer(kind, x.AsInt64()))
	case k >= value.KindF32 && math.Abs(x.Float64()) < value.MaxInt:
		result.Set(value.Integer(kind, int64(x.Float64())))
	default:
		return false
	}
	return true
}

func stringToSymbol(c vm.Call) Value {
	name := c.Text(0)
	if len(name) == 0 {
		return value.Nil
	}
	c.Reserve(int64(len(name)))
	return c.Intern(string(name))
}

func numberToSymbol(c vm.Call) Value {
	symbol, ok := c.Symbols.ByID(c.Number(0).Int64())
	if !ok || c.Args[0].Kind() != value.KindU {
		c.Reject(0, "the u that sym2u returned")
	}
	return symbol
}
