package main

import (
	"strings"
	"testing"
)

// repl returns what the REPL says to these lines when it has no terminal.
func (f folder) repl(lines ...string) result {
	f.Helper()
	return f.Pipe(strings.Join(lines, "\n"), "-i")
}

func TestPlainREPL(t *testing.T) {
	f := newFolder(t, nil)
	f.Equal(f.repl("\uFEFF(define A 1)\r", "", "; (", `(list a \#( ; )`, ` ")`, `")`, "'", "x", "1 2"),
		result{Stdout: "# > 1\n# # # . . > (1 40b \")\\n\")\n# . > x\n# > 2\n# \n"})
	f.Equal(f.repl("(exit 3)", "1"), result{Code: 3, Stdout: "# "})
	f.Equal(f.repl(":q", "1"), result{Stdout: "# "})
	f.failed(f.repl("1", " (list", "2"), 0, "<repl>:2:2: ", "2 |  (list\n")
}

func TestREPLGoesOnAfterErrors(t *testing.T) {
	f := newFolder(t, files{"bad.lisp": "(define kept 5) oops"})
	r := f.Pipe(")\n(loopwhile t 1)\n(recv (x x))\nkept\n", "-i", "-timeout", "500ms", "bad.lisp")
	f.failed(r, 0, "bad.lisp:1:17: ", "<repl>:1:1: ", "<repl>:2:1: timed out", "deadlock")
	f.Contains(r.Stdout, "> 5\n")
}

func TestOldInputsAreStillQuoted(t *testing.T) {
	f := newFolder(t, nil)
	r := f.repl("1", "(defun f (x) (car x))", strings.Repeat("1\n", 9000)+"(list (f 1))")
	f.failed(r, 0, "<repl>:2:14: ", "2 | (defun f (x) (car x))\n", "at <repl 10>:3:7\n")
}

func TestResultsAreShortAndHarmless(t *testing.T) {
	f := newFolder(t, nil)
	for _, form := range []string{"(range 100000)", "(let ((l (list 1 2))) {(setcdr (cdr l) l) l})"} {
		r := f.repl(form)
		f.Contains(r.Stdout, "...")
		f.fitsScreen(r.Stdout)
	}
	f.Contains(f.repl("(str2sym \"a\x1b[2J\")").Stdout, `> a\x1b[2`)
}

func TestCommands(t *testing.T) {
	f := newFolder(t, files{"my lib.lisp": "(print 'lib) 1", "-": ""})
	for input, want := range map[string]string{
		":HELP":                        ":doc NAME ",
		":doc Car":                     "(car ",
		"(define n 7)\n:doc n":         "n is defined as 7\n",
		":load my lib.lisp":            "lib\n> 1\n",
		`:l "my lib.lisp" `:            "lib\n> 1\n",
		"(def ab 1) (def b 2)\n:env":   "# ab    1\nargs  nil\nb     2\n",
		"(def ab 1) (def b 2)\n:env B": "# b  2\n#",
		"(def ab 1)\n:reset\n:env":     "# args  nil\n#",
		":time (+ 1\n2)":               "# . > 3\nTook ",
		":load none\n:load my lib.lisp\n:load ./my lib.lisp\n:reload": "# Loading my lib.lisp\nlib\n> 1\n#",
	} {
		f.Contains(f.repl(input).Stdout, want)
	}
	for input, want := range map[string]string{
		":nope": ":nope is not a command", ":re": ":reload or :reset", ":doc": "usage: :doc NAME", ":reset x": "usage: :reset\n",
		":doc lenght": "did you mean length?", ":load none": "lbm: none: ", ":load -": "in use", ":reload": "no script",
	} {
		f.failed(f.repl(input), 0, want)
	}
}

func TestProcsShowsDrops(t *testing.T) {
	f := newFolder(t, nil)
	r := f.repl(`(define p (spawn "deaf" (fn () (sleep 100))))`, "(looprange i 0 13 (send p i))", ":procs")
	f.Contains(strings.Join(strings.Fields(r.Stdout), " "), "ID NAME MESSAGES DROPPED STATE", "2 deaf 10 3 sleeping at <repl>:1:32")
}

func TestLineOverTheLimit(t *testing.T) {
	f := newFolder(t, nil)
	f.failed(f.repl(";"+strings.Repeat(" ", 16<<20)), 1, "over the limit of 16.0 MiB")
}
