package testrun

import (
	"errors"
	"path/filepath"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// These words need the host's files. They are made in the same way as those of package harness.
var fileWords = &lisp.Extension{Name: "testing", Functions: []lisp.Function{
	{Form: "(start-script path)", Source: "(lambda (path) (progn (testing/start path) (testing/settle (self))))"},
	{Form: "(expect-screen path)", Source: "(lambda (path) (testing/expect-screen path))"},
}}

func (a *attempt) installWords(node *rig.Node) error {
	in := node.Interp()
	return errors.Join(
		in.Use(fileWords),
		in.Register("testing/start", func(path string) error { return a.StartOn(node, a.beside(path)) }),
		in.Register("testing/expect-screen", func(caller lisp.Caller, path string) (bool, error) {
			return a.expectScreen(node, a.beside(path), caller.Pos)
		}),
	)
}

// beside returns the path of a file that the test names.
func (a *attempt) beside(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(a.path), path)
}
