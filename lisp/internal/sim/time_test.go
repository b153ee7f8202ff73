package sim_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/sim"
)

// A rig is a Sim, and what it has said.
type rig struct {
	*sim.Sim
	t                *testing.T
	out              strings.Builder
	errors, warnings []string
}

func newRig(t *testing.T, config sim.Config) *rig {
	r := &rig{t: t}
	r.Sim = sim.New(lisp.Options{
		Stdout: &r.out,
		FS: fstest.MapFS{
			"big.bin":  {Data: make([]byte, 100_000)},
			"lib.lisp": {Data: []byte("(defun used () 1)\n(defun unused () (+ 1 2))\n")},
		},
		OnError:   func(e *lisp.Error) { r.errors = append(r.errors, e.Error()) },
		OnWarning: func(w lisp.Warning) { r.warnings = append(r.warnings, fmt.Sprintf("%v: %s", w.Pos, w.Message)) },
	}, config)
	return r
}

// run starts a script, and lets d pass.
func (r *rig) run(script string, d time.Duration) {
	r.t.Helper()
	if _, err := r.Start("main.lisp", strings.NewReader(script)); err != nil {
		r.t.Fatal(err)
	}
	r.pass(d)
}

func (r *rig) pass(d time.Duration) {
	r.t.Helper()
	if err := r.RunFor(r.t.Context(), d); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) expect(src, want string) {
	r.t.Helper()
	if got, err := r.Interp.Eval(r.t.Context(), src); err != nil || got.String() != want {
		r.t.Errorf("%s = %v, %v; want %s", src, got, err, want)
	}
}

func TestARunPausesAndGoesOn(t *testing.T) {
	r := newRig(t, sim.Config{})
	r.run("(def n 0) (loopwhile t { (sleep 60) (setq n (+ n 1)) })", time.Hour+time.Second)
	if r.Now() != time.Hour+time.Second {
		t.Errorf("the time is %v", r.Now())
	}
	r.expect("n", "60")
	r.pass(time.Hour)
	r.expect("n", "120")
}

func TestBusyLoopsUseTimeUp(t *testing.T) {
	// LispBM's published time for such a loop on an STM32F4 is 2.25 s.
	r := newRig(t, sim.Config{})
	r.expect("(defun down (x) (if (= x 0) 0 (down (- x 1)))) (down 100000)", "0")
	if r.Now() < 2200*time.Millisecond || r.Now() > 2300*time.Millisecond {
		t.Errorf("it took %v", r.Now())
	}
	for _, loop := range []string{"(loopwhile t 0)", "(loop () t 0)", "(atomic (loop () t 0))", "(loopwhile t (yield 0))"} {
		r := newRig(t, sim.Config{})
		if r.run(loop, time.Second); r.Now() > 1020*time.Millisecond || r.errors != nil {
			t.Errorf("%s stopped at %v with %q", loop, r.Now(), r.errors)
		}
	}
}

func TestRunsRepeat(t *testing.T) {
	run := func(name string) string {
		r := newRig(t, sim.Config{})
		r.run(`(def n 0) (loopwhile-thd 100 t { (setq n (+ n 1)) (sym2str '`+name+`) })
			(loopwhile t { (sleep 0.01) (print n " " (systime)) })`, time.Second/10)
		return r.out.String()
	}
	// A long name takes the host more memory and polls, which must not show.
	if first, second := run("a"), run(strings.Repeat("a", 20_000)); first != second || strings.Count(first, "\n") < 7 {
		t.Errorf("the runs printed\n%s\nand\n%s", first, second)
	}
}

func TestDeadline(t *testing.T) {
	for _, src := range []string{"(sleep 100)", "(trap (loopwhile t 0))"} {
		r := newRig(t, sim.Config{})
		r.SetDeadline(time.Second)
		if _, err := r.Interp.Eval(t.Context(), src); !errors.Is(err, sim.ErrTimeUp) || r.Now().Round(time.Second/10) != time.Second {
			t.Errorf("%s gave %v at %v", src, err, r.Now())
		}
	}
}

func TestAwait(t *testing.T) {
	r := newRig(t, sim.Config{})
	var queue []int64
	err := r.Interp.Register("next", func(seconds int) (lisp.Value, error) {
		return r.Await(time.Duration(seconds)*time.Second, func() bool { return len(queue) > 0 }, func() (lisp.Value, error) {
			if len(queue) == 0 {
				return lisp.Value{}, errors.New("nothing came")
			}
			defer func() { queue = queue[1:] }()
			return lisp.Int(queue[0]), nil
		})
	})
	if err != nil {
		t.Fatal(err)
	}
	r.After(1500*time.Millisecond, func() { queue = append(queue, 7); r.Notify() })
	r.After(2*time.Second, func() { t.Error("a cancelled timer rang") })()
	r.run(`(defun reader (name) (print name (trap (+ 1 (next 3))) (to-i (secs-since 0))))
		(def c (spawn reader "c")) (spawn reader "a") (spawn reader "b") (sleep 1) (kill c 0)`, time.Minute)
	if got, want := r.out.String(), "a(exit-ok 8)1\nb(exit-error eval_error)3\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	r.expect("(atomic (trap (next 2)))", "(exit-error eval_error)")
}

func TestOmit(t *testing.T) {
	r := newRig(t, sim.Config{Omit: []string{"seed", "unzip", "take"}})
	r.expect("(def seed 1) (list seed (trap unzip) (zip '(1) '(2)))", "(1 (exit-error variable_not_bound) ((1 . 2)))")
	own := &lisp.Extension{Functions: []lisp.Function{{Form: "(take)", Source: "(lambda () 'mine)"}}}
	if err := r.Interp.Use(own); err != nil {
		t.Fatal(err)
	} else if lisp.New(lisp.Options{}).Use(own) == nil {
		t.Error("an interpreter that has take let an extension replace it")
	}
	r.expect("(take)", "mine")
	if slices.Contains(r.Interp.Builtins(), "seed") {
		t.Error("seed is still listed")
	}
}

func TestPinOutlastsADefinition(t *testing.T) {
	r := newRig(t, sim.Config{})
	if r.Pin("car", lisp.Int(1)) == nil || r.Pin("level", lisp.Int(5)) != nil {
		t.Error("only a variable can be pinned")
	}
	r.expect("{ (def level 1) level }", "5")
}
