package vesc_test

import (
	"io/fs"
	"testing"
	"testing/fstest"

	"github.com/lbm-go/lbm/compression/vesc"
)

func tree(files map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, content := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return fsys
}

func TestImportFormsGetLinesOfTheirOwn(t *testing.T) {
	for source, want := range map[string]string{
		`(IMPORT  "a b"  'X) (import "c" 'y) ; Both.`: "(import \"a b\" 'x)\n(import \"c\" 'y)\n",
		"(if t {\n(import \"a\"\n'x) (f \"(\")})":     "(if t{\n(import \"a\" 'x)\n(f\"(\")})",
		`(eval '(import "a" 'x))`:                     "(eval'\n(import \"a\" 'x)\n)",
		`(print "(import \"a\" 'x)")`:                 `(print"(import \"a\" 'x)")`,
	} {
		wantEqual(t, string(must(vesc.Compile([]byte(source), vesc.Options{})).Script), want)
	}
	kept := must(vesc.Compile([]byte("; One.\n(import \"a\" 'x)\n(import \"b\"\n 'y) z"), vesc.Options{KeepLines: true}))
	wantEqual(t, string(kept.Script), "\n(import \"a\" 'x)\n(import\"b\"\n'y)z")
}

func TestANULIsEscaped(t *testing.T) {
	wantEqual(t, string(must(vesc.Compile([]byte("(f \"a\x00b\" \\#\x00)"), vesc.Options{})).Script), `(f"a\0b"\#\0)`)
}

func TestImportsGoBySymbol(t *testing.T) {
	opts := vesc.Options{Name: "app/main.lisp", ReadFile: tree(map[string]string{
		"app/lib.lisp": `(import "font" 'Font) ; Again.`, "app/font": " ;\r\n", "app/other": "other",
	}).ReadFile}
	p := must(vesc.Compile([]byte(`(import "lib.lisp" 'lib) (import "./font" 'font) (import "font" (quote same))`), opts))
	wantEqual(t, p.Imports, []vesc.Import{
		{Symbol: "lib", Path: "lib.lisp", Data: []byte(`(import"font"'font)`)},
		{Symbol: "font", Path: "./font", Data: []byte(" ;\r\n")},
		{Symbol: "same", Path: "font", Data: []byte(" ;\r\n")},
	})
	for source, message := range map[string]string{
		"(import \"font\" 'a)\n(import \"other\" 'a)": `app/main.lisp:2:1: cannot import "other": VESC firmware finds`,
		`(import "font" name)`:                        "must be written as 'name",
		`(import "pkg@a.vescpkg" 'a)`:                 "names a VESC package",
	} {
		_, err := vesc.Compile([]byte(source), opts)
		wantError(t, err, nil, message)
	}
	_, err := vesc.Compile([]byte(`(import "gone" 'a)`), opts)
	wantError(t, err, fs.ErrNotExist, `app/main.lisp:1:1: cannot import "gone"`)
}
