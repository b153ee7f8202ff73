package sim_test

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp/internal/sim"
)

func TestCoverage(t *testing.T) {
	const script = `; a comment
(import "lib.lisp" 'lib) (read-eval-program lib) (used)
(defun clamp (v)
  (cond ((< v 0)
         0)
        ((> v 9)
         'high)
        (t v)))
(defun never (
    a b)
  (map (fn (x)
         (print x))
       '(1
         (2))))
(defun brief () (print 1))
(match input
  (1 (clamp -1))
  (2 (clamp 10)))
(loopwhile t (sleep 1))
(print "not reached")`
	coverage := new(sim.Coverage)
	run := func(input string) {
		r := newRig(t, sim.Config{Coverage: coverage})
		r.expect("(def input "+input+")", input)
		r.run(script, time.Second)
		r.Close()
	}
	lines := []int{2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 15, 16, 17, 18, 19, 20}
	want := []sim.FileCoverage{
		{Name: "<eval>", Lines: []int{1}},
		{Name: "lib.lisp", Lines: []int{1, 2}, Missed: []int{2}},
		{Name: "main.lisp", Lines: lines, Missed: []int{6, 7, 8, 11, 12, 15, 18, 20}},
	}
	run("1")
	if diff := cmp.Diff(want, coverage.Files()); diff != "" {
		t.Errorf("after one run (-want +got):\n%s", diff)
	}
	run("2")
	want[2].Missed = []int{8, 11, 12, 15, 20}
	if diff := cmp.Diff(want, coverage.Files()); diff != "" {
		t.Errorf("after two runs (-want +got):\n%s", diff)
	}
}
