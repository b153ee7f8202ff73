package dsp

import (
	"math/cmplx"

	"github.com/lbm-go/lbm/lisp"
)

type sample interface{ float64 | complex128 }

// convolve returns sample n of the convolution of a and b.
func convolve[T sample](a, b []T, n int) (sum T) {
	for k := max(0, n-len(a)+1); k < min(len(b), n+1); k++ {
		sum += a[n-k] * b[k]
	}
	return sum
}

// correlate returns sample n of the correlation of a and b.
func correlate[T sample](a, b []T, n int) (sum T) {
	for k := range min(len(b), len(a)-n) {
		sum += a[n+k] * b[k]
	}
	return sum
}

// combine returns the length of what operation makes of a and b, and a function that gives its samples.
func combine[T sample](j *job, a, b []T, operation func(a, b []T, n int) T) (int, func(n int) T) {
	return max(0, len(a)+len(b)-1), func(n int) T {
		j.work(min(len(a), len(b)))
		return operation(a, b, n)
	}
}

func onReals(operation func(a, b []float64, n int) float64) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value {
		j := newJob(c, 2)
		return j.newReal(combine(j, j.reals(0), j.reals(1), operation))
	}
}

func complexOperands(c lisp.Call) (j *job, a, b []complex128) {
	j = newJob(c, 4)
	return j, j.complexes(0, j.length(0)), j.complexes(2, j.length(2))
}

func complexConvolve(c lisp.Call) lisp.Value {
	j, a, b := complexOperands(c)
	return j.newComplex(combine(j, a, b, convolve))
}

func complexCorrelate(c lisp.Call) lisp.Value {
	j, a, b := complexOperands(c)
	for k := range b {
		b[k] = cmplx.Conj(b[k])
	}
	return j.newComplex(combine(j, a, b, correlate))
}
