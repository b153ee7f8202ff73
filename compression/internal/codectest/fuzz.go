package codectest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"testing/iotest"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// fuzzLimit is the most plain bytes that a fuzz run reads.
const fuzzLimit = 1 << 18

var computedChecksum = regexp.MustCompile(`has ([0-9a-f]{8}), not`)

// Fuzz treats its input as a stream, with each wrong checksum put right so that
// what lies behind is reached, and also as bytes that must survive a round trip.
func (c Codec) Fuzz(f *testing.F, seeds ...[]byte) {
	for _, plain := range [][]byte{nil, Text(40), Mixed(600), bytes.Repeat(Text(50), 30), append(Noise(2200), make([]byte, 99)...)} {
		seeds = append(seeds, c.Compress(f, plain))
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	w := c.NewWriter(io.Discard)
	r, err := c.NewReader(bytes.NewReader(c.Compress(f, nil)))
	if err != nil {
		f.Fatal(err)
	}
	read := func(src io.Reader) ([]byte, error) {
		if err := r.Reset(src); err != nil {
			return nil, err
		}
		return io.ReadAll(io.LimitReader(r, fuzzLimit))
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		blob := slices.Clone(input[:min(len(input), fuzzLimit-1)])
		var out bytes.Buffer
		w.Reset(&out)
		writeAll(t, w, blob, 1+len(blob)/3)
		if got, err := read(&out); err != nil || !bytes.Equal(got, blob) {
			t.Fatalf("the round trip gave %q and error %v", got, err)
		}

		got, err := read(bytes.NewReader(blob))
		for seals := 0; seals < 8 && errors.Is(err, stream.ErrChecksum); seals++ {
			crc, _ := strconv.ParseUint(computedChecksum.FindStringSubmatch(err.Error())[1], 16, 32)
			c.Seal(blob[err.(*stream.Error).Offset:], uint32(crc))
			got, err = read(bytes.NewReader(blob))
		}
		if err != nil {
			CheckFault(t, err, len(blob))
		}
		slowly, slowErr := read(iotest.OneByteReader(bytes.NewReader(blob)))
		if !bytes.Equal(slowly, got) || fmt.Sprint(slowErr) != fmt.Sprint(err) {
			t.Fatalf("got %d bytes and error %v, but a byte at a time %d and %v", len(got), err, len(slowly), slowErr)
		}
	})
}
