package lz78_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"log"
	"testing"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lz78"
)

func Example() {
	var file bytes.Buffer
	w := lz78.NewWriter(&file)
	w.Mode = 0o750
	fmt.Fprint(w, "abababababa")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := lz78.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	text, err := io.ReadAll(r)
	fmt.Println(r.Mode, string(text), err)
	// Output: -rwxr-x--- abababababa <nil>
}

var codec = codectest.Codec{
	Golden:         "lz78/mixed.lz78",
	NewReader:      func(src io.Reader) (codectest.Reader, error) { return lz78.NewReader(src) },
	NewWriter:      func(dst io.Writer) codectest.Writer { return lz78.NewWriter(dst) },
	SeesTruncation: true,
}

func TestSuite(t *testing.T)  { codec.Run(t) }
func FuzzReader(f *testing.F) { codec.Fuzz(f) }

func TestVectors(t *testing.T) {
	type vector struct {
		Src, Hex      string
		Input, SHA256 string
		Size          int
	}
	for _, v := range codectest.Vectors[vector](t, "lz78.jsonl") {
		plain := []byte(v.Src)
		if v.Input == "the output of `seq 1 200000`" {
			for i := range 200_000 {
				plain = fmt.Appendln(plain, i+1)
			}
		}
		blob := codec.Compress(t, plain)
		if v.Input == "" && hex.EncodeToString(blob) != v.Hex {
			t.Errorf("%q gives %x, want %s", v.Src, blob, v.Hex)
		}
		if sum := fmt.Sprintf("%x", sha256.Sum256(blob)); v.Input != "" && (len(blob) != v.Size || sum != v.SHA256) {
			t.Errorf("%s gives %d bytes with digest %s", v.Input, len(blob), sum)
		}
		codec.Restores(t, blob, plain)
	}
}

// The dictionary is emptied after 65533 phrases. These are all those of one byte
// and then those of two, so the input can end at each step around that point.
func TestEndNearReset(t *testing.T) {
	var plain []byte
	for b := range 256 {
		plain = append(plain, byte(b))
	}
	for pair := range 1 << 16 {
		plain = append(plain, byte(pair>>8), byte(pair))
	}
	const reset = 256 + 2*(65533-256)
	for n := reset - 5; n <= reset+5; n++ {
		codec.Restores(t, codec.Compress(t, plain[:n]), plain[:n])
	}
}

func TestOnlyPermissionsTravel(t *testing.T) {
	var file bytes.Buffer
	w := lz78.NewWriter(&file)
	w.Mode = fs.ModeSetuid | fs.ModeSetgid | fs.ModeSticky | 0o7755
	if err := w.Close(); err != nil || file.String()[4:8] != "\xed\x81\x00\x00" {
		t.Errorf("wrote % x, with error %v", file.Bytes(), err)
	}
	r, err := lz78.NewReader(bytes.NewBufferString(lz78.Magic + "\xed\x8f\xff\xff\x00\x00"))
	if err != nil || r.Mode != 0o755 {
		t.Errorf("read %+v, with error %v", r, err)
	}
}
