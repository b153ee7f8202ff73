package dsp_test

import (
	"encoding/binary"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/dsp"
	"github.com/lbm-go/lbm/lisp/ext/internal/exttest"
)

func newRig(t testing.TB) exttest.Rig {
	return exttest.New(t, dsp.Extension(), lisp.Options{MaxMemory: 32 << 20})
}

func TestSmallSignals(t *testing.T) {
	newRig(t).Transcript(`
		(defun signal (xs) (let ((b (bufcreate (* 4 (length xs))))) { (looprange i 0 (length xs) (bufset-f32 b (* 4 i) (ix xs i))) b }))
		(defun show (b) (map (fn (i) (to-i (bufget-f32 b (* 4 i)))) (range (/ (buflen b) 4))))
		(defun both (z) (list (show (car z)) (show (cdr z))))
		(show (convolve (signal '(1 2 3)) (signal '(10 1)))) => (10 21 32 3)
		(show (correlate (signal '(1 2 3)) (signal '(10 1)))) => (12 23 30 0)
		(show (correlate (signal '(1 2)) (signal '(2 3 4)))) => (8 4 0 0)
		(both (complex-convolve (signal '(1 2)) (signal '(3 0)) (signal '(2)) (signal '(5)))) => ((-13 4) (11 10))
		(both (complex-correlate (signal '(1 2)) (signal '(3 0)) (signal '(2)) (signal '(5)))) => ((17 4) (1 -10))
		(both (fft (signal '(1 2 3)) (signal '(0 0 0)))) => ((6 -2 2 -2) (0 -2 0 2))
		(both (fft (signal '(6 -2 2 -2)) (signal '(0 -2 0 2)) 'inverse)) => ((1 2 3 0) (0 0 0 0))
		(convolve [0 0 0 64] [0 0 64 64] 'little-endian) => [0 0 192 64]
		(fft [0 0 128 63 0 0 0 64] (bufcreate 8) 'inverse 'little-endian) => ([0 0 192 63 0 0 0 191] . [0 0 0 0 0 0 0 0])
		(list (convolve [64 0 0 0 0] [64 0 0 0]) (convolve [] [])) => ([64 128 0 0] [])
		(list (fft (bufcreate 4) (bufcreate 4)) (fft (bufcreate 8) (bufcreate 12)) (fft (bufcreate 9) (bufcreate 9))) => (nil nil nil)
		(fft (bufcreate 8)) !! type_error
		(complex-convolve (bufcreate 8) (bufcreate 4) [] []) !! type_error as many bytes`)
}

func TestFFTAgreesWithTheDefinition(t *testing.T) {
	r, random := newRig(t), rand.New(rand.NewPCG(1, 2))
	for length := 2; length <= 256; length *= 2 {
		re, im := make([]float32, length), make([]float32, length)
		for i := range re {
			re[i], im[i] = random.Float32()-0.5, random.Float32()-0.5
		}
		reBytes, _ := binary.Append(nil, binary.BigEndian, re)
		imBytes, _ := binary.Append(nil, binary.BigEndian, im)
		result, err := r.Call(t.Context(), "fft", reBytes, imBytes)
		if err != nil {
			t.Fatal(err)
		}
		gotRe, gotIm, _ := result.Pair()
		for k := range length {
			var want complex128
			for n := range length {
				want += complex128(complex(re[n], im[n])) * cmplx.Rect(1, -2*math.Pi*float64(k*n)/float64(length))
			}
			if got := complex(sampleOf(gotRe, k), sampleOf(gotIm, k)); !(cmplx.Abs(got-want) < 1e-5) {
				t.Fatalf("bin %d of %d: got %v, want %v", k, length, got, want)
			}
		}
	}
}

func sampleOf(signal lisp.Value, n int) float64 {
	data, _ := signal.Bytes()
	return float64(math.Float32frombits(binary.BigEndian.Uint32(data[4*n:])))
}

func TestLimits(t *testing.T) {
	r := newRig(t)
	r.Transcript(`
		(def long (bufcreate 1000000))
		(def longer (bufcreate 8000000))
		(fft longer longer) !! out_of_memory
		(correlate longer longer) !! out_of_memory`)
	r.Cancels("(convolve long long)")
	r.Cancels("(complex-correlate long long long long)")
}

func TestAnyArguments(t *testing.T) { newRig(t).TakesAnyArguments("") }
