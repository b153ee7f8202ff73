package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/lbm-go/lbm/compression/lbmz"
)

func (f folder) openBlob(data string) *lbmz.Blob {
	f.Helper()
	blob, err := lbmz.Open([]byte(data))
	f.Must(err)
	return blob
}

func TestEveryRouteGivesOneBlob(t *testing.T) {
	sources := files{"a.lisp": script, "my mötor/v1.2.lbm": script, "bare": script, ".hidden": script, "-v": script}
	f := newFolder(t, sources)
	blob := f.ok("-o", "-", "a.lisp")
	f.Equal(f.ok("-i", "a.lisp"), blob)
	f.Equal(f.ok("-i", "a.lisp", "-d=false"), blob)
	f.Equal(f.succeeded(f.Pipe(script, "-")), blob)
	f.Equal(f.succeeded(f.Pipe(blob, "-d")), stripped)

	f.Equal(f.ok("a.lisp", "-o", "named"), "")
	f.Equal(f.ok("-d", "named", "-o", "text"), "")
	f.Equal(f.ok("a.lisp", "my mötor/v1.2.lbm", "bare", ".hidden", "--", "-v"), "")
	for _, name := range []string{"named", "a.lbmz", "my mötor/v1.2.lbmz", "bare.lbmz", ".hidden.lbmz", "-v.lbmz"} {
		sources[name] = blob
	}
	sources["text"] = stripped
	f.holds(sources)
	f.Equal(f.ok("-d", "a.lbmz", "named"), stripped+stripped)
}

func TestHowAnEditorSavedTheScriptDoesNotMatter(t *testing.T) {
	f := newFolder(t, nil)
	wide := "\xff\xfe"
	for _, unit := range utf16.Encode([]rune(script)) {
		wide += string([]byte{byte(unit), byte(unit >> 8)})
	}
	want := f.succeeded(f.Pipe(script, "-g", "-"))
	for _, saved := range []string{
		"\ufeff" + script, wide, strings.ReplaceAll(script, "\n", "\r\n"), strings.ReplaceAll(script, "\n", "\r"),
	} {
		f.Equal(f.succeeded(f.Pipe(saved, "-g", "-")), want)
	}
}

func TestAFaultSparesTheOtherFilesAndTheOldOutput(t *testing.T) {
	f := newFolder(t, files{"bad.lisp": "(a)\n (b (c)\n", "bad.lbmz": "old", "good.lisp": script, "dir/x": ""})
	r := f.Run("bad.lisp", "missing.lisp", "dir", "good.lisp")
	f.failed(r, "\nlbmc: missing.lisp: ", "\nlbmc: dir: is a directory\n")
	if !strings.HasPrefix(r.Stderr, "bad.lisp:2:2: ") {
		t.Errorf("got %q, want the place of the unclosed bracket first", r.Stderr)
	}
	f.holds(files{"bad.lisp": "(a)\n (b (c)\n", "bad.lbmz": "old", "good.lisp": script, "dir/x": "", "good.lbmz": f.ok("-i", "good.lisp")})
	f.failed(f.Pipe("(", "-"), "<stdin>:1:1: ")
	f.failed(f.Run("-i", "good.lbmz"), "good.lbmz: this is not Lisp source but lbmz data")
}

func TestWindow(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script})
	f.Equal(f.openBlob(f.ok("-i", "a.lisp")).Window(), 2048)
	for text, window := range map[string]int{"0": 0, "1": 1, "32768": 32768, "4K": 4096} {
		f.Equal(f.openBlob(f.ok("-i", "a.lisp", "-window", text)).Window(), window)
	}
}

func TestTable(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script})
	f.Equal(f.ok("-i", "a.lisp", "-table", "1"), f.ok("-i", "a.lisp"))
	f.ok("a.lisp", "-table", "small")
	f.Contains(f.ok("-l", "a.lbmz"), "window 2048, table small\n")
	f.Equal(f.ok("-d", "a.lbmz"), stripped)

	f.ok("-emit-decoder", "c", "-table", "small")
	f.Contains(f.read("c/lbmz.h"), `LBMZ_TABLE "small"`)
	f.Contains(f.read("c/lbmz_lispbm.c"), `#include "lbmz_lispbm.h"`)
	f.Contains(f.read("c/lbmz_lispbm.h"), "lbmz_script")
}

func TestLineNumbers(t *testing.T) {
	f := newFolder(t, files{"src/a.lisp": script})
	f.ok("-g", "src/a.lisp")
	f.Equal(f.ok("-d", "src/a.lbmz"), "\n(defun blink(n)\n(if(> n 0)(blink(- n 1))))\n(blink 3)")
	f.Contains(f.ok("-l", "src/a.lbmz"), "line numbers of src/a.lisp\n")
}

func TestMaxSize(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script, "out": "old"})
	size := len(f.ok("-i", "a.lisp"))
	message := fmt.Sprintf("a.lisp: the blob is %d bytes, 1 over -max-size %d", size, size-1)
	f.failed(f.Run("a.lisp", "-o", "out", "-max-size", strconv.Itoa(size-1)), message)
	f.failed(f.Run("-i", "a.lisp", "-format", "c", "-max-size", strconv.Itoa(size-1)), message)
	f.failed(f.Run("a.lisp", "-o", "out", "-codec", "lzw", "-max-size", "10"), "over -max-size 10")
	f.holds(files{"a.lisp": script, "out": "old"})
	f.ok("a.lisp", "-format", "c", "-max-size", strconv.Itoa(size))

	f.ok("a.lisp")
	f.failed(f.Run("-d", "a.lbmz", "-o", "out", "-max-size", strconv.Itoa(len(stripped)-1)), "over -max-size")
	f.Equal(f.read("out"), "old")
	f.Equal(f.ok("-d", "a.lbmz", "-max-size", strconv.Itoa(len(stripped))), stripped)
}

func TestBundle(t *testing.T) {
	const main = "(import \"lib/util.lisp\" 'util)\n"
	font := noise(300)
	f := newFolder(t, files{
		"app/main.lisp":     main,
		"app/lib/util.lisp": "; From the main script's folder:\n(import \"font.bin\" 'font)",
		"app/font.bin":      font,
	})
	f.ok("app/main.lisp")
	data := f.read("app/main.lbmz")
	blob := f.openBlob(data)
	entry, found := blob.Import("font.bin")
	if !found {
		t.Fatal("the font is not bundled")
	}
	content, err := io.ReadAll(entry)
	f.Must(err)
	f.Equal(string(content), font)

	util := blob.Entries()[0].PackedSize
	f.Equal(f.ok("-l", "app/main.lbmz"), fmt.Sprintf(`app/main.lbmz: %d bytes, window 2048
      size     packed  name
        28 %10d  (script)
        23 %10d  lib/util.lisp
       300        300  font.bin
`, len(data), int64(len(data))-util-300, util))

	f.failed(f.Run("app/main.lisp", "-o", "app/font.bin"), "will not overwrite the import app/font.bin")
	f.Equal(f.read("app/font.bin"), font)

	f.Must(os.Remove(f.Path("app/font.bin")))
	f.failed(f.Run("app/main.lisp"), `app/lib/util.lisp:2:1: cannot import "font.bin"`)
	f.Equal(f.read("app/main.lbmz"), data)
	f.Equal(len(f.openBlob(f.succeeded(f.Pipe(main, "-", "-bundle=false"))).Entries()), 0)
}

func TestImportsInQuotedCode(t *testing.T) {
	f := newFolder(t, files{"a.lisp": `(eval '(import "code.txt" 'code))`, "code.txt": `(import "font" 'font)`, "font": "font"})
	f.ok("a.lisp")
	f.Contains(f.ok("-l", "a.lbmz"), "code.txt\n", "font\n")
	f.Must(os.Remove(f.Path("code.txt")))
	f.failed(f.Run("-check", "a.lisp"), `a.lisp:1:8: warning: "code.txt" is not bundled: `)
	f.Equal(f.Run("a.lisp").Code, 0)
}

func TestLimitOfAWholeFile(t *testing.T) {
	f := newFolder(t, files{"huge": ")", "a.lisp": `(import "huge" 'huge)`})
	f.Must(os.Truncate(f.Path("huge"), maxWholeSize))
	f.failed(f.Run("-l", "huge"), "not an .lbmz blob")
	f.Must(os.Truncate(f.Path("huge"), maxWholeSize+1))
	for _, args := range [][]string{{"-l", "huge"}, {"huge"}, {"a.lisp"}} {
		f.failed(f.Run(args...), "huge", "over the limit of 256 MiB")
	}
}
