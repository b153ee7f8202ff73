package huffman_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/lbm-go/lbm/compression/internal/bitio"
	"github.com/lbm-go/lbm/compression/internal/huffman"
)

func TestLengths(t *testing.T) {
	for _, c := range []struct {
		weights []int
		limit   int
		want    []uint8
	}{
		{[]int{0, 0}, 4, []uint8{0, 0}},
		{[]int{0, 7}, 4, []uint8{0, 1}},
		{[]int{1, 1, 1}, 4, []uint8{1, 2, 2}},
		{[]int{1, 2, 4, 8, 16}, 4, []uint8{4, 4, 3, 2, 1}},
		{[]int{1, 2, 4, 8, 16}, 3, []uint8{3, 3, 3, 3, 1}},
		{[]int{1, 2, 0, 4, 99}, 2, []uint8{2, 2, 0, 2, 2}},
	} {
		if diff := cmp.Diff(c.want, huffman.Lengths(c.weights, c.limit)); diff != "" {
			t.Errorf("%v within %d bits (-want +got):\n%s", c.weights, c.limit, diff)
		}
	}
}

// cheapest tries every assignment of lengths that fits in the code space.
func cheapest(weights []int, limit, space int) int {
	if len(weights) == 0 {
		return 0
	}
	best := math.MaxInt32 / 2
	for length := 1; length <= limit; length++ {
		if left := space - 1<<(limit-length); left >= 0 {
			best = min(best, weights[0]*length+cheapest(weights[1:], limit, left))
		}
	}
	return best
}

func TestLengthsAreOptimal(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		weights, limit := make([]int, 2+rng.IntN(6)), 3+rng.IntN(3)
		for i := range weights {
			weights[i] = 1 + rng.IntN(1<<rng.IntN(10))
		}
		cost := 0
		for i, length := range huffman.Lengths(weights, limit) {
			cost += weights[i] * int(length)
		}
		if want := cheapest(weights, limit, 1<<limit); cost != want {
			t.Fatalf("%v within %d bits costs %d, want %d", weights, limit, cost, want)
		}
	}
}

func TestCodesAreCanonical(t *testing.T) {
	// The example of RFC 1951, section 3.2.2, with each code reversed.
	want := []uint32{0b010, 0b110, 0b001, 0b101, 0b011, 0b00, 0b0111, 0b1111}
	if diff := cmp.Diff(want, huffman.Codes([]uint8{3, 3, 3, 3, 3, 2, 4, 4})); diff != "" {
		t.Error(diff)
	}
}

func TestDecode(t *testing.T) {
	weights := make([]uint64, 3000)
	for i := range weights {
		weights[i] = 1 << max(40-i, 0)
	}
	lengths := huffman.Lengths(weights, huffman.MaxLength)
	if slices.Max(lengths) != huffman.MaxLength {
		t.Fatalf("the longest code has %d bits", slices.Max(lengths))
	}
	var w bitio.Writer
	for symbol, code := range huffman.Codes(lengths) {
		w.WriteBits(code, uint(lengths[symbol]))
	}
	w.Align()
	var r bitio.Reader
	r.ResetBytes(w.Bytes()[:len(w.Bytes())-1])
	var d huffman.Decoder
	if !d.Reset(lengths) {
		t.Fatal("lengths refused")
	}
	for want := range len(weights) - 1 {
		if got := d.Decode(&r); got != want {
			t.Fatalf("got symbol %d, want %d", got, want)
		}
	}
	if got := d.Decode(&r); got != -1 {
		t.Errorf("a code cut short gave symbol %d", got)
	}
}

func TestDecoderRefuses(t *testing.T) {
	var d huffman.Decoder
	if d.Reset([]uint8{1, 1, 2}) || d.Reset([]uint8{huffman.MaxLength + 1}) {
		t.Error("impossible lengths accepted")
	}
	var r bitio.Reader
	r.ResetBytes([]byte{0xff, 0xff, 0xff, 0xff})
	if !d.Reset([]uint8{1}) || d.Decode(&r) != -1 {
		t.Error("an unused pattern gave a symbol")
	}
}
