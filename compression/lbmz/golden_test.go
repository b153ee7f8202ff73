package lbmz_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

func sample() []byte { return must(os.ReadFile(testdata + "sample.lisp")) }

// sampleFiles has the imports of the sample, one for each method of packing.
func sampleFiles() files {
	return files{
		"lib/filter.lisp": "; A low-pass filter.\n(defun low-pass (old new)\n  (+ (* 0.9 old) (* 0.1 new)))\n",
		"glyphs.bin":      strings.Repeat("\x00\x18\x3c\x66\x7e\x66\x00\xff", 9) + "acegik\x00moqsuw\x00",
		"noise.bin":       string(codectest.Noise(24)),
	}
}

// goldenPrefixes has what the names of each table's golden blobs start with.
var goldenPrefixes = map[lbmz.Table]string{lbmz.TableSmall: "small-"}

// goldenBlobs has the options that made each golden blob from the sample.
func goldenBlobs() map[string]lbmz.Options {
	blobs := map[string]lbmz.Options{}
	for name, opts := range map[string]lbmz.Options{
		"default.lbmz":     {},
		"window0.lbmz":     {Window: lbmz.NoWindow},
		"window64.lbmz":    {Window: 64},
		"window32768.lbmz": {Window: lbmz.MaxWindow},
		"bundle.lbmz":      {Name: "sample.lisp", KeepLines: true, ReadFile: sampleFiles().read},
	} {
		blobs[name] = opts
		opts.Table = lbmz.TableSmall
		blobs[goldenPrefixes[opts.Table]+name] = opts
	}
	return blobs
}

func TestGoldenBlobs(t *testing.T) {
	for name, opts := range goldenBlobs() {
		golden := codectest.Golden(t, "../lbmz/"+name, encode(t, sample(), opts))
		checkTokens(t, sample(), golden, opts.KeepLines)
		if text := readAll(t, open(t, golden).Script()); !opts.KeepLines {
			codectest.Golden(t, "../lbmz/sample.stripped", text)
		}
	}
}

func TestGoldenImports(t *testing.T) { forEachTable(t, testGoldenImports) }

func testGoldenImports(t *testing.T, table lbmz.Table) {
	b, want := open(t, goldenBundle(table)), sampleFiles()
	want["lib/filter.lisp"] = "\n(defun low-pass(old new)\n(+(* 0.9 old)(* 0.1 new)))"
	for path, content := range want {
		if got := readImport(t, b, path); !bytes.Equal(got, []byte(content)) {
			t.Errorf("%s is %q, want %q", path, got, content)
		}
	}
}

// The golden blobs use only some of the table's symbols.
func TestTablesAreFrozen(t *testing.T) {
	for want, table := range map[string]*codec.Table{
		"c7844eecc111e3dd7d2561c875d1fdf9b30978620083f0ad226640c552a24c1c": codec.Table1(),
		"2b8638464dcb60fb325b826f88ce8d20866b109960cd76628caec40bf89fb09d": codec.Table2(),
	} {
		if got := fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q %v %v", table.Keys, table.Codes, table.Contexts))); got != want {
			t.Errorf("a table has changed from SHA-256 %s to %s; a new table needs a new id", want, got)
		}
	}
}
