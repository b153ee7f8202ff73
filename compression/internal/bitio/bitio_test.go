package bitio_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"
	"testing/iotest"

	"github.com/lbm-go/lbm/compression/internal/bitio"
)

func TestLowBitComesFirst(t *testing.T) {
	var w bitio.Writer
	w.WriteBits(0b1, 1)
	w.WriteBits(0b11_0000_0010, 10)
	w.Align()
	if got, want := w.Bytes(), []byte{0b101, 0b110}; !bytes.Equal(got, want) {
		t.Errorf("got %08b, want %08b", got, want)
	}
}

func TestRoundTrip(t *testing.T) {
	type field struct {
		value uint32
		width uint
	}
	rng := rand.New(rand.NewPCG(1, 1))
	fields := make([]field, 40000)
	var w bitio.Writer
	var packed bytes.Buffer
	for i := range fields {
		width := rng.UintN(33)
		fields[i] = field{uint32(rng.Uint64N(1 << width)), width}
		w.WriteBits(fields[i].value, width)
		if i%1000 == 0 {
			w.Drain(&packed)
		}
	}
	length := w.Len()
	w.Align()
	w.Drain(&packed)

	for name, reset := range map[string]func(*bitio.Reader){
		"slice":    func(r *bitio.Reader) { r.ResetBytes(packed.Bytes()) },
		"stream":   func(r *bitio.Reader) { r.Reset(iotest.DataErrReader(bytes.NewReader(packed.Bytes()))) },
		"one byte": func(r *bitio.Reader) { r.Reset(iotest.OneByteReader(bytes.NewReader(packed.Bytes()))) },
	} {
		var r bitio.Reader
		reset(&r)
		for i, f := range fields {
			if got, ok := r.ReadBits(f.width); !ok || got != f.value {
				t.Fatalf("%s: field %d is %#x, %v; want %#x", name, i, got, ok, f.value)
			}
		}
		if r.Offset() != length {
			t.Errorf("%s: offset %d, want %d", name, r.Offset(), length)
		}
		if r.Align() != 0 || r.Need(1) || r.Peek(32) != 0 || r.Err() != io.EOF {
			t.Errorf("%s: no clean end: %v", name, r.Err())
		}
	}
}

type idle struct{}

func (idle) Read([]byte) (int, error)  { return 0, nil }
func (idle) Write([]byte) (int, error) { return 0, nil }

func TestIdleEndsAreErrors(t *testing.T) {
	var r bitio.Reader
	if r.Reset(idle{}); r.Need(1) || r.Err() != io.ErrNoProgress {
		t.Errorf("reading: %v", r.Err())
	}
	var w bitio.Writer
	w.WriteBits(1, 8)
	if err := w.Drain(idle{}); err != io.ErrShortWrite {
		t.Errorf("writing: %v", err)
	}
}
