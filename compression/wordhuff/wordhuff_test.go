package wordhuff_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/wordhuff"
)

func Example() {
	var file bytes.Buffer
	w := wordhuff.NewWriter(&file)
	fmt.Fprint(w, strings.Repeat("a rose is a rose, ", 100))
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Len() < 400)

	r, err := wordhuff.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	text, err := io.ReadAll(r)
	fmt.Printf("%.16s %d %v\n", text, len(text), err)
	// Output:
	// true
	// a rose is a rose 1800 <nil>
}

var codec = codectest.Codec{
	Golden:         "wordhuff/mixed.wh",
	NewReader:      func(src io.Reader) (codectest.Reader, error) { return wordhuff.NewReader(src) },
	NewWriter:      func(dst io.Writer) codectest.Writer { return wordhuff.NewWriter(dst) },
	SeesTruncation: true,
	SeesDamage:     true,
	Seal:           binary.LittleEndian.PutUint32,
}

const blockSize = 1 << 20

// prefixed returns a stream of a small block that is not the last, and then a last one.
func prefixed(t testing.TB) []byte {
	first := codec.Compress(t, codectest.Text(900))
	first[6] &^= 0x80
	return append(first, codec.Compress(t, bytes.Repeat([]byte(" to be"), 80))[len(wordhuff.Magic):]...)
}

func TestSuite(t *testing.T)  { codec.Run(t) }
func FuzzReader(f *testing.F) { codec.Fuzz(f, prefixed(f)) }

func TestGoldenBlocks(t *testing.T) {
	line := strings.Repeat("-", 1000) + strings.Repeat("x", 23)
	plain := append(bytes.Repeat([]byte(line), 1026)[:blockSize], codectest.Noise(100)...) // coded, then stored
	codec.Restores(t, codectest.Golden(t, "wordhuff/blocks.wh", codec.Compress(t, plain)), plain)
}

func TestBlockBoundary(t *testing.T) {
	text := codectest.Text(blockSize + 1)
	for _, n := range []int{blockSize - 1, blockSize, blockSize + 1} {
		codec.Restores(t, codec.Compress(t, text[:n]), text[:n])
	}
	oversized := append([]byte(wordhuff.Magic+"\x01\x00\x90"), text...)
	if _, err := codec.Decompress(oversized); !errors.Is(err, wordhuff.ErrCorrupt) {
		t.Errorf("a block of one byte too many: got error %v", err)
	}
}

func TestBlockFromAnotherStream(t *testing.T) {
	got, err := codec.Decompress(prefixed(t))
	if !errors.Is(err, wordhuff.ErrChecksum) || !bytes.Equal(got, codectest.Text(900)) {
		t.Errorf("got %d bytes and error %v, want the first block only", len(got), err)
	}
}

func TestInputWithoutWordsBarelyGrows(t *testing.T) {
	links := codectest.Noise(50_000)
	for i, b := range links {
		links[i] = b % '0'
	}
	for _, plain := range [][]byte{codectest.Noise(1101), codectest.Noise(blockSize + 1), links} {
		if size := len(codec.Compress(t, plain)); size*100 >= len(plain)*101 {
			t.Errorf("%d bytes became %d", len(plain), size)
		}
	}
}

func TestOpticksBeatsGzip(t *testing.T) {
	goroot := strings.TrimSpace(string(codectest.Filter(t, nil, "go", "env", "GOROOT")))
	plain, err := os.ReadFile(filepath.Join(goroot, "src/testdata/Isaac.Newton-Opticks.txt"))
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	blob := codec.Compress(t, plain)
	if gzipped := codectest.Filter(t, plain, "gzip", "-6"); len(blob) >= len(gzipped) {
		t.Errorf("got %d bytes, and gzip %d", len(blob), len(gzipped))
	}
	codec.Restores(t, blob, plain)
}
