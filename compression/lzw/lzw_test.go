package lzw_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"testing"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lzw"
)

func Example() {
	var file bytes.Buffer
	w := lzw.NewWriter(&file)
	fmt.Fprintln(w, "to be or not to be")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := lzw.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: to be or not to be
}

func codec(o lzw.Options) codectest.Codec {
	variant := "block"
	if o.NonBlock {
		variant = "nonblock"
	}
	return codectest.Codec{
		Golden:    fmt.Sprintf("lzw/%s%d.Z", variant, o.Bits),
		NewReader: func(src io.Reader) (codectest.Reader, error) { return lzw.NewReader(src) },
		NewWriter: func(dst io.Writer) codectest.Writer {
			w, _ := lzw.NewWriterOptions(dst, o)
			return w
		},
	}
}

func TestSuite(t *testing.T) {
	for _, o := range []lzw.Options{{Bits: 16}, {Bits: 9}, {Bits: 16, NonBlock: true}} {
		t.Run(fmt.Sprint(o), codec(o).Run)
	}
}

func FuzzReader(f *testing.F) {
	codec(lzw.Options{Bits: 9}).Fuzz(f,
		codec(lzw.Options{Bits: 10, NonBlock: true}).Compress(f, codectest.Text(3000)),
		[]byte(lzw.Magic+"\x90a\x00\x02\x00\x00\x00\x00\x00\x00b\x00"), // a, CLEAR, b
	)
}

// tableFiller fills a 16-bit table, and then changes its nature to provoke a CLEAR.
func tableFiller() []byte { return append(codectest.Noise(130_000), codectest.Mixed(700_000)...) }

func TestOthersReadOurs(t *testing.T) {
	plain := tableFiller()
	for bits := 9; bits <= 16; bits++ {
		for _, nonBlock := range []bool{false, true} {
			o := lzw.Options{Bits: bits, NonBlock: nonBlock}
			blob := codec(o).Compress(t, plain)
			// "compress -d" is uncompress, a name that gzip's package also claims.
			for _, program := range []string{"gzip", "compress"} {
				if !bytes.Equal(codectest.Filter(t, blob, program, "-dc"), plain) {
					t.Errorf("%s does not restore %+v", program, o)
				}
			}
		}
	}
}

func TestWeReadCompress(t *testing.T) {
	plain := tableFiller()
	for bits := 10; bits <= 16; bits++ {
		blob := codectest.Filter(t, plain, "compress", "-cf", fmt.Sprintf("-b%d", bits))
		codec(lzw.Options{}).Restores(t, blob, plain)
	}
}

func TestClearFollowsChangingInput(t *testing.T) {
	plain := append(codectest.Noise(20_000), codectest.Mixed(200_000)...)
	block := codec(lzw.Options{Bits: 12}).Compress(t, plain)
	nonBlock := codec(lzw.Options{Bits: 12, NonBlock: true}).Compress(t, plain)
	if len(block) > len(nonBlock)*9/10 {
		t.Errorf("block mode takes %d bytes, and non-block mode %d", len(block), len(nonBlock))
	}
}

func TestBits(t *testing.T) {
	for bits, valid := range map[int]bool{-1: false, 8: false, 9: true, 16: true, 17: false} {
		if _, err := lzw.NewWriterOptions(io.Discard, lzw.Options{Bits: bits}); (err == nil) != valid {
			t.Errorf("writing %d bits: error %v", bits, err)
		}
		_, err := lzw.NewReader(bytes.NewReader(append([]byte(lzw.Magic), byte(bits))))
		if errors.Is(err, lzw.ErrHeader) == valid {
			t.Errorf("reading %d bits: error %v", bits, err)
		}
	}
}

func TestUndefinedCode(t *testing.T) {
	got, err := codec(lzw.Options{}).Decompress([]byte(lzw.Magic + "\x90a\x04\x02"))
	if want := "lzw: offset 4: damaged data: code 258 is not in the table"; string(got) != "a" || fmt.Sprint(err) != want {
		t.Errorf("got %q and error %v, want a and %s", got, err, want)
	}
}
