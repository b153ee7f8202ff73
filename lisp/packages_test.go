package lisp_test

import (
	"io/fs"
	"testing"

	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
)

// bothFormats returns the program as an upload and as a package.
func bothFormats(t *testing.T, script string, imports ...vesc.Import) [2][]byte {
	t.Helper()
	program := &vesc.Program{Script: []byte(script), Imports: imports}
	upload, err := vesc.EncodeUpload(program)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := vesc.EncodePackage(&vesc.Package{Program: program})
	if err != nil {
		t.Fatal(err)
	}
	return [...][]byte{upload, pkg}
}

func TestImportFromPackages(t *testing.T) {
	built := bothFormats(t, "(+ 1 2)", vesc.Import{Symbol: "logo", Data: []byte{1, 13}})[1]
	r := newRig(t, lisp.Options{
		FS: tree(map[string]string{"lib/built.vescpkg": string(built)}),
		Packages: vesc.Store{Name: "store", FS: tree(map[string]string{
			"lib_a/Makefile": `tool --buildPkg "a.vescpkg:a.lisp::0:README.md:A"`,
			"lib_a/a.lisp":   "\n (car 1)",
		})},
	})
	r.prints("(3 [1 13 0])")(r.load("app/main.lisp", []byte(`(import "pkg@../lib/built.vescpkg" 'code)
		(import "pkg::logo@../lib/built.vescpkg" 'picture) (list (read-eval-program code) picture)`)))
	r.raises(`(import "pkg@://vesc_packages/lib_a/a.vescpkg" 'a) (read-eval-program a)`, "type_error", "store/lib_a/a.lisp:2:2")
	wantIs(t, r.raises(`(import "pkg@../../a.vescpkg" 'a)`, "eval_error", "outside"), fs.ErrPermission)

	r = newRig(t, lisp.Options{Packages: vesc.Store{}})
	r.raises(`(import "pkg@://vesc_packages/lib_a/a.vescpkg" 'a)`, "eval_error", "git clone", "-packages")
}

func TestUploadsFindImportsBySymbol(t *testing.T) {
	imports := []vesc.Import{{Symbol: "Font", Data: []byte("bundled")}, {Symbol: "early", Data: []byte("bound")}}
	for _, data := range bothFormats(t, `(import "font.bin" 'font) (list font early (trap (import "font.bin" 'other)))`, imports...) {
		r := newRig(t, lisp.Options{FS: tree(map[string]string{"font.bin": "disk"}), Packages: vesc.Store{}})
		r.prints(`("bundled" "bound" (exit-error eval_error))`)(r.load("app", data))
		r.prints(`"disk"`)(r.load("next.lisp", []byte(`(import "font.bin" 'font) font`)))
		wantIs(t, errorOf(r.load("cut", data[:len(data)-1])), vesc.ErrCorrupt)

		r = newRig(t, lisp.Options{Packages: vesc.Store{}, MaxFileSize: int64(len(data) - 1)})
		wantIs(t, errorOf(r.load("app", data)), vesc.ErrTooLarge)
	}
}
