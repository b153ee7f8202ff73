package main

import (
	"io/fs"
	"os"
	"testing"
)

const (
	untidy = "(defun f (x) {\n(print x) ; why\n  })"
	tidy   = "(defun f (x) {\n        (print x) ; why\n})\n"
)

func TestFormatPrints(t *testing.T) {
	f := newFolder(t, files{"a.lisp": untidy})
	f.Equal(f.ok("-fmt", "a.lisp"), tidy)
	f.Equal(f.succeeded(f.Pipe(untidy, "-fmt")), tidy)
	f.holds(files{"a.lisp": untidy})
}

func TestFormatChecks(t *testing.T) {
	f := newFolder(t, files{"a.lisp": untidy, "b.lisp": tidy})
	f.Equal(f.ok("-fmt", "-check", "b.lisp"), "")
	r := f.Run("-check", "-fmt", "a.lisp", "b.lisp")
	f.Equal(r.Code, 1)
	f.Contains(r.Stdout, "--- a.lisp\n", "-(print x) ; why\n", "+        (print x) ; why\n")
	f.holds(files{"a.lisp": untidy, "b.lisp": tidy})
}

func TestFormatRewritesAllButWhatIsBroken(t *testing.T) {
	f := newFolder(t, files{"broken.lisp": "(a)\n  (b", "real/a.lisp": untidy, "locked.lisp": untidy})
	f.Must(os.Chmod(f.Path("real/a.lisp"), 0o751))
	f.Must(os.Chmod(f.Path("locked.lisp"), 0o444))
	f.Must(os.Symlink("real/a.lisp", f.Path("link.lisp")))
	f.failed(f.Run("-fmt", "-w", "broken.lisp", "locked.lisp", "link.lisp"), "broken.lisp:2:3: ", "unclosed (", "locked.lisp: the file is read-only")
	f.holds(files{"broken.lisp": "(a)\n  (b", "real/a.lisp": tidy, "link.lisp": tidy, "locked.lisp": untidy})
	info, err := os.Stat(f.Path("real/a.lisp"))
	f.Must(err)
	f.Equal(info.Mode(), fs.FileMode(0o751))
}

func TestFormatUsage(t *testing.T) {
	f := newFolder(t, files{"a.lisp": untidy})
	for message, args := range map[string][]string{
		"-w does not go with -check": {"-fmt", "-w", "-check", "a.lisp"},
		"-w needs -fmt":              {"-w", "a.lisp"},
		"and a FILE":                 {"-fmt", "-w", "-"},
		"-o does not go with -fmt":   {"-fmt", "-o", "b", "a.lisp"},
	} {
		r := f.Run(args...)
		f.Equal(r.Code, 2)
		f.Contains(r.Stderr, message)
	}
}
