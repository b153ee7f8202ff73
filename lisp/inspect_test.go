package lisp_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestProcessesDescribesEach(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval(`(def m (mutex-create)) (mutex-lock m)
(spawn "nap" (fn () (sleep 1000)))
(spawn (fn () (recv (never 1))))
(spawn (fn () (wait 2)))
(spawn (fn () (mutex-lock m)))
(looprange i 0 12 (send 2 i)) (yield 0)`)
	at := func(line, column int) lisp.Position { return lisp.Position{File: "<eval>", Line: line, Column: column} }
	wantSame(t, r.processes(), []lisp.Process{
		{ID: 1, Name: "main", State: "idle"},
		{ID: 2, Name: "nap", State: "sleeping", Pos: at(2, 21), Messages: 10, Dropped: 2},
		{ID: 3, State: "waiting for a message", Pos: at(3, 15)},
		{ID: 4, State: "waiting for process 2 to end", Pos: at(4, 15)},
		{ID: 5, State: "waiting for a mutex", Pos: at(5, 15)},
	})
}

func TestGlobals(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("host", func() {})
	r.must(r.Set("given", nil))
	r.eval("(defun Zed (local) (foldl + 0 'quoted)) (def abs 1) (def gone 1) (undefine 'gone) (trap unknown)")
	names, err := r.Globals()
	r.must(err)
	wantSame(t, names, []string{"abs", "given", "host", "zed"})
}

func TestBuiltinsAndDoc(t *testing.T) {
	names := lisp.Builtins()
	wantSame(t, names, slices.Compact(slices.Sorted(slices.Values(names))))
	for _, name := range []string{"car", "FIRST", "if", "defun", "exit"} {
		if doc, ok := lisp.Doc(name); !ok || !strings.Contains(doc, "\nExample: ") || !slices.Contains(names, strings.ToLower(name)) {
			t.Errorf("%s is not listed, or has the help %q", name, doc)
		}
	}
	for _, name := range []string{"", "unknown", "#read-on", "$placeholder"} {
		if doc, ok := lisp.Doc(name); ok || slices.Contains(names, name) {
			t.Errorf("%s is listed, or has the help %q", name, doc)
		}
	}
}
