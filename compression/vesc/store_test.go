package vesc_test

import (
	"fmt"
	"io/fs"
	"testing"

	"github.com/lbm-go/lbm/compression/vesc"
)

const inStore = "@://vesc_packages/"

func TestImport(t *testing.T) {
	store := vesc.Store{Name: "store", FS: tree(map[string]string{
		"built/p.vescpkg":    string(golden("speed.vescpkg")),
		"made/Makefile":      "\t$(T) --buildPkg \"one.vescpkg:src/one.lisp::0:a.md:A\"\n\t$(T) --buildPkgFromDesc two.qml\r\n",
		"made/two.qml":       `Item { property string pkgLisp: "two.lbm"; property string pkgOutput: "two.vescpkg" }`,
		"made/two.lbm":       `(import "pkg::logo@../built/p.vescpkg" 'logo) (import "pkg::loop@two.vescpkg" 'loop)`,
		"made/src/one.lisp":  `(import "font.bin" 'Font) (import "lib.bin" 'lib)`,
		"made/src/font.bin":  "font",
		"broken/pkgdesc.qml": "Item {\nproperty string pkgLisp: folder + \"a.lisp\" }",
	})}
	own := tree(map[string]string{
		"app/p.vescpkg": string(golden("speed.vescpkg")), "app/cut.vescpkg": string(golden("speed.vescpkg")[:50]),
		"lib/pkgdesc.qml": string(golden("pkgdesc.qml")), "lib/main.lisp": "(unbuilt)",
	})
	script := string(must(vesc.DecodeUpload(golden("speed.vesc"))).Script)
	for path, want := range map[string][2]string{
		"pkg@p.vescpkg":                            {"app/p.vescpkg/script.lisp", script},
		"pkg::Speed-Code@p.vescpkg":                {"app/p.vescpkg/lib/speed.lisp", "(defun km/h(speed)(* speed 3.6))"},
		"pkg@../lib/speed.vescpkg":                 {"lib/main.lisp", "(unbuilt)"},
		"pkg" + inStore + "built/p.vescpkg":        {"store/built/p.vescpkg/script.lisp", script},
		"pkg::font" + inStore + "made/one.vescpkg": {"store/made/src/font.bin", "font"},
		"pkg::logo" + inStore + "made/two.vescpkg": {"store/built/p.vescpkg/logo.bin", "\x01\r\n\x00\xff"},
	} {
		name, content, err := store.Import("app", path, own.ReadFile)
		if got := [2]string{name, string(content)}; err != nil || got != want {
			t.Errorf("%s: got %q and %v, want %q", path, got, err, want)
		}
	}
	for path, want := range map[string]struct {
		cause   error
		message string
	}{
		"pkg::@p.vescpkg":                          {nil, "reads pkg@PATH or pkg::SYMBOL@PATH"},
		"pkg::logo":                                {nil, "reads pkg@PATH"},
		"pkg::font@p.vescpkg":                      {nil, `app/p.vescpkg: it has no import "font", only speed-code, logo`},
		"pkg@cut.vescpkg":                          {vesc.ErrCorrupt, "app/cut.vescpkg: VESC package: damaged: it is cut short"},
		"pkg@gone.vescpkg":                         {fs.ErrNotExist, "app/gone.vescpkg: file does not exist, and no pkgdesc.qml"},
		"pkg::lib" + inStore + "made/one.vescpkg":  {fs.ErrNotExist, "run make in store/made"},
		"pkg::loop" + inStore + "made/two.vescpkg": {nil, "in a circle"},
		"pkg" + inStore + "broken/p.vescpkg":       {nil, "store/broken/pkgdesc.qml: line 2: the value of pkgLisp"},
		"pkg" + inStore + "../p.vescpkg":           {fs.ErrPermission, "outside the store"},
	} {
		_, _, err := store.Import("app", path, own.ReadFile)
		wantError(t, err, want.cause, want.message)
	}
	_, _, err := vesc.Store{}.Import("app", "pkg"+inStore+"built/p.vescpkg", own.ReadFile)
	wantError(t, err, fs.ErrNotExist, "git clone https://github.com/vedderb/vesc_pkg and pass -packages")
}

func TestAnImportPassesThroughEightPackages(t *testing.T) {
	files := map[string]string{"data": "found", "0.lisp": `(import "data" 'x)`}
	for i := range 9 {
		files["Makefile"] += fmt.Sprintf("--buildPkg %d.vescpkg:%[1]d.lisp::0\n", i)
		files[fmt.Sprint(i+1, ".lisp")] = fmt.Sprintf(`(import "pkg::x@%d.vescpkg" 'x)`, i)
	}
	_, content, _ := vesc.Store{}.Import(".", "pkg::x@7.vescpkg", tree(files).ReadFile)
	wantEqual(t, string(content), "found")
	_, _, err := vesc.Store{}.Import(".", "pkg::x@8.vescpkg", tree(files).ReadFile)
	wantError(t, err, nil, "more than 8 packages")
}

func TestParseManifest(t *testing.T) {
	wantEqual(t, must(vesc.ParseManifest(`Item {
		// property string pkgLisp: "old.lisp"
		readonly property string pkgName: 'Sam\'s "caf\u00e9" // bar' // The name.
		/* property string pkgQml: "old.qml"
		*/ property var pkgLisp:
			"a.lisp";
		property string note: "property string pkgOutput: 'no'"
		property int pkgFuture: 1 + 1
		`+"property\u00a0bool pkgQmlIsFullscreen: true }")),
		&vesc.Manifest{Name: `Sam's "café" // bar`, Script: "a.lisp", Fullscreen: true})
	for _, property := range []string{
		`string pkgName: "a" + version`, "string pkgName: \"a\"\n + b", "string pkgQml: true", "bool pkgQmlIsFullscreen: !a",
	} {
		_, err := vesc.ParseManifest("/*\n*/ property " + property)
		wantError(t, err, nil, "line 2: the value of pkg")
	}
}
