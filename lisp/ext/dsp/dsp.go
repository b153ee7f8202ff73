// Package dsp gives scripts LispBM's signal processing: the Fourier transform, convolution and correlation.
//
// Scripts hold a signal as byte arrays of f32. Here it is a slice of float64 or complex128, and is rounded once, at the end.
package dsp

import "github.com/lbm-go/lbm/lisp"

// Extension returns the signal functions, for [lisp.Interp.Use].
func Extension() *lisp.Extension { return extension }

const introduction = "A signal is a byte array of `f32` samples, as `bufset-f32` writes them. They are big-endian, unless a " +
	"function is given `'little-endian` as its order. A complex signal is two arrays of one length, its real and its imaginary parts, " +
	"and a complex result is a pair of them. Sums are made in 64 bits and then rounded, so the last bits may differ from LispBM's."

var extension = &lisp.Extension{Name: "dsp", Doc: introduction, ArityError: "type_error", Functions: []lisp.Function{
	{
		Form: "(fft re im options...)",
		Doc: "Gives the Fourier transform of a signal, padded with zeros to a power of two. The options are `'inverse`, which must " +
			"come first and divides by the length, and `'little-endian`. " +
			"Gives nil unless `re` and `im` hold the same whole number of samples, which is two or more.",
		Example: `(bufget-f32 (car (fft [63 128 0 0 64 0 0 0] (bufcreate 8))) 0) => 3.000000f32`,
		Run:     fft,
	},
	{
		Form:    "(convolve signal filter [order])",
		Doc:     "Gives the convolution of two signals, which has one sample less than the two together.",
		Example: `(bufget-f32 (convolve [63 128 0 0 64 0 0 0] [64 64 0 0]) 4) => 6.000000f32`,
		Run:     onReals(convolve),
	},
	{
		Form: "(correlate a b [order])",
		Doc: "Gives the correlation of two signals: sample n is the sum of `a[n+k]` times `b[k]`. " +
			"It is as long as their convolution, and so ends in zeros.",
		Example: `(bufget-f32 (correlate [63 128 0 0 64 0 0 0] [63 128 0 0 64 0 0 0]) 0) => 5.000000f32`,
		Run:     onReals(correlate),
	},
	{
		Form:    "(complex-convolve signal-re signal-im filter-re filter-im [order])",
		Doc:     "Is `convolve` for complex signals.",
		Example: `(let ((re [0 0 0 0]) (im [64 0 0 0])) (bufget-f32 (car (complex-convolve re im re im)) 0)) => -4.000000f32`,
		Run:     complexConvolve,
	},
	{
		Form:    "(complex-correlate a-re a-im b-re b-im [order])",
		Doc:     "Is `correlate` for complex signals, with the conjugate of `b`.",
		Example: `(let ((re [0 0 0 0]) (im [64 0 0 0])) (bufget-f32 (car (complex-correlate re im re im)) 0)) => 4.000000f32`,
		Run:     complexCorrelate,
	},
}}
