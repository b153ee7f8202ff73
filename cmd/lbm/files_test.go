package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestPathsStartFromTheScript(t *testing.T) {
	f := newFolder(t, files{"top.lisp": "1", "é a/lib/near.lisp": "2", "far/away.lisp": "3", "work/deep/x": ""})
	f.Write("é a/main.lisp", fmt.Sprintf(`(import "lib/near.lisp" 'near)
		(print (list (load "../top.lisp") (read near) (load %q)))`, filepath.ToSlash(f.Path("far/away.lisp"))))
	for dir, name := range map[string]string{
		".": "é a/main.lisp", "é a": "main.lisp", "work/deep": "../../é a/main.lisp", "work": f.Path("é a/main.lisp"),
	} {
		cmd := f.Command(name)
		cmd.Dir = f.Path(dir)
		f.Equal(f.Finish(cmd), result{Stdout: "(1 2 3)\n"})
	}
	f.prints("1\n", "-e", `(load "top.lisp")`)
	f.failed(f.Run("-e", `(load "gone.lisp")`), 1, `<-e>:1:1: `, `cannot read "gone.lisp"`)
	f.failed(f.Run("-e", `(load "far")`), 1, "is a directory")
}

func TestFolderWhoseNameIsNotUTF8(t *testing.T) {
	f := newFolder(t, nil)
	if err := os.Mkdir(f.Path("caf\xe9"), 0o777); err != nil {
		t.Skip(err)
	}
	f.Write("caf\xe9/lib.lisp", "1")
	f.Write("caf\xe9/main.lisp", `(print (load "lib.lisp"))`)
	f.prints("1\n", "caf\xe9/main.lisp")
}

func TestParentOfLinkedWorkingFolder(t *testing.T) {
	f := newFolder(t, files{"real/up.lisp": "1", "real/work/x": ""})
	if err := os.Symlink(f.Path("real/work"), f.Path("link")); err != nil {
		t.Skip(err)
	}
	cmd := f.Command("-e", `(load "../up.lisp")`)
	cmd.Dir, cmd.Env = f.Path("link"), append(cmd.Env, "PWD="+f.Path("link"))
	f.Equal(f.Finish(cmd), result{Stdout: "1\n"})
}
