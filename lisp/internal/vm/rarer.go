package vm

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// near is how far the dispatch loop walks along a list. A longer walk must poll.
const near = 32

// rarerCase does for the dispatch loop what is too large to stand in it, but needs no
// more than the registers: numbers of any type, and short walks. It reports whether
// it could, which it cannot if there is an error to raise, and the outcome of a test.
func rarerCase(in *code.Instr, regs *Value) (done, holds bool) {
	x, y := *regs.At(in.B), *operandY(in, regs)
	var result Value
	switch {
	case in.Op <= code.OpShr:
		result, done = operatorOf(in.Op).Apply(x, y)
	case in.Op == code.OpAssoc:
		result, done = nearAssociation(x, y)
	default:
		done = x.IsNumber() && y.IsNumber()
		return done, done && value.Compare(x, y)&orders[in.Op] != 0
	}
	if !done || result.IsError() {
		return false, false
	}
	regs.At(in.A).Set(result)
	return true, false
}

// operatorOf relies on both packages listing the operators in the same order.
func operatorOf(op code.Op) value.Operator { return value.Operator(op - code.OpAdd) }

// orders holds, for each comparison, the outcomes in which it is true.
var orders = [...]value.Order{
	code.OpLess: value.Below, code.OpLessEq: value.Below | value.Same, code.OpRange: value.Below,
	code.OpGreater: value.Above, code.OpGreaterEq: value.Above | value.Same, code.OpNumEq: value.Same,
}

// nearPair returns what follows n items of a list, or nil if that is too far.
func nearPair(list Value, n uint64) Value {
	for ; n > 0; n-- {
		if n > near || !list.IsCons() {
			return value.Nil
		}
		list = list.AsCons().Cdr
	}
	return list
}

func nearAssociation(list, key Value) (Value, bool) {
	for n := 0; n < near && list.IsCons() && list.AsCons().Car.IsCons(); n++ {
		if pair := list.AsCons().Car.AsCons(); pair.Car.Is(key) {
			return pair.Cdr, key.IsImmediate()
		}
		list = list.AsCons().Cdr
	}
	return value.Nil, list.IsNil() && key.IsImmediate()
}
