package lbmz_test

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/tokpar"
)

// bundle returns a blob whose script imports one file.
func bundle(t testing.TB, path, content string, window int) []byte {
	t.Helper()
	return encode(t, fmt.Appendf(nil, `(import "%s" 'name)`, path), lbmz.Options{Window: window, ReadFile: files{path: content}.read})
}

func TestDataComesBackByteForByte(t *testing.T) {
	for path, content := range (files{
		"empty.bin":           "",
		"noise.bin":           string(codectest.Noise(5000)),
		"zeros.bin":           string(make([]byte, 100_000)),
		"my fonts/mixé.bin":   string(codectest.Mixed(40_000)),
		"lisp.txt":            "\uFEFF( Looks  Like ) ; Lisp\r\n",
		"not-tokenizing.lisp": "( Unclosed \r\n",
	}) {
		for _, window := range []int{lbmz.NoWindow, 100, lbmz.MaxWindow} {
			b := open(t, bundle(t, path, content, window))
			if string(readImport(t, b, path)) != content {
				t.Errorf("%s comes back changed with window %d", path, window)
			}
			if e := b.Entries(); len(e) != 1 || e[0].Path != path || e[0].Size != int64(len(content)) || e[0].PackedSize > e[0].Size {
				t.Errorf("%s has %d bytes, and is listed as %v", path, len(content), e)
			}
		}
	}
}

func TestImportedLispIsStripped(t *testing.T) {
	for _, path := range []string{"a.lisp", "a.lbm", "A.LISP"} {
		if got := readImport(t, open(t, bundle(t, path, "( A  b ) ; c", 0)), path); string(got) != "(a b)" {
			t.Errorf("%s is %q", path, got)
		}
	}
}

func TestWhatIsBundled(t *testing.T) {
	disk := files{
		"app/a": "", "app/b": "", "c": "",
		"app/lib/one.lisp": `(import "lib/two.lisp" 'two)`,
		"app/lib/two.lisp": `(import "lib/one.lisp" 'one) (import "a" 'a)`,
	}
	for source, want := range map[string][]string{
		`(import "b" 'x) (IMPORT "a" 'y) (import "b" 'z)`:          {"b", "a"},
		`(import "../c" 'x) {(if t (import "./a" 'y))}`:            {"../c", "./a"},
		`(import "lib/one.lisp" 'x)`:                               {"lib/one.lisp", "lib/two.lisp", "a"},
		`(import "pkg@://p" 'x) (import "pkg::p" 'y)`:              nil,
		`'(import "x" 'x) (quote ((import "x"))) (import "a" 'a)`:  {"a"},
		`(eval '(import "a" 'x)) (eval (quote (import "b" 'y)))`:   {"a", "b"},
		`(print import "x") "(import \"x\" 'x)" ; (import "x" 'x)`: nil,
	} {
		var got []string
		for _, entry := range open(t, encode(t, []byte(source), lbmz.Options{Name: "app/main.lisp", ReadFile: disk.read})).Entries() {
			got = append(got, entry.Path)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s bundles %q, want %q", source, got, want)
		}
	}
}

func TestNothingIsBundledWithoutReadFile(t *testing.T) {
	b := open(t, encode(t, sample(), lbmz.Options{}))
	if _, found := b.Import("glyphs.bin"); found || len(b.Entries()) > 0 {
		t.Errorf("the blob has %v", b.Entries())
	}
}

func TestFailedImports(t *testing.T) {
	disk := files{"app/lib.lisp": "\n\n  (import \"gone.bin\" 'x)"}
	for source, want := range map[string]string{
		"\n(import \"gone.bin\" 'x)": `app/main.lisp:2:1: cannot import "gone.bin": file does not exist`,
		`(import "lib.lisp" 'x)`:     `app/lib.lisp:3:3: cannot import "gone.bin": file does not exist`,
		`(import "\e[2J" 'x)`:        `app/main.lisp:1:1: cannot import "\x1b[2J": file does not exist`,
		`(import "" 'x)`:             `app/main.lisp:1:1: cannot import "": that is not a file name`,
		`(import "a\0" 'x)`:          `app/main.lisp:1:1: cannot import "a\x00": that is not a file name`,
	} {
		blob, err := lbmz.Encode([]byte(source), lbmz.Options{Name: "app/main.lisp", ReadFile: disk.read})
		if blob != nil || !errors.As(err, new(*tokpar.Error)) || err.Error() != want ||
			errors.Is(err, fs.ErrNotExist) != strings.HasSuffix(want, "exist") {
			t.Errorf("%s: got %v, want %s", source, err, want)
		}
	}
}

func TestWhatIsNotBundledIsWarnedOf(t *testing.T) {
	const computed = "main.lisp:1:1: this import is not bundled, because its path is not a literal string"
	disk := files{"lib.lisp": ` (import "gone" 'x)`}
	for source, want := range map[string]string{
		`'(import "gone" 'x)`:                             `main.lisp:1:2: "gone" is not bundled: file does not exist`,
		`'(import "lib.lisp" 'x)`:                         `lib.lisp:1:2: "gone" is not bundled: file does not exist`,
		`(import "pkg@a" 'x)`:                             `main.lisp:1:1: "pkg@a" is not bundled: it names a VESC package, not a file`,
		`(import path 'x)`:                                computed,
		`(import (str-merge "a" "b") 'x)`:                 computed,
		`'(import export) '((import (a)))`:                "",
		`(match x ((import (? p) _) 1) ((import _ _) 2))`: "",
	} {
		var got string
		warn := func(file string, pos tokpar.Pos, message string) { got += fmt.Sprintf("%s:%v: %s", file, pos, message) }
		if encode(t, []byte(source), lbmz.Options{Name: "main.lisp", ReadFile: disk.read, Warn: warn}); got != want {
			t.Errorf("%s: got the warning %q, want %q", source, got, want)
		}
	}
}
