package lbmz_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"testing"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/tokpar"
)

// addBodies seeds f with blobs that lack their checksum, which each run supplies.
func addBodies(f *testing.F) {
	for name := range goldenBlobs() {
		f.Add(unsealed(must(os.ReadFile(testdata + name))))
	}
	for _, table := range tables {
		for _, c := range craftedBlobs(f, table) {
			f.Add(unsealed(c.blob))
		}
		f.Add(unsealed(encode(f, awkwardScript(), lbmz.Options{Table: table, Window: 100})))
	}
}

func FuzzDecode(f *testing.F) {
	addBodies(f)
	f.Fuzz(func(t *testing.T, body []byte) {
		for _, blob := range [][]byte{body, sealed(body)} {
			b, err := lbmz.Open(blob)
			if err != nil {
				if !errors.Is(err, lbmz.ErrHeader) && !errors.Is(err, lbmz.ErrVersion) && !errors.Is(err, lbmz.ErrCorrupt) {
					t.Fatalf("Open gave %v", err)
				}
				continue
			}
			checkStream(t, b.Script(), b.Script())
			for _, entry := range b.Entries() {
				first, _ := b.Import(entry.Path)
				second, _ := b.Import(entry.Path)
				if size, whole := checkStream(t, first, second); size > entry.Size || (whole && size != entry.Size) {
					t.Fatalf("%v yields %d bytes", entry, size)
				}
			}
		}
	})
}

// checkStream reads one stream as an io.Reader and as a CharStream, which must agree.
func checkStream(t *testing.T, r io.Reader, chars tokpar.CharStream) (size int64, whole bool) {
	text, err := io.ReadAll(io.LimitReader(r, outputLimit))
	if err != nil && !errors.Is(err, lbmz.ErrCorrupt) {
		t.Fatalf("Read gave %v", err)
	}
	for i, c := range text {
		if ahead := min(tokpar.MaxPeek-1, len(text)-1-i); chars.Peek(ahead) != int(text[i+ahead]) || chars.Get() != int(c) {
			t.Fatalf("Read and the CharStream differ at byte %d", i)
		}
	}
	if len(text) < outputLimit && (chars.More() || (chars.Err() == nil) != (err == nil)) {
		t.Fatalf("Read ended with %v, and the CharStream with %v", err, chars.Err())
	}
	return int64(len(text)), err == nil && len(text) < outputLimit
}

func FuzzCDecoder(f *testing.F) {
	var decoders []*cDecoder
	for _, table := range tables {
		decoders = append(decoders, startCDecoder(f, table, 1, "-DLBMZ_PEEK_REACH=1"))
	}
	addBodies(f)
	f.Fuzz(func(t *testing.T, body []byte) {
		for _, d := range decoders {
			d.compare(t, sealed(body))
		}
	})
}

// FuzzEncode takes its input as a data file, and if it tokenizes also as a script.
func FuzzEncode(f *testing.F) {
	f.Add(sample(), uint16(lbmz.DefaultWindow))
	f.Add([]byte("(a-b (a-b (a-b)))\"a-b\"((((((((()))))))))"), uint16(9))
	f.Add([]byte("\xff\xfe(\x00)\x00"), uint16(1))
	f.Fuzz(func(t *testing.T, input []byte, n uint16) {
		window := int(n) % (lbmz.MaxWindow + 1)
		if got := readImport(t, open(t, bundle(t, "file", string(input), window)), "file"); !bytes.Equal(got, input) {
			t.Fatalf("the file came back as %q", got)
		}
		keepLines, table := n%2 == 1, tables[n/2%2]
		if blob, err := lbmz.Encode(input, lbmz.Options{Table: table, Window: window, KeepLines: keepLines}); err == nil {
			checkTokens(t, input, blob, keepLines)
		} else if !errors.As(err, new(*tokpar.Error)) {
			t.Fatalf("Encode gave %v", err)
		}
	})
}
