package lisp_test

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
)

func tree(files map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, content := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return fsys
}

func TestNoFilesByDefault(t *testing.T) {
	r := newRig(t, lisp.Options{})
	wantIs(t, r.raises(`(import "files_test.go" 'x)`, "eval_error", "gives scripts no files"), fs.ErrPermission)
	wantIs(t, r.raises(`(load "testdata/scripts/main.lisp")`, "eval_error"), fs.ErrPermission)
}

func TestEmbeddedFilesFromAFolder(t *testing.T) {
	r := newRig(t, lisp.Options{FS: scripts, Dir: "testdata/scripts"})
	r.eval(`(load "main.lisp")`)
	r.must(errorOf(r.load("lib/other.lisp", []byte(`(load "./units.lisp") (load "../lib/units.lisp") (load "/testdata/scripts/lib/units.lisp")`))))
	wantSame(t, r.printed.String(), "36 km/h\n")
}

func TestImport(t *testing.T) {
	r := newRig(t, lisp.Options{FS: tree(map[string]string{"font.bin": "\xff\xfe\r\n", "empty": "", "lib/a.lisp": "1\r\n"})})
	r.gives(`(import "font.bin" 'font) (import "empty" 'none) (import "lib/a.lisp" 'a) (list font none a)`, `([255 254 13 10 0] [0] "1\n")`)
	wantIs(t, r.raises("\n(import \"gone.lisp\" 'x)", "eval_error", `<eval>:2:1: eval_error: import: cannot read "gone.lisp"`), fs.ErrNotExist)
	r.raises(`(import "lib" 'x)`, "eval_error", `cannot read "lib"`)
	r.raises(`(import "pkg@://vesc_packages/a.vescpkg" 'x)`, "eval_error", "package")
	r.raises(`(import "pkg::a@b" 'x)`, "eval_error", "package")
	r.raises("x", "variable_not_bound")
}

// A strictFS fails the test if it is asked for a path that another FS might follow outwards.
type strictFS struct{ t *testing.T }

func (s strictFS) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		s.t.Errorf("the FS was asked for %q", name)
	}
	return nil, fs.ErrNotExist
}

func TestPathsCannotLeaveTheFS(t *testing.T) {
	r := newRig(t, lisp.Options{FS: strictFS{t}, Dir: "app"})
	for _, name := range []string{"../../secret", "../..", "a/../../../secret", "./.././../app/x"} {
		wantIs(t, r.raises(fmt.Sprintf("(import %q 'x)", name), "eval_error", "outside"), fs.ErrPermission)
		wantIs(t, r.raises(fmt.Sprintf("(load %q)", name), "eval_error"), fs.ErrPermission)
	}
	for _, name := range []string{"../secret", "/secret", "//secret", "/../secret", "", "a//b/"} {
		wantIs(t, r.raises(fmt.Sprintf("(import %q 'x)", name), "eval_error"), fs.ErrNotExist)
	}
	wantIs(t, errorOf(r.load("../../main.lisp", []byte(`(load "secret")`))), fs.ErrPermission)
}

func TestLinksCannotLeaveARoot(t *testing.T) {
	outer := t.TempDir()
	inner := filepath.Join(outer, "app")
	if err := os.CopyFS(outer, tree(map[string]string{"secret.lisp": "1", "app/own.lisp": "2"})); err != nil {
		t.Fatal(err)
	} else if err := os.Symlink("../secret.lisp", filepath.Join(inner, "link.lisp")); err != nil {
		t.Skip(err)
	}
	root, err := os.OpenRoot(inner)
	if err != nil {
		t.Fatal(err)
	}
	defer root.Close()
	r := newRig(t, lisp.Options{FS: root.FS()})
	r.gives(`(load "own.lisp")`, "2")
	r.raises(`(load "link.lisp")`, "eval_error", "cannot read")
}

func TestBundledImports(t *testing.T) {
	files := tree(map[string]string{"src/lib/a.lisp": `(import "logo.bin" 'logo) (def from 'bundle)`, "src/logo.bin": "\x01\r"})
	blob := blobOf(t, `(import "lib/a.lisp" 'a) (read-eval-program a) (list from logo)`, lbmz.Options{Name: "src/main.lisp", ReadFile: files.ReadFile})

	r := newRig(t, lisp.Options{})
	r.prints("(bundle [1 13 0])")(r.load("app.lbmz", blob))
	r.gives(`(import "logo.bin" 'later) later`, "[1 13 0]")
	r.Reset()
	wantIs(t, r.raises(`(import "logo.bin" 'later)`, "eval_error"), fs.ErrPermission)

	r = newRig(t, lisp.Options{FS: tree(map[string]string{"lib/a.lisp": "(def from 'fs)", "other": "x", "app.lbmz": string(blob)})})
	r.gives(`(load "app.lbmz")`, "(bundle [1 13 0])")
	r.gives(`(import "other" 'other) other`, `"x"`)
}

func TestLoadInACallbackKeepsTheFolder(t *testing.T) {
	files := tree(map[string]string{"app/name": "app", "lib/name": "lib", "lib/main.lisp": `(import "name" 'inner)`})
	r := newRig(t, lisp.Options{FS: files})
	r.register("require", func(_ context.Context, name string) (lisp.Value, error) { return r.load(name, files[name].Data) })
	r.prints(`("lib" "app")`)(r.load("app/main.lisp", []byte(`(require "lib/main.lisp") (import "name" 'outer) (list inner outer)`)))
}

func TestScriptThatLoadsItself(t *testing.T) {
	r := newRig(t, lisp.Options{MaxDepth: 100, FS: tree(map[string]string{"self.lisp": `(load "self.lisp") 1`})})
	r.raises(`(load "self.lisp")`, "out_of_stack")
}
