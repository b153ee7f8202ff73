package lisptest_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/json"
	"github.com/lbm-go/lbm/lisp/lisptest"
)

type files map[string]string

// run runs the files in a host that has the function geo, and returns what they gave to the function saw.
func (f files) run(t *testing.T) (seen []string) {
	fsys := fstest.MapFS{}
	for name, text := range f {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	lisptest.Run(t, fsys, func(t *testing.T) *lisp.Interp {
		in := lisp.New(lisp.Options{Wide: true, FS: fsys})
		in.Use(json.Extension())
		in.Register("geo", func(ip string) string { return "SE" })
		in.Register("saw", func() { seen = append(seen, t.Name()) })
		return in
	})
	return seen
}

func TestEachTestIsASubtest(t *testing.T) {
	seen := files{
		"a_test.lisp":         `(def n 0) (deftest one (saw) (setq n 1)) (deftest "Two" (saw) (expect n 0))`,
		"lib/app.lisp":        `(defun where () (geo "10.0.0.1"))`,
		"lib/app_test.lisp":   `(load "app.lisp") (deftest real (saw) (expect (where) "SE"))`,
		".hidden/b_test.lisp": "oops", ".c_test.lisp": "oops",
	}.run(t)
	got := strings.ReplaceAll(strings.Join(seen, " "), t.Name()+"/", "")
	if want := "a_test.lisp/one a_test.lisp/Two lib/app_test.lisp/real"; got != want {
		t.Errorf("ran %s, want %s", got, want)
	}
}

func TestMocks(t *testing.T) {
	files{"app.lisp": `(defun sense () 1) (defun where () (geo "a")) (def seen (sense))`, "a_test.lisp": `
		(deftest of-the-host (load "app.lisp")
			(expect (where) "SE") (mock 'geo "JP") (expect (where) "JP") (expect (calls 'geo) '(("a"))))
		(deftest that-passes-on (mock 'geo geo) (expect (geo "b") "SE") (expect (last-call 'geo) '("b")))
		(deftest outlives-a-definition (mock 'sense 5) (load "app.lisp") (expect seen 5))`,
	}.run(t)
}

var failures = map[string]struct {
	files files
	want  string
}{
	"expect":  {files{"a_test.lisp": "(deftest a (print 'said) (expect 1 2))"}, "said\n|a_test.lisp:1:26: got 1, want 2"},
	"error":   {files{"a_test.lisp": "(defun f () (+ 1 (geo 1))) (deftest a (f))"}, "a_test.lisp:1:18: type_error: geo|in f at"},
	"death":   {files{"a_test.lisp": "(deftest a (spawn (fn () (car 1))))"}, "a_test.lisp:1:26: process 2: type_error"},
	"exit":    {files{"a_test.lisp": "(deftest a (exit 0))"}, "a_test.lisp: (exit 0) was called"},
	"setup":   {files{"a_test.lisp": "(deftest a) (list"}, "a_test.lisp:1:13: "},
	"no-file": {files{"a.lisp": ""}, "there is no file"},
	"hang":    {files{"a_test.lisp": "(deftest a (loopwhile t nil))"}, "a_test.lisp:1:12: |deadline"},
}

// TestFailures runs itself again for each case, since a failure cannot be taken back.
func TestFailures(t *testing.T) {
	const variable = "LISPTEST_FAILURE"
	if name := os.Getenv(variable); name != "" {
		failures[name].files.run(t)
		return
	}
	for name, c := range failures {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cmd := exec.Command(os.Args[0], "-test.run=^TestFailures$")
			if name == "hang" {
				cmd.Args = append(cmd.Args, "-test.timeout=2s")
			}
			cmd.Env = append(os.Environ(), variable+"="+name)
			out, err := cmd.CombinedOutput()
			for want := range strings.SplitSeq(c.want+"|--- FAIL: TestFailures", "|") {
				if err == nil || !strings.Contains(string(out), want) {
					t.Errorf("got %v and\n%s\nwant a failure with %q", err, out, want)
				}
			}
		})
	}
}
