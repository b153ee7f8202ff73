package dsp

import (
	"encoding/binary"
	"math"

	"github.com/lbm-go/lbm/lisp"
)

const (
	sampleSize = 4
	// pollInterval is the samples worked on between two polls.
	pollInterval = 1 << 16
)

// A job is one call. It moves signals from and to the script's arrays, and paces the work on them.
type job struct {
	lisp.Call
	order     binary.ByteOrder
	sincePoll int
}

// newJob looks for the byte order among the arguments that follow the signals. Like LispBM, it ignores any others.
func newJob(c lisp.Call, signals int) *job {
	j := &job{Call: c, order: binary.BigEndian}
	for i := signals; i < c.Len(); i++ {
		if j.isOption(i, "little-endian") {
			j.order = binary.LittleEndian
		}
	}
	return j
}

func (j *job) isOption(i int, name string) bool {
	symbol, _ := j.Arg(i).Symbol()
	return symbol == name
}

func (j *job) work(samples int) {
	if j.sincePoll += samples; j.sincePoll > pollInterval {
		j.sincePoll = 0
		j.Poll()
	}
}

// length returns the samples in argument i. It ignores a part of one at the end, such as the zero byte that load-file adds.
func (j *job) length(i int) int { return len(j.Bytes(i)) / sampleSize }

func (j *job) load(data []byte, i int) float64 {
	j.work(1)
	return float64(math.Float32frombits(j.order.Uint32(data[i*sampleSize:])))
}

func (j *job) store(data []byte, i int, x float64) {
	j.work(1)
	j.order.PutUint32(data[i*sampleSize:], math.Float32bits(float32(x)))
}

// reals returns the signal that is argument i.
func (j *job) reals(i int) []float64 {
	j.Reserve(int64(j.length(i)) * 8)
	data, signal := j.Bytes(i), make([]float64, j.length(i))
	for n := range signal {
		signal[n] = j.load(data, n)
	}
	return signal
}

func (j *job) newComplexes(n int) []complex128 {
	j.Reserve(int64(n) * 16)
	return make([]complex128, n)
}

// complexes returns the signal whose parts are argument i and the next, padded with zeros to a length.
func (j *job) complexes(i, length int) []complex128 {
	re, im := j.Bytes(i), j.Bytes(i+1)
	if len(re) != len(im) {
		j.Reject(i+1, "as many bytes as the real part has")
	}
	signal := j.newComplexes(length)
	for n := range j.length(i) {
		signal[n] = complex(j.load(re, n), j.load(im, n))
	}
	return signal
}

// newReal returns a byte array of the samples that at gives.
func (j *job) newReal(length int, at func(n int) float64) lisp.Value {
	result, data := j.NewBytes(length * sampleSize)
	for n := range length {
		j.store(data, n, at(n))
	}
	return result
}

// newComplex is newReal for a pair of byte arrays.
func (j *job) newComplex(length int, at func(n int) complex128) lisp.Value {
	re, reData := j.NewBytes(length * sampleSize)
	im, imData := j.NewBytes(length * sampleSize)
	for n := range length {
		z := at(n)
		j.store(reData, n, real(z))
		j.store(imData, n, imag(z))
	}
	return j.NewPair(re, im)
}
