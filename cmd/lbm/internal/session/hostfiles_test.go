package session

import (
	"path"
	"strings"
	"testing"
)

func TestWindowsVolumes(t *testing.T) {
	for _, c := range []struct{ folder, name, volume, want string }{
		{".", "lib.lisp", "", "./lib.lisp"},
		{"src", "../../lib.lisp", "", "./../lib.lisp"},
		{"C:/src", "../lib.lisp", "C:", "C:/lib.lisp"},
		{"C:/src", `D:\lib.lisp`, "C:", `D:\lib.lisp`},
		{"//host/share/src", "lib.lisp", `\\host\share`, "//host/share/src/lib.lisp"},
	} {
		name := path.Join(c.folder, c.name)
		if !path.IsAbs(name) {
			name = path.Join(workingDir(), name)
		}
		if got := restoreVolume(hostPath(strings.TrimLeft(name, "/")), c.volume); got != c.want {
			t.Errorf("%s from %s is %q, want %q", c.name, c.folder, got, c.want)
		}
	}
}
