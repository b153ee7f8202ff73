package main

import (
	"flag"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression"
)

func TestCommandLine(t *testing.T) {
	f := newFolder(t, files{"a.lisp": `(print "a")`, "b.lisp": `(print "b")`, "args.lisp": `(print args) (define args 1) (print args)`})
	f.prints("1\n1\n", "-e", "(define Apa 1)", "-e", "aPA")
	f.prints("b\n2\na\n", "-e", "2", "-s", "b.lisp", "a.lisp")
	f.prints(`("x" "-e" "é y")`+"\n1\n", "args.lisp", "x", "-e", "é y")
	f.prints("nil\n1\n", "args.lisp")
	f.prints(usage, "-h")
	f.Contains(f.Run("-version").Stdout, "lbm ", " go1.")
}

func TestWide(t *testing.T) {
	f := newFolder(t, files{"a_test.lisp": `(deftest sum (mock 'f 1e6) (expect (+ (f 5000000000) 0.1) 1000000.1)
		(expect (calls 'f) '((5000000000))) (expect (to-str (car (last-call 'f))) "5000000000"))`})
	f.prints("10000000000\n0.1\n", "-wide", "-e", "(* 100000 100000)", "-e", "0.1")
	f.prints("10000000000\n", "-wide", "-for", "1s", "-e", "(* 100000 100000)")
	f.Equal(f.Pipe("(list 1e6 5000000000\n0.1)", "-wide", "-i"), result{Stdout: "# . > (1000000.0 5000000000 0.1)\n# \n"})
	f.Equal(f.test("-wide"), result{Stdout: "ok  \ta_test.lisp\nPASS\n"})
}

func TestStandardInput(t *testing.T) {
	f := newFolder(t, files{"a.lisp": `(print "a")`})
	const script = "(print args)"
	f.Equal(f.Pipe(script), result{Stdout: "nil\n"})
	f.Equal(f.Pipe(script, "-", "x"), result{Stdout: "(\"x\")\n"})
	f.Equal(f.Pipe(script, "-s", "a.lisp"), result{Stdout: "a\nnil\n"})
	f.Equal(f.Pipe(script, "-s", "-", "a.lisp"), result{Stdout: "nil\na\n"})
	f.Equal(f.Pipe(script, "-e", "1"), result{Stdout: "1\n"})
	f.failed(f.Pipe("\n (car 1 2 3"), 1, "<stdin>:2:2: ")
}

func TestWrongUsage(t *testing.T) {
	f := newFolder(t, nil)
	for line, want := range map[string]string{
		"-x": "-x", "-e": "needs an argument", "-s - -": "only once", "-s -": "only once",
		"-codec zip f": "classic66", "-codec classic66 -e 1": "needs a FILE", "-timeout 2": "such as 500ms",
		"-timeout -1s": "such as 500ms", "-max-memory lots": "number of bytes",
		"-max-memory 0": "at least 1", "-max-depth 0": "want 1 to", "-max-nesting 100001": "want 1 to 100000",
		"-trace f": "-trace needs -device", "-cover": "-cover needs -test", "-test -e 1": "-test cannot go with -e",
		"-test . -i": "-test cannot go with -i", "-for 1s -i": "cannot go with", "-for 0s f": "above zero", "-test -run (": "regexp",
		"-test -s -": "standard input", "-packages none f": "checkout", "-wide -device vesc f": "-wide cannot go with -device",
	} {
		f.failed(f.Run(strings.Fields(line)...), 2, want, "lbm -h")
	}
}

func TestEveryFlagIsDocumented(t *testing.T) {
	f := newFolder(t, nil)
	manual := f.manual("lbm.md") + f.manual("testing.md")
	new(options).flagSet().VisitAll(func(fl *flag.Flag) {
		f.Contains(usage, " -"+fl.Name+" ")
		f.Contains(manual, "`-"+fl.Name)
	})
}

func TestExitCodes(t *testing.T) {
	f := newFolder(t, files{"dir/x": ""})
	const dies = `(wait (spawn "worker" (fn () (car 1))))`
	f.Equal(f.Run("-e", `(print 1) (exit 7) (print 2)`), result{Code: 7, Stdout: "1\n"})
	f.Equal(f.Run("-e", `(spawn (fn () {(sleep 0.01) (exit 255)})) 1`), result{Code: 255, Stdout: "1\n"})
	f.failed(f.Run("-e", dies), 1, "process 2 (worker): type_error")
	f.failed(f.Run("-e", dies+"(exit 0)"), 0, "worker")
	f.failed(f.Run("-e", "(recv (x x))"), 1, "deadlock")
	f.failed(f.Run("missing.lisp"), 1, "lbm: missing.lisp: ")
	f.Equal(f.Run("dir"), result{Code: 1, Stderr: "lbm: dir: is a directory\n"})
	f.Equal(f.Run("-e", "1", "-e", "oops", "-e", "3").Stdout, "1\n")
}

func TestSpawnedProcessesFinish(t *testing.T) {
	newFolder(t, nil).prints("1\n2\nlate\n", "-e", `(spawn (fn () {(sleep 0.2) (print "late")})) 1`, "-e", "2")
}

func TestEveryFormatRuns(t *testing.T) {
	f := newFolder(t, files{"mocks.lisp": "(define n 6)"})
	for _, format := range compression.Formats() {
		blob := f.compress(format, "(print (* n 7))")
		f.Write("script", blob)
		f.prints("42\n", "-s", "mocks.lisp", "-codec", string(format), "script")
		if !strings.HasPrefix(string(format), "classic") {
			f.Equal(f.Pipe(blob, "-s", "mocks.lisp"), result{Stdout: "42\n"})
		}
	}
	f.failed(f.Run("-codec", "gzip", "mocks.lisp"), 1, "mocks.lisp: its format is plain, not gzip")
}

func TestDamagedBlobDoesNotRun(t *testing.T) {
	f := newFolder(t, nil)
	blob := f.compress(compression.LBMZ, `(print 1) (print 2) (print "three")`)
	f.Write("cut.lbmz", blob[:len(blob)-1])
	r := f.Run("cut.lbmz")
	f.failed(r, 1, "cut.lbmz: ")
	f.Equal(r.Stdout, "")
}
