package crypto

// The field of Reed-Solomon codes here is GF(256) modulo x⁸+x⁴+x³+x²+1, and α is x. Adding is xor.
const (
	fieldModulus = 0x11d
	fieldOrder   = 255 // of α
)

// powers[i] is αⁱ, and logarithms is its inverse.
var powers, logarithms = func() (powers [fieldOrder]byte, logarithms [256]int) {
	x := 1
	for i := range powers {
		powers[i], logarithms[x] = byte(x), i
		if x <<= 1; x > 0xff {
			x ^= fieldModulus
		}
	}
	return powers, logarithms
}()

// alpha returns αⁿ, for n from -255 up.
func alpha(n int) byte { return powers[(n+fieldOrder)%fieldOrder] }

func times(a, b byte) byte {
	if a == 0 || b == 0 {
		return 0
	}
	return alpha(logarithms[a] + logarithms[b])
}

// inverse returns 1/a, for an a that is not zero.
func inverse(a byte) byte { return alpha(-logarithms[a]) }

// A polynomial holds the coefficient of xⁱ at index i.
type polynomial []byte

func (p polynomial) at(x byte) (y byte) {
	for i := len(p) - 1; i >= 0; i-- {
		y = times(y, x) ^ p[i]
	}
	return y
}

func (p polynomial) times(q polynomial) polynomial {
	product := make(polynomial, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] ^= times(a, b)
		}
	}
	return product
}

// derivative keeps only the terms of odd degree, since in this field 2 is 0.
func (p polynomial) derivative() polynomial {
	d := make(polynomial, len(p)-1)
	for i := 1; i < len(p); i += 2 {
		d[i-1] = p[i]
	}
	return d
}
