package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/lbm-go/lbm/lisp"
)

func TestPagesAreCurrent(t *testing.T) {
	for name, want := range pages() {
		page, err := os.ReadFile(filepath.Join("../../../docs", name))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(string(page), want); diff != "" {
			t.Errorf("%s: run go generate ./... (-page +source):\n%s", name, diff)
		}
	}
}

func TestEveryLibraryIsListed(t *testing.T) {
	folders, err := os.ReadDir("../../ext")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		listed := slices.ContainsFunc(libraries(nil), func(e *lisp.Extension) bool { return e.Name == folder.Name() })
		if folder.IsDir() && folder.Name() != "internal" && !listed {
			t.Errorf("lisp/ext/%s is missing from ext.All", folder.Name())
		}
	}
}

// exampleInterp has every library, and the folder that the reference describes.
func exampleInterp(t *testing.T, opts lisp.Options) *lisp.Interp {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "a.txt"), []byte("one\ntwo\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { root.Close() })
	in := lisp.New(opts)
	t.Cleanup(in.Reset)
	if err := in.Use(libraries(root)...); err != nil {
		t.Fatal(err)
	}
	if err := in.Set("go-regular", goregular.TTF); err != nil {
		t.Fatal(err)
	}
	return in
}

func TestEveryExampleOfTheLibraries(t *testing.T) {
	_, canRename := any(&os.Root{}).(interface{ Rename(old, new string) error })
	for _, library := range libraries(nil) {
		for _, f := range library.Functions {
			t.Run(f.Name(), func(t *testing.T) {
				source, want, ok := strings.Cut(f.Example, " => ")
				if !ok || f.Doc == "" {
					t.Fatal("it needs both a Doc and an Example")
				} else if f.Name() == "f-rename" && !canRename {
					t.Skip("os.Root cannot rename before Go 1.25")
				}
				if got, err := exampleInterp(t, lisp.Options{}).Eval(t.Context(), source); err != nil || got.String() != want {
					t.Errorf("%s\n got %v, %v\nwant %s", source, got, err, want)
				}
			})
		}
	}
}
