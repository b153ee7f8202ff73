package crypto

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// TestSlicesAgreeWithWholeOperations makes the slices so thin that small numbers need many.
func TestSlicesAgreeWithWholeOperations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func(most int) *big.Int {
		words := make([]big.Word, random.IntN(most))
		for i := range words {
			words[i] = []big.Word{0, ^big.Word(0), big.Word(random.Uint())}[random.IntN(3)]
		}
		return new(big.Int).SetBits(words)
	}
	for range 500 {
		c := calculator{poll: func() {}, sliceCost: random.IntN(40)}
		x, e, y := number(20), number(3), number(10)
		y.Add(y, big.NewInt(1))
		wantQuotient, wantRemainder := new(big.Int).QuoRem(x, y, new(big.Int))
		wantProduct, wantPower := new(big.Int).Mul(x, y), new(big.Int).Exp(x, e, y)
		if got := c.multiply(x, y); got.Cmp(wantProduct) != 0 {
			t.Fatalf("%x * %x: got %x", x, y, got)
		}
		if quotient, remainder := c.divide(x, y); quotient.Cmp(wantQuotient) != 0 || remainder.Cmp(wantRemainder) != 0 {
			t.Fatalf("%x / %x: got %x and %x", x, y, quotient, remainder)
		}
		if got := c.power(x, e, y); got.Cmp(wantPower) != 0 {
			t.Fatalf("%x ^ %x mod %x: got %x", x, e, y, got)
		}
	}
}
