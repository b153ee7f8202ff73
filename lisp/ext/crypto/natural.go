package crypto

import (
	"math/big"
	"math/bits"
)

// One operation of math/big cannot be stopped, so long ones are cut into slices with a poll between them.
const (
	// sliceCost is the products of two words that one slice may take: a few milliseconds' worth.
	sliceCost = 1 << 22
	// powerCost is the same for a whole modular power, and lets RSA with 4096 bits be one.
	powerCost = 1 << 25
)

// A calculator does arithmetic on natural numbers, and leaves its operands as they are.
type calculator struct {
	poll      func()
	sliceCost int
	powerCost int64
}

// digits calls visit with x in a base of its choice, most significant digit first. A digit
// is so short that multiplying it by y is one slice of work, and stands for the words from low up to high.
func (c calculator) digits(x, y *big.Int, visit func(digit *big.Int, low, high int)) {
	words, width := x.Bits(), max(1, c.sliceCost/(len(y.Bits())+1))
	for high := len(words); high > 0; high -= width {
		c.poll()
		low := max(0, high-width)
		visit(new(big.Int).SetBits(words[low:high]), low, high)
	}
}

func shiftWords(x *big.Int, n int) *big.Int { return x.Lsh(x, uint(n)*bits.UintSize) }

func (c calculator) multiply(x, y *big.Int) *big.Int {
	if len(x.Bits()) > len(y.Bits()) {
		x, y = y, x
	}
	var product, part big.Int
	c.digits(x, y, func(digit *big.Int, low, high int) {
		product.Add(shiftWords(&product, high-low), part.Mul(digit, y))
	})
	return &product
}

// divide needs a y that is not zero.
func (c calculator) divide(x, y *big.Int) (quotient, remainder *big.Int) {
	words, remainder := make([]big.Word, len(x.Bits())), new(big.Int)
	var dividend, part big.Int
	c.digits(x, y, func(digit *big.Int, low, high int) {
		part.QuoRem(dividend.Add(shiftWords(remainder, high-low), digit), y, remainder)
		copy(words[low:], part.Bits())
	})
	return new(big.Int).SetBits(words), remainder
}

// power returns x to the power of e, modulo an m that is not zero.
func (c calculator) power(x, e, m *big.Int) *big.Int {
	_, x = c.divide(x, m)
	const overhead = 8 // of one multiplication, as words of m
	size := int64(len(m.Bits())) + overhead
	if int64(e.BitLen()) <= c.powerCost/(size*size) {
		return x.Exp(x, e, m)
	}
	result := big.NewInt(1)
	for i := e.BitLen() - 1; i >= 0; i-- {
		c.poll()
		_, result = c.divide(c.multiply(result, result), m)
		if e.Bit(i) == 1 {
			_, result = c.divide(c.multiply(result, x), m)
		}
	}
	return result
}
