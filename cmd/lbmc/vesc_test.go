package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/vesc"
)

// newSpeedFolder has the golden files and their source in the folder app.
func newSpeedFolder(t *testing.T) folder {
	f := newFolder(t, nil)
	f.Must(os.CopyFS(f.Path("app"), os.DirFS("../../testdata/vesc")))
	return f
}

func (f folder) openPackage(data string) *vesc.Package {
	f.Helper()
	pkg, err := vesc.DecodePackage([]byte(data))
	f.Must(err)
	return pkg
}

func TestUpload(t *testing.T) {
	f := newSpeedFolder(t)
	f.ok("-codec", "vesc", "app/main.lisp")
	f.Equal(f.read("app/main.vesc"), f.read("app/speed.vesc"))
	f.Contains(f.ok("-d", "app/main.vesc"), "'logo)\n(read-eval-program speed-code)(print")
	f.Contains(f.succeeded(f.Pipe(f.ok("-codec", "vesc", "-g", "-i", "app/main.lisp"), "-d")), "speed-code)\n\n(print")
	f.Equal(f.ok("-l", "app/main.vesc"), `app/main.vesc: 210 bytes, VESC upload
      size  name
       123  (script)
        32  speed-code
         5  logo
`)
	f.failed(f.Run("app/main.vesc"), "this is not Lisp source but vesc data")
	f.failed(f.Run("-d", "-max-size", "122", "app/main.vesc", "-o", "out"), "over -max-size 122")
}

func TestPackageFromAManifest(t *testing.T) {
	f := newSpeedFolder(t)
	want := f.openPackage(f.read("app/speed.vescpkg"))
	f.Must(os.Remove(f.Path("app/speed.vescpkg")))
	f.ok("-codec", "vescpkg", "app/pkgdesc.qml", "app/main.lisp")
	f.Equal(f.openPackage(f.read("app/speed.vescpkg")), want)
	f.Equal(f.openPackage(f.read("app/main.vescpkg")), want)
	f.Equal(f.ok("-d", "app/speed.vescpkg"), f.ok("-d", "app/speed.vesc"))
	f.Contains(f.ok("-l", "app/speed.vescpkg"),
		`VESC package "Speed", whose upload has 210`, "5  logo\n", "35  (description)\n", "(QML page, fullscreen)\n", "(pkgdesc.qml)\n")

	want.Name, want.Fullscreen = "Other", false
	f.Equal(f.openPackage(f.ok("-codec", "vescpkg", "-i", "app/pkgdesc.qml", "-pkg-name", "Other", "-pkg-fullscreen=false")), want)
	f.Equal(f.openPackage(f.ok("-codec", "vescpkg", "-i", "app/lib/speed.lisp")).Name, "speed")
	f.Equal(f.ok("-check", "app/pkgdesc.qml"), "")
	f.failed(f.Run("app/pkgdesc.qml"), "pass -codec vescpkg")

	for _, input := range []string{"app/main.lisp", "app/page.qml", "app/pkgdesc.qml", "app/logo.bin"} {
		f.failed(f.Run("-codec", "vescpkg", "app/pkgdesc.qml", "-o", input), "will not overwrite")
	}
	f.Write("app/page-only.qml", `property string pkgQml: "page.qml"`)
	f.ok("-codec", "vescpkg", "app/page-only.qml")
	f.failed(f.Run("-d", "app/page-only.vescpkg"), "has no script")
	f.Write("app/far.qml", `property string pkgLisp: "main.lisp"; property string pkgOutput: "../a.vescpkg"`)
	f.failed(f.Run("-codec", "vescpkg", "app/far.qml"), "within its folder")
	f.failed(f.Run("-codec", "vescpkg", "app/page.qml"), "names neither a script")
	f.Must(os.Remove(f.Path("app/description.md")))
	f.failed(f.Run("-codec", "vescpkg", "app/pkgdesc.qml"), "description.md: ", "pkgdesc.qml names that file", "-pkg-description")
}

func TestPackageFromFlags(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script, "a.md": "\ufeff# Café\r\n", "latin.md": "\nCaf\xe9", "ui.qml": "Item {}"})
	f.ok("-codec", "vescpkg", "a.lisp", "-pkg-name", "Blink\x1b", "-pkg-description", "a.md", "-pkg-qml", "ui.qml", "-pkg-fullscreen")
	f.Equal(f.openPackage(f.read("a.vescpkg")), &vesc.Package{
		Name: "Blink\x1b", Markdown: "# Café\n", QML: "Item {}", Fullscreen: true, Program: &vesc.Program{Script: []byte(stripped)},
	})
	f.Contains(f.ok("-l", "a.vescpkg"), `"Blink\x1b"`)
	f.failed(f.Run("-codec", "vescpkg", "a.lisp", "-pkg-description", "latin.md"), "latin.md: line 2 is not UTF-8")
}

func TestDamagedVESCFiles(t *testing.T) {
	f := newSpeedFolder(t)
	pkg, upload := f.read("app/speed.vescpkg"), f.read("app/speed.vesc")
	for data, message := range map[string]string{
		pkg[:100]:                      "VESC package: damaged: it is cut short",
		"\x7f\xff\xff\xff" + pkg[4:]:   "claims to unpack to 2147483647 bytes",
		upload[:100]:                   "claims 202 bytes of code, and holds 92",
		upload[:9] + "!" + upload[10:]: "checksum does not match",
	} {
		f.failed(f.Pipe(data, "-d"), message)
		f.failed(f.Pipe(data, "-l", "-"), message)
	}
	f.Write("empty.vescpkg", "")
	f.failed(f.Run("-l", "empty.vescpkg"), "VESC package: damaged")
}

func TestImportsFromPackages(t *testing.T) {
	f := newSpeedFolder(t)
	const inStore, onDisk = "pkg::speed-code@://vesc_packages/app/speed.vescpkg", "pkg::logo@app/speed.vescpkg"
	f.Write("a.lisp", fmt.Sprintf("(import %q 'code)\n(import %q 'picture)", inStore, onDisk))
	for range 2 { // built, and then from source
		f.Contains(f.succeeded(f.Pipe(f.ok("-i", "a.lisp", "-packages", "."), "-l", "-")), inStore, onDisk)
		f.Contains(f.succeeded(f.Pipe(f.ok("-i", "a.lisp", "-packages", ".", "-codec", "vesc"), "-l", "-")), "32  code\n", "5  picture\n")
		f.ok("-check", "a.lisp", "-packages", ".")
		f.Must(os.RemoveAll(f.Path("app/speed.vescpkg")))
	}
	f.failed(f.Run("a.lisp", "-packages", ".", "-o", "app/lib/speed.lisp"), "will not overwrite the import")
	f.failed(f.Run("a.lisp", "-codec", "vesc"), "a.lisp:1:1: cannot import", "git clone", "-packages")
	f.failed(f.Run("a.lisp", "-packages", "app"), "a.lisp:1:1: cannot import")
	f.failed(f.Run("a.lisp", "-packages", "a.lisp"), "wants a folder")

	lenient := f.Run("a.lisp")
	f.Contains(lenient.Stderr, "a.lisp:1:1: warning: ", "git clone")
	f.Equal(len(f.openBlob(f.read("a.lbmz")).Entries()), 1)
}

func TestLimitOfADevice(t *testing.T) {
	const main, limit, framing = "(import \"font.bin\" 'f)\n", 128<<10 - 6, 8 + 36 + 1
	f := newFolder(t, files{"a.lisp": main, "font.bin": strings.Repeat("f", limit-framing)})
	f.Equal(len(f.ok("-i", "a.lisp", "-codec", "vesc", "-device", "vesc")), limit)
	f.Write("font.bin", strings.Repeat("f", limit-framing+1))
	for _, codec := range []string{"vesc", "vescpkg"} {
		f.failed(f.Run("a.lisp", "-codec", codec, "-device", "vesc"),
			`lbmc: a.lisp: the upload is 131067 bytes, 1 over the 131066 that vesc holds
    131022 100%  font.bin
        23   0%  a.lisp
        22   0%  (header and table of imports)
`)
		f.ok("-i", "a.lisp", "-codec", codec, "-device", "vesc-express")
	}
	f.failed(f.Run("a.lisp", "-device", "toaster"), `unknown device "toaster"`)
}
