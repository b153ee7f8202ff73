package lisp_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestEveryExampleOfTheReference(t *testing.T) {
	documented := 0
	for _, name := range lisp.Builtins() {
		doc, ok := lisp.Doc(name)
		if !ok {
			continue
		}
		documented++
		_, example, _ := strings.Cut(doc, "\nExample: ")
		source, want, _ := strings.Cut(example, " => ")
		for _, route := range routes {
			if got := route.run(t, source, lisp.Options{}); got.result != want {
				t.Errorf("%s, %s: %s\n got %s\nwant %s", name, route.name, source, got.result, want)
			}
		}
	}
	if documented < 200 {
		t.Errorf("only %d names have an example", documented)
	}
}

// TestBuiltinsTakeAnyArguments gives every built-in every kind of value. Each must return, or raise a Lisp error.
func TestBuiltinsTakeAnyArguments(t *testing.T) {
	const program = `
		(def ring (list 1 2)) (setcdr (cdr ring) ring)
		(def freed (bufcreate 4)) (free freed)
		@const-start (def constant '((a . "b") [1] [|2|])) @const-end
		(defun samples () (list nil 'a 0 3 -1 134217727 -134217728 4294967295u32 1.5 (sqrt -1) -1.0e300f64 (to-u64 -1)
			(list 1 2 3) (list (cons 'a 1)) (list "a" "b") (cons 1 2) ring constant (ix constant 1) (ix constant 2)
			(str-merge "a%d") (bufcreate 0) freed (array 1 2) (fn (x) x) (dm-create 64) (mutex-create)))
		(defun try (f) {
			(var values (samples))
			(var any (fn (_) (ix values (mod (random) (length values)))))
			(trap (f))
			(loopforeach x values { (trap (apply f (list x))) (loopforeach y values (trap (apply f (list x y)))) })
			(looprange i 0 300 (trap (apply f (map any (range (+ 3 (mod i 3))))))) })`
	// These would block, loop for ever, or end the run.
	skipped := []string{"exit", "exit-ok", "kill", "sleep", "yield", "wait", "recv", "recv-to", "mutex-lock",
		"loop", "loopwhile", "loopwhile-thd", "loopfor", "looprange", "loopforeach", "env-set", "eval-program"}
	for _, name := range lisp.Builtins() {
		if _, ok := lisp.Doc(name); !ok || slices.Contains(skipped, name) {
			continue
		}
		source := program + "(try " + name + ") 'done"
		if got := routes[0].run(t, source, lisp.Options{MaxMemory: 1 << 20, MaxDepth: 100}); got.result != "done" {
			t.Errorf("%s: %s", name, got.result)
		}
	}
}
