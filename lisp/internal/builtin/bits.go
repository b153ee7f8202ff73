package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func bits() Family {
	const intro = "The result has the type of the first argument, which is an integer."
	return Family{"Bits", intro, []Entry{
		{
			Form:    "(bitwise-and x y)",
			Doc:     "The bits set in both.",
			Example: "(bitwise-and 12 10) => 8",
			fn:      chain(value.And),
			inline:  code.OpAnd,
			traits:  pure,
		},
		{
			Form:    "(bitwise-or x y)",
			Doc:     "The bits set in either.",
			Example: "(bitwise-or 12u32 10) => 14u32",
			fn:      chain(value.Or),
			inline:  code.OpOr,
			traits:  pure,
		},
		{
			Form:    "(bitwise-xor x y)",
			Doc:     "The bits set in just one.",
			Example: "(bitwise-xor 12 10) => 6",
			fn:      chain(value.Xor),
			inline:  code.OpXor,
			traits:  pure,
		},
		{
			Form:    "(bitwise-not x)",
			Doc:     "Inverts every bit.",
			Example: "(bitwise-not 0) => -1",
			traits:  pure,
			fn:      func(c vm.Call) Value { return c.Calculate(value.Xor, c.Args[0], value.Int(-1), 0, 0) },
		},
		{
			Form:    "(shl x n)",
			Doc:     "Shifts left.",
			Example: "(shl 1 4) => 16",
			fn:      chain(value.Shl),
			inline:  code.OpShl,
			traits:  pure,
		},
		{
			Form:    "(shr x n)",
			Doc:     "Shifts right, keeping the sign.",
			Example: "(shr -16 2) => -4",
			fn:      chain(value.Shr),
			inline:  code.OpShr,
			traits:  pure,
		},
		{
			Form:    "(bits-enc-int x offset number bits)",
			Doc:     "Puts `number` in a field of `x`. The result is an i, or an i32 if it needs that.",
			Example: "(bits-enc-int 0 4 3 2) => 48",
			fn:      encodeField,
			traits:  pure | badIsEval,
		},
		{
			Form:    "(bits-dec-int x offset bits)",
			Doc:     "Reads a field of `x`, as an i or an i32.",
			Example: "(bits-dec-int 48 4 2) => 3",
			fn:      decodeField,
			traits:  pure | badIsEval,
		},
	}}
}

func word(c vm.Call, i int) uint32 { return uint32(c.Number(i).Int64()) }

func encodeField(c vm.Call) Value {
	offset := word(c, 1)
	mask := (uint64(1)<<word(c, 3) - 1) << offset
	return field(c, pattern(c, 0)&^mask|pattern(c, 2)<<offset&mask)
}

func decodeField(c vm.Call) Value { return field(c, pattern(c, 0)>>word(c, 1)&(1<<word(c, 2)-1)) }

// pattern returns the bits of argument i: 32 of them, or 64 if numbers are wide.
func pattern(c vm.Call, i int) uint64 {
	if c.Mode == value.Wide {
		return uint64(c.Number(i).Int64())
	}
	return uint64(word(c, i))
}

func field(c vm.Call, bits uint64) Value {
	if c.Mode == value.Wide {
		return c.Mode.Int(int64(bits))
	} else if uint32(bits) > value.MaxInt {
		return value.Integer(value.KindI32, int64(bits))
	}
	return value.Int(int(uint32(bits)))
}
