package crypto

import (
	"slices"

	"github.com/lbm-go/lbm/lisp"
)

// A block is a word of a Reed-Solomon code: a payload, then n parity bytes. Read as a polynomial
// with the highest degree first, it has the roots α¹ to αⁿ.

// checkBlock raises an error unless there is a block with so many bytes.
func checkBlock(c lisp.Call, payload, parity int64) {
	if parity < 2 || parity%2 != 0 {
		c.Fail("eval_error", "the parity must be an even number of bytes from 2 up, not %d", parity)
	} else if payload < 1 || payload > fieldOrder-parity {
		c.Fail("eval_error", "a block has a payload and at most %d bytes in all, not %d and %d of parity", fieldOrder, payload, parity)
	}
}

func blockSize(c lisp.Call) lisp.Value {
	payload, parity := c.Int(0), c.Int(1)
	checkBlock(c, payload, parity)
	return lisp.Int(payload + parity)
}

func blockArguments(c lisp.Call) (block []byte, parity int) {
	block, n := c.WritableBytes(0), c.Int(1)
	checkBlock(c, int64(len(block))-n, n)
	return block, int(n)
}

func encodeBlock(c lisp.Call) lisp.Value {
	addParity(blockArguments(c))
	return c.Arg(0)
}

func decodeBlock(c lisp.Call) lisp.Value {
	if wrong, ok := repair(blockArguments(c)); ok {
		return lisp.Int(int64(wrong))
	}
	return lisp.Int(-1)
}

// addParity fills the last n bytes of block.
func addParity(block []byte, n int) {
	generator := polynomial{1}
	for i := 1; i <= n; i++ {
		generator = generator.times(polynomial{alpha(i), 1})
	}
	payload := len(block) - n
	clear(block[payload:])
	remainder := slices.Clone(block)
	for i := range payload {
		for j := 1; j <= n; j++ {
			remainder[i+j] ^= times(remainder[i], generator[n-j])
		}
	}
	copy(block[payload:], remainder[payload:])
}

// repair mends a block that has n parity bytes, and returns how many bytes were wrong.
// If it finds more than n/2, it changes nothing and returns false.
func repair(block []byte, n int) (int, bool) {
	word := polynomial(slices.Clone(block))
	slices.Reverse(word)
	syndromes := make(polynomial, n)
	for i := range syndromes {
		syndromes[i] = word.at(alpha(i + 1))
	}
	locator := errorLocator(syndromes)
	var wrong []int
	for degree := range word {
		if locator.at(alpha(-degree)) == 0 {
			wrong = append(wrong, degree)
		}
	}
	if len(wrong) != len(locator)-1 || len(wrong) > n/2 {
		return 0, false
	}
	// Forney's formula gives the error at each place.
	evaluator, slope := syndromes.times(locator)[:n], locator.derivative()
	for _, degree := range wrong {
		x := alpha(-degree)
		block[len(block)-1-degree] ^= times(evaluator.at(x), inverse(slope.at(x)))
	}
	return len(wrong), true
}

// errorLocator returns, by the method of Berlekamp and Massey, the shortest recurrence that yields the syndromes.
// It has the root α⁻ᵈ for an error in the term of degree d.
func errorLocator(syndromes []byte) polynomial {
	locator, correction := make(polynomial, len(syndromes)+1), polynomial{1}
	locator[0] = 1
	length := 0
	for i := range syndromes {
		correction = slices.Insert(correction, 0, 0)
		var discrepancy byte
		for j := 0; j <= length; j++ {
			discrepancy ^= times(locator[j], syndromes[i-j])
		}
		if discrepancy == 0 {
			continue
		}
		before := slices.Clone(locator[:length+1])
		for j, c := range correction {
			locator[j] ^= times(discrepancy, c)
		}
		if 2*length <= i {
			length, correction = i+1-length, before.times(polynomial{inverse(discrepancy)})
		}
	}
	return locator[:length+1]
}
