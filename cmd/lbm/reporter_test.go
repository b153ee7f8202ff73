package main

import (
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression"
)

// quoted returns the lines of a message that show source.
func quoted(message string) (lines []string) {
	for line := range strings.Lines(message) {
		if _, text, ok := strings.Cut(line, " | "); ok {
			lines = append(lines, strings.TrimSuffix(text, "\n"))
		}
	}
	return lines
}

func TestErrorHasSourceAndTrace(t *testing.T) {
	f := newFolder(t, files{"src/main.lisp": "(load \"lib.lisp\")\n(list (half 'x))\n", "src/lib.lisp": "\n(defun half (n)\n  (/ n 2))\n"})
	r := f.Run("src/main.lisp")
	f.failed(r, 1, "src/lib.lisp:3:3: type_error: ", `
  3 |   (/ n 2))
    |   ^
  in half at src/lib.lisp:3:3
  at src/main.lisp:2:7
`)
}

func TestCaret(t *testing.T) {
	f := newFolder(t, nil)
	ones := strings.Repeat("1 ", 5000)
	for _, c := range []struct{ source, before, after string }{
		{"\t1\t(car 1)", "    1    ", "(car 1)"},
		{`"é" (car 1)`, `"é" `, "(car 1)"},
		{"\"\x1b[2J\u202e\" (car 1) ; \a", `"\x1b[2J\u202e" `, `(car 1) ; \a`},
		{"\uFEFF1\r\n2\r3 (car 1)\r\n4", "3 ", "(car 1)"},
		{"\xff\xfe1\x00 \x00x\x00", "1 ", "x"},
		{"1 (list\n 2\n", "1 ", "(list"},
		{ones + "(car 1)", "... " + ones[:56], "(car 1)"},
		{"(car 1) " + ones, "", "(car 1) " + ones[:56] + "..."},
		{ones + "(car 1) " + ones, "..." + ones[:32], "(car 1) " + ones[:24] + "..."},
	} {
		f.Write("x.lisp", c.source)
		f.Equal(quoted(f.Run("x.lisp").Stderr), []string{c.before + c.after, strings.Repeat(" ", len([]rune(c.before))) + "^"})
	}
	f.Equal(quoted(f.Run("-e", "\"日本🙂e\u0301\" x").Stderr)[1], strings.Repeat(" ", 10)+"^")
}

func TestCompressedSourceIsNotQuoted(t *testing.T) {
	f := newFolder(t, nil)
	for _, format := range []compression.Format{compression.LBMZ, compression.Gzip, compression.Classic66} {
		f.Write("x", f.compress(format, "(car 1)"))
		r := f.Run("-codec", string(format), "x")
		f.failed(r, 1, "x:1:1: type_error")
		f.Equal(quoted(r.Stderr), []string(nil))
	}
}

func TestLongMessagesFitTheScreen(t *testing.T) {
	name := strings.Repeat("long", 5000)
	f := newFolder(t, files{"x.lisp": "(defun " + name + " () (list " + name + "x)) (list (" + name + "))"})
	f.fitsScreen(f.Run("x.lisp").Stderr)
}

func TestCrowdOfDeathsIsCounted(t *testing.T) {
	f := newFolder(t, nil)
	r := f.Run("-e", "(looprange i 0 1000 (spawn (fn () (car 1)))) (spawn \"other\" (fn () (cdr 1)))")
	f.failed(r, 1, "process 2:", "process 6:", "(other)", "995 more died")
	f.fitsScreen(r.Stderr)
}

func TestWarningsDoNotFail(t *testing.T) {
	f := newFolder(t, files{"x.lisp": "(defun f () 1 2)\n(print (f))"})
	r := f.Run("x.lisp")
	f.failed(r, 0, "x.lisp:1:15: warning: ")
	f.Equal(r.Stdout, "1\n")
}
