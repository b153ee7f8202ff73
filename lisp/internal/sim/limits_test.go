package sim_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/sim"
)

var vesc = sim.Config{Pairs: 2750, Bytes: 28 << 10, Stack: 256, Faults: true}

func TestMemoryBinds(t *testing.T) {
	manyFunctions := ""
	for i := range 200 {
		manyFunctions += fmt.Sprintf("(defun f%d (a b) (fn () (+ a b (* a b) (/ a b) (list a b 1 2 3))))", i)
	}
	for script, lacks := range map[string]string{
		"(def l (range 2700))":                                                        "",
		"(def l (range 2750))":                                                        "pairs",
		"(def l (map to-float (range 1500)))":                                         "pairs",
		"(def l (map (fn (x) 0.5) (range 1300)))":                                     "",
		"(def l nil) (loopwhile t (setq l (cons 1 l)))":                               "pairs",
		"(looprange i 0 20 { (range 2000) 0 })":                                       "",
		"(def b (bufcreate 27000))":                                                   "",
		"(def b (bufcreate 28000))":                                                   "bytes",
		"(def a (mkarray 7000))":                                                      "bytes",
		"(def a (bufcreate 20000)) (free a) (bufcreate 20000)":                        "",
		"(defun f (x) 1) { (bufcreate 20000) (f (bufcreate 20000)) }":                 "",
		"(def p (dm-create 20000)) (def b (dm-alloc p 19000))":                        "",
		"(def p (dm-create 20000)) (bufcreate 10000)":                                 "bytes",
		"(looprange i 0 20 (spawn (fn () (sleep 1))))":                                "",
		"(looprange i 0 30 (spawn (fn () (sleep 1))))":                                "bytes",
		"(spawn 2000000000 (fn () 1))":                                                "bytes",
		`(import "big.bin" 'b) (list b)`:                                              "",
		manyFunctions:                                                                 "pairs",
		"@const-start " + manyFunctions + " @const-end (def g (f1 1 2)) (range 2200)": "",
		"@const-start (def a (range 2000)) (def b (range 2000)) (def c (range 2000))": "",
		"(def l nil) (trap (loopwhile t (setq l (cons 1 l)))) (setq l nil) (range 9)": "",
		"(if (eq (car (trap (range 4000))) 'exit-ok) (exit-error 'not-raised))":       "",
	} {
		r := newRig(t, vesc)
		r.run(script, time.Second/2)
		if got := strings.Join(r.errors, ""); (lacks == "") != (got == "") || !strings.Contains(got, lacks) {
			t.Errorf("%.80s: got %q, want a lack of %q", script, got, lacks)
		}
	}
}

func TestGrowthAfterASteadySpell(t *testing.T) {
	r := newRig(t, vesc)
	r.run("(def l (range 2600)) (looprange i 0 20000 (list i i)) (loopwhile t (setq l (cons 1 l)))", time.Second)
	if len(r.errors) != 1 || !strings.Contains(r.errors[0], "out_of_memory") || r.Usage().Pairs > 2*vesc.Pairs {
		t.Errorf("got %q at %+v", r.errors, r.Usage())
	}
}

func TestWhatIsNotTheScriptsIsFree(t *testing.T) {
	r := newRig(t, vesc)
	r.expect("(length (range 5000))", "5000")
	r.expect("(def state nil)", "nil")
	r.Exempt()
	r.expect("(setq state (range 5000)) (length (range 10))", "10")
}

func TestUsage(t *testing.T) {
	r := newRig(t, vesc)
	r.run("(def l (range 1000)) (def b (bufcreate 1000)) (setq l nil)", time.Second)
	if u := r.Usage(); u.Pairs != 5 || u.Bytes != 1008 || u.PeakPairs < 1000 || u.PeakPairs > 1020 || u.PeakBytes < 2000 {
		t.Errorf("got %+v", u)
	}
	r.expect("(list (mem-size) (mem-num-free) (lbm-heap-state 'get-heap-size) (lbm-heap-state 'get-num-alloc-cells))",
		"(7168 6916 2750u 5u)")
}

func TestStackWarning(t *testing.T) {
	const script = "(defun sum (l) (if l (+ (car l) (sum (cdr l))) 0))\n(looprange i 0 2 (spawn \"adder\" %d (fn () (sum (range 100)))))"
	r := newRig(t, vesc)
	if r.run(fmt.Sprintf(script, 620), time.Second); r.warnings != nil {
		t.Errorf("a stack that is enough gave %q", r.warnings)
	}
	r = newRig(t, vesc)
	r.run(fmt.Sprintf(script, 600), time.Second)
	const want = "process 3 (adder), spawned at main.lisp:2:18, needs more than its 600 words"
	if len(r.warnings) != 1 || !strings.HasPrefix(r.warnings[0], "main.lisp:1:") || !strings.Contains(r.warnings[0], want) {
		t.Errorf("got %q", r.warnings)
	}
	if stacks := r.Usage().Stacks; len(stacks) != 2 || stacks[0].Size != 256 || stacks[1].Name != "adder" || stacks[1].Peak <= 600 {
		t.Errorf("got %+v", stacks)
	}
}
