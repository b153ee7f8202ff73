package main

import (
	"os"
	"strings"
	"testing"

	"github.com/google/pprof/profile"
)

const squares = "(defun square (x)\n\n    (* x x))\n(defun sum (n) (if (= n 0) 0 (+ (square n) (sum (- n 1)))))\n(print (sum 3))\n(trap (car 1))\n"

func TestTheREPLDebugs(t *testing.T) {
	f := newFolder(t, files{"a.lisp": squares})
	r := f.Pipe(":break 2 (= x 2)\n:traps\n:c\n:where\n:frame 2\n:locals\n:frame 1\n(setq x 10)\n:out\n:c\n:procs\n:c\n:break square\n(square 7)\n:abort\n(+ 1 1)\n(square 8)\n", "-debug", "a.lisp")
	f.Contains(r.Stdout, "a.lisp:1:1: in top level", "1  a.lisp:3 (= x 2)", "a.lisp:3:5: in square\n  3 |     (* x x))", "2  sum", "n  2\n", "110\n",
		"Stopped by type_error", "process 1 main  stopped", "> 2\n")
	f.Equal([]any{r.Code, strings.Contains(r.Stdout, "> 49")}, []any{0, false})
	f.Contains(f.Pipe(":break 99\n:frame 5\n:q\n", "-debug", "-device", "vesc", "a.lisp").Stderr, "no code on or after", "5 is not among")
}

func TestCPUProfile(t *testing.T) {
	f := newFolder(t, files{"a.lisp": squares + "(looprange i 0 100 (sum 20))"})
	f.Equal(f.Run("-cpuprofile", "cpu.prof", "-device", "vesc", "a.lisp").Code, 0)
	content, err := os.ReadFile(f.Path("cpu.prof"))
	f.Must(err)
	p, err := profile.ParseData(content)
	f.Must(err)
	f.Contains(p.String(), "square a.lisp:3", "sum a.lisp:4")
	f.failed(f.Run("-cpuprofile", "no/cpu.prof", "a.lisp"), 1, "no/cpu.prof")
}
