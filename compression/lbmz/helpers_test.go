package lbmz_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/tokpar"
)

const testdata = "../../testdata/lbmz/"

// windows has the smallest and the largest, and both sides of the sizes at which a decoder's buffers change.
var windows = []int{lbmz.NoWindow, 1, 2, 3, 4, 31, 32, 33, 255, 256, 257, 513, 514, 515, 1000, 2048, 4096, 32767, lbmz.MaxWindow}

var tables = []lbmz.Table{lbmz.Table1, lbmz.TableSmall}

func forEachTable(t *testing.T, test func(*testing.T, lbmz.Table)) {
	for _, table := range tables {
		t.Run("table "+table.String(), func(t *testing.T) { test(t, table) })
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func encode(t testing.TB, source []byte, opts lbmz.Options) []byte {
	t.Helper()
	blob, err := lbmz.Encode(source, opts)
	if err != nil {
		t.Fatal(err)
	}
	return blob
}

func open(t testing.TB, blob []byte) *lbmz.Blob {
	t.Helper()
	b, err := lbmz.Open(blob)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func readAll(t testing.TB, r io.Reader) []byte {
	t.Helper()
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func readImport(t testing.TB, b *lbmz.Blob, path string) []byte {
	t.Helper()
	r, ok := b.Import(path)
	if !ok {
		t.Fatalf("the blob lacks %q", path)
	}
	return readAll(t, r)
}

// files stands in for a disk, as an Options.ReadFile.
type files map[string]string

func (f files) read(path string) ([]byte, error) {
	content, ok := f[path]
	if !ok {
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
	}
	return []byte(content), nil
}

// sealed returns the bytes of a blob before its checksum, and a checksum that fits them.
func sealed[T string | []byte](body T) []byte {
	return binary.LittleEndian.AppendUint32(slices.Clone([]byte(body)), crc32.ChecksumIEEE([]byte(body)))
}

func unsealed(blob []byte) []byte { return slices.Clone(blob[:len(blob)-crc32.Size]) }

// tokens returns the tokens of src, without their columns, and without their lines unless keepLines.
func tokens(t testing.TB, src tokpar.CharStream, keepLines bool) (list []tokpar.Token) {
	t.Helper()
	for tokenizer := tokpar.NewTokenizer(src); ; {
		tok, err := tokenizer.Next()
		if err != nil {
			t.Fatal(err)
		} else if tok.Kind == tokpar.End {
			return list
		}
		if tok.Pos.Column = 0; !keepLines {
			tok.Pos.Line = 0
		}
		list = append(list, tok)
	}
}

// checkTokens checks that blob has the tokens of source, also once it is decoded to a text file.
func checkTokens(t testing.TB, source, blob []byte, keepLines bool) {
	t.Helper()
	want, b := tokens(t, tokpar.NewTextStream(bytes.NewReader(source)), keepLines), open(t, blob)
	for _, src := range []tokpar.CharStream{b.Script(), tokpar.NewTextStream(b.Script())} {
		if !slices.Equal(tokens(t, src, keepLines), want) {
			t.Fatalf("with window %d, %.200q has other tokens than its source %.200q", b.Window(), readAll(t, b.Script()), source)
		}
	}
}

// script returns at least size bytes of made-up functions, laid out as a person would.
func script(size int) []byte {
	random := rand.New(rand.NewPCG(1, uint64(size)))
	pick := func(from string) string {
		list := strings.Fields(from)
		return list[min(random.IntN(len(list)), random.IntN(len(list)))]
	}
	name := func() string {
		return pick("motor batt Wheel cell led can") + pick("-speed -temp _id -count -max -now")
	}
	var form func(depth int) string
	form = func(depth int) string {
		switch kind := random.IntN(5 + 2*depth); kind {
		case 0, 1, 2:
			return name()
		case 3:
			return fmt.Sprint(random.IntN(1 << random.IntN(10)))
		case 4:
			return pick(`nil 0.5 'done 0xFF 2u32 "ready" "%.2f" \#a [1] t`)
		case 5:
			return fmt.Sprintf("(if %s\n    %s\n    %s)", form(depth-1), form(depth-1), form(depth-1))
		case 6:
			return fmt.Sprintf("{ (setq %s %s) ; note\n    %s }", name(), form(depth-1), form(depth-1))
		}
		return fmt.Sprintf("(%s %s %s)", pick("+ * - < = cons list ix bufget-u8 str-merge and"), form(depth-1), form(depth-1))
	}
	var text []byte
	for len(text) < size {
		text = fmt.Appendf(text, "(defun %s-%s (%s)\n  %s)\n\n", pick("get set update"), name(), name(), form(3))
	}
	return text
}

// smallForms returns at least size bytes of short top-level forms, with no comment to strip.
func smallForms(size int) (text []byte) {
	for i := 0; len(text) < size; i++ {
		text = fmt.Appendf(text, "(define v%d (+ %d %d))\n", i%100, i, i*7%1000)
	}
	return text
}
