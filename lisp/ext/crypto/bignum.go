package crypto

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/lbm-go/lbm/lisp"
)

// wordSize is the bytes in a word of a bignum. Scripts can see how many words a result has,
// so each function here gives it as many as LispBM does.
const wordSize = 4

// bignumBytes returns argument i, which must be whole words.
func bignumBytes(c lisp.Call, i int) []byte {
	data := c.Bytes(i)
	if len(data)%wordSize != 0 {
		c.Fail("eval_error", "argument %d has %d bytes, which is not a multiple of %d", i+1, len(data), wordSize)
	}
	return data
}

// operand returns the bignum that is argument i, and counts the memory for working with it.
func operand(c lisp.Call, i int) *big.Int {
	const copies = 6 // of an operand, among the parts and results of a calculation
	data := bignumBytes(c, i)
	c.Reserve(copies * int64(len(data)))
	data = slices.Clone(data)
	slices.Reverse(data)
	c.Poll()
	return new(big.Int).SetBytes(data)
}

// divisor is operand for one that must not be zero.
func divisor(c lisp.Call, i int) *big.Int {
	x := operand(c, i)
	if x.Sign() == 0 {
		c.Fail("division_by_zero", "argument %d is zero", i+1)
	}
	return x
}

// words returns how many x needs, which is one for zero.
func words(x *big.Int) int { return max(1, (x.BitLen()+8*wordSize-1)/(8*wordSize)) }

func newBignum(c lisp.Call, x *big.Int, words int) lisp.Value {
	result, data := c.NewBytes(words * wordSize)
	slices.Reverse(x.FillBytes(data))
	return result
}

func calculatorFor(c lisp.Call) calculator { return calculator{c.Poll, sliceCost, powerCost} }

func fromWord(c lisp.Call) lisp.Value {
	result, data := c.NewBytes(wordSize)
	binary.LittleEndian.PutUint32(data, uint32(c.Int(0)))
	return result
}

func toWord(c lisp.Call) lisp.Value {
	x := operand(c, 0)
	if words(x) > 1 {
		c.Fail("eval_error", "a number of %d bits does not fit in a u32", x.BitLen())
	}
	return c.NewInt(lisp.TypeU32, x.Int64())
}

func fromBytes(c lisp.Call) lisp.Value { return reversed(c, bignumBytes(c, 0)) }

func toBytes(c lisp.Call) lisp.Value { return reversed(c, c.Bytes(0)) }

func reversed(c lisp.Call, data []byte) lisp.Value {
	result, out := c.NewBytes(len(data))
	copy(out, data)
	slices.Reverse(out)
	return result
}

func compare(c lisp.Call) lisp.Value { return lisp.Int(int64(operand(c, 0).Cmp(operand(c, 1)))) }

func add(c lisp.Call) lisp.Value {
	a, b := operand(c, 0), operand(c, 1)
	return newBignum(c, new(big.Int).Add(a, b), max(words(a), words(b))+1)
}

func subtract(c lisp.Call) lisp.Value {
	a, b := operand(c, 0), operand(c, 1)
	if a.Cmp(b) < 0 {
		c.Fail("eval_error", "the second number is the greater, and a bignum cannot be negative")
	}
	return newBignum(c, new(big.Int).Sub(a, b), words(a))
}

func multiply(c lisp.Call) lisp.Value {
	a, b := operand(c, 0), operand(c, 1)
	return newBignum(c, calculatorFor(c).multiply(a, b), words(a)+words(b))
}

func divide(c lisp.Call) lisp.Value {
	a, b := operand(c, 0), divisor(c, 1)
	if a.Cmp(b) < 0 {
		return c.NewPair(newBignum(c, new(big.Int), 1), newBignum(c, a, words(a)))
	}
	quotient, remainder := calculatorFor(c).divide(a, b)
	return c.NewPair(newBignum(c, quotient, words(a)), newBignum(c, remainder, words(b)))
}

func power(c lisp.Call) lisp.Value {
	a, e, m := operand(c, 0), operand(c, 1), divisor(c, 2)
	return newBignum(c, calculatorFor(c).power(a, e, m), words(m))
}
