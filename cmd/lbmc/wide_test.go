package main

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/cmd/internal/clitest"
	"github.com/lbm-go/lbm/lisp"
)

func TestAWideBlobCarriesItsModules(t *testing.T) {
	f := clitest.NewFolder(t, clitest.Files{
		"main.lisp":  `(use "lib/a.lisp" 'a) (load "plain.lisp") (list (a/twice 4500000000) loaded)`,
		"lib/a.lisp": `(use "b.lisp" 'b) (defun twice (number) (b/add number number))`,
		"lib/b.lisp": "(defun add (left right) (+ left right))",
		"plain.lisp": "(def loaded 1)",
	})
	for _, flags := range [][]string{{"-o", "a.lbmz"}, {"-o", "b.lbmz", "-minify=all"}} {
		f.Equal(f.Run(append(flags, "-wide", "main.lisp")...), clitest.Result{})
		blob, err := os.ReadFile(f.Path(flags[1]))
		f.Must(err)
		v, err := lisp.New(lisp.Options{Wide: true}).Load(t.Context(), "blob", bytes.NewReader(blob))
		f.Must(err)
		f.Equal(v.String(), "(9000000000 1)")
		if _, err := lisp.New(lisp.Options{}).Load(t.Context(), "blob", bytes.NewReader(blob)); err == nil || !strings.Contains(err.Error(), "needs-wide") {
			t.Errorf("without Wide: %v", err)
		}
	}
}

func TestAScriptNamesItsTarget(t *testing.T) {
	f := clitest.NewFolder(t, clitest.Files{"a.lisp": "; lbm: -device vesc\n(get-rmp)", "b.lisp": "; lbm: -wide\n(<= 1 9000000000 3)"})
	f.Contains(f.Run("-check", "a.lisp").Stderr, "did you mean get-rpm?")
	r := f.Run("-check", "b.lisp")
	f.Contains(r.Stderr, "between?")
	f.Equal(strings.Count(r.Stderr, "warning:"), 1)
}
