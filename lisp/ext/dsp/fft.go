package dsp

import (
	"math"
	"math/bits"

	"github.com/lbm-go/lbm/lisp"
)

func fft(c lisp.Call) lisp.Value {
	j := newJob(c, 2)
	if re, im := c.Bytes(0), c.Bytes(1); len(re) != len(im) || len(re)%sampleSize != 0 || j.length(0) < 2 {
		return lisp.Value{}
	}
	length := 1 << bits.Len(uint(j.length(0)-1))
	signal := j.complexes(0, length)
	j.transform(signal)
	if !j.isOption(2, "inverse") {
		return j.newComplex(length, func(n int) complex128 { return signal[n] })
	}
	// The inverse transform is the forward one read backwards.
	return j.newComplex(length, func(n int) complex128 {
		z := signal[(length-n)%length]
		return complex(real(z)/float64(length), imag(z)/float64(length))
	})
}

// transform replaces a signal, whose length is a power of two, with its spectrum, by the method of Cooley and Tukey.
func (j *job) transform(x []complex128) {
	shift := bits.LeadingZeros(uint(len(x) - 1))
	for i := range x {
		j.work(1)
		if mirror := int(bits.Reverse(uint(i)) >> shift); i < mirror {
			x[i], x[mirror] = x[mirror], x[i]
		}
	}
	roots := j.rootsOfUnity(len(x))
	for half := 1; half < len(x); half *= 2 {
		stride := len(roots) / half
		for start := 0; start < len(x); start += 2 * half {
			for k := range half {
				j.work(1)
				even, odd := x[start+k], x[start+half+k]*roots[k*stride]
				x[start+k], x[start+half+k] = even+odd, even-odd
			}
		}
	}
}

// rootsOfUnity returns the first half of the nth roots, clockwise. The second quarter
// is the first one turned, which makes -i exact, and with it the zeros in a simple spectrum.
func (j *job) rootsOfUnity(n int) []complex128 {
	roots := j.newComplexes(n / 2)
	roots[0] = 1
	for k := range n / 4 {
		j.work(1)
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(n))
		roots[k], roots[n/4+k] = complex(cos, -sin), complex(-sin, -cos)
	}
	return roots
}
