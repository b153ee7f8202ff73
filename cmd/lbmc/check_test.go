package main

import (
	"strings"
	"testing"
)

func TestWarnings(t *testing.T) {
	f := newFolder(t, nil)
	for source, place := range map[string]string{
		"(defun f (x)\n (print x)\n (print 2))":  "3:2",
		"\n(print 1}":                            "2:9",
		"\n(def best 2147483647)":                "2:11",
		"\n(cons 1)":                             "2:1",
		"\n\"" + strings.Repeat("a", 257) + "\"": "2:1",
		"\n'" + strings.Repeat("a", 257):         "2:2",
		"\n\"caf\xe9\"":                          "2:1",
	} {
		compiled := f.Pipe(source, "-")
		f.Contains(compiled.Stderr, "<stdin>:"+place+": warning: ")
		f.Equal(compiled.Code, 0)
		f.openBlob(compiled.Stdout)
		f.Equal(f.Pipe(source, "-check", "-"), result{Code: 1, Stderr: compiled.Stderr})
	}
}

func TestCheck(t *testing.T) {
	sources := files{
		"clean.lisp":    script + `(get-adc 0) (import "notes.txt" 'notes)`,
		"notes.txt":     "(cons 1) (",
		"dotted.lisp":   "\n'(1 . 2 3)",
		"app/main.lisp": `(import "lib.LBM" 'lib) (import "cut.lisp" 'cut)`,
		"app/lib.LBM":   "\n(cons 1)",
		"app/cut.lisp":  "\n\n(",
		"lost.lisp":     `(import "gone" 'gone)`,
	}
	f := newFolder(t, sources)
	f.Equal(f.ok("-check", "clean.lisp"), "")
	f.failed(f.Run("-check", "dotted.lisp"), "dotted.lisp:2:")
	f.failed(f.Run("dotted.lisp"), "dotted.lisp:2:")
	f.failed(f.Run("-check", "lost.lisp"), `lost.lisp:1:1: cannot import "gone"`)
	f.failed(f.Run("-check", "app/main.lisp"), "app/lib.LBM:2:1: warning: ", "app/cut.lisp:3:1: warning: this import cannot run: unclosed")
	f.ok("-check", "-bundle=false", "app/main.lisp", "lost.lisp")
	f.holds(sources)
	f.Equal(f.Run("app/main.lisp").Code, 0)
}

func TestCheckForADevice(t *testing.T) {
	f := newFolder(t, files{
		"main.lisp": "(import \"lib.lisp\" 'lib) (read-eval-program lib)\n(set-current (limit 1))\n(limit)",
		"lib.lisp":  "(defun limit (v)\n (if (> v 3.3) (setf v 3.3) v))",
		"good.lisp": "(set-current 1)",
	})
	f.ok("-check", "main.lisp")
	f.ok("-check", "-device", "vesc", "good.lisp")
	f.failed(f.Run("-check", "-device", "vesc-express", "good.lisp"), "good.lisp:1:", "set-current")
	checked := f.Run("-check", "-device", "vesc", "main.lisp")
	f.failed(checked, "main.lisp:3:1: warning: ", "\nlib.lisp:2:", "setf")
	f.Equal(f.Run("-codec", "vesc", "-device", "vesc", "main.lisp"), result{Stderr: checked.Stderr})
}
