package lisp_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func (r *rig) snapshot() *lisp.Snapshot {
	r.t.Helper()
	s, err := r.Snapshot()
	r.must(err)
	return s
}

func (r *rig) copyOf(s *lisp.Snapshot) *rig { return &rig{Interp: s.New(), t: r.t, ctx: r.ctx} }

// Each case defines something, and then changes it. Every copy, and the original, must see the same as if it were alone.
func TestCopiesShareNothingThatChanges(t *testing.T) {
	for _, c := range []struct{ definitions, use, want string }{
		{"(def n 0)", "(setq n (+ n 1))", "1"},
		{"(defun f () (let ((l '(0))) (car (setix l 0 (+ 1 (car l))))))", "(list (f) (f))", "(1 2)"},
		{`(defun s () "a") (defun f () (bufset-u8 (s) 0 (+ 1 (bufget-u8 (s) 0))))`, "(f) (s)", `"b"`},
		{"(defun f () [|0|])", "(setix (f) 0 (+ 1 (ix (f) 0))) f", "(closure nil [|1|] nil)"},
		{`(defun f () (put (list (cons 1 1)) "k" 2))`, `(bufset-u8 (car (ix (f) 1)) 0 (+ 1 (bufget-u8 (car (ix (f) 1)) 0))) (f)`, `((1 . 1) ("l" . 2))`},
		{"(def c (table 'k (list 0)))", "(put c 'k 0 (+ 1 (get c 'k 0)))", "(table 'k '(1))"},
		{"(def a (list 0)) (def b (list a a)) (setcdr a a)", "(setcar a (+ 1 (car a))) (list (car (ix b 1)) (ix a 5))", "(1 1)"},
		{"(let ((n 0)) { (defun up () (setq n (+ n 1))) (defun now () n) })", "(up) (now)", "1"},
		{"(defun f () 1) (defun g () (f))", "(g) (setix f 2 (+ 1 (ix f 2))) (g)", "2"},
		{"(defun f () 1) (defun g () (f))", "(list (g) { (defun f () 5) (g) })", "(1 5)"},
		{"(defun make () (fn () '(0)))", "(setcar (ix (ix (make) 2) 1) (+ 1 (car ((make))))) ((make))", "(1)"},
		{"(defmacro m (x) x) (defun f () (m 1))", "(list (f) { (defmacro m (x) ''new) (f) } (f))", "(1 new new)"},
		{"(defun f () (late (0)))", "(defmacro late (x) (car (setix x 0 (+ 1 (car x))))) (list (f) (f))", "(1 2)"},
		{"(defun f (run) { (run '(var v 1)) (let ((l '(0))) (car (setix l 0 (+ v (car l))))) })", "(list (f eval) (f eval))", "(1 2)"},
		{"(defun f (l) (sort < (map abs l)))", "(f '(-3 1 -2))", "(1 2 3)"},
		{"(def gone 1) (defun f () gone)", "(list (f) (undefine 'gone) (trap (f)))", "(1 t (exit-error variable_not_bound))"},
		{"(defmacro endless () '(fn () (endless))) (defun f () (endless))", "(def g f) (looprange i 0 100 (setq g (g))) (list? g)", "t"},
		{"(def q (list 0)) (def end q)", "(looprange i 0 200000 { (setcdr end (list i)) (setq end (cdr end)) (setq q (cdr q)) }) q", "(199999)"},
		{"(seed 5) (def expected (random)) (seed 5)", "(= (random) expected)", "t"},
	} {
		r := newRig(t, lisp.Options{MaxMemory: 2 << 20})
		r.eval(c.definitions)
		s := r.snapshot()
		r.gives(c.use, c.want)
		var copies sync.WaitGroup
		for range 3 {
			copies.Add(1)
			go func() {
				defer copies.Done()
				r.copyOf(s).gives(c.use, c.want)
			}()
		}
		copies.Wait()
		r.copyOf(r.copyOf(s).snapshot()).gives(c.use, c.want)
	}
}

func TestCopyHasTheHostsSide(t *testing.T) {
	r := newRig(t, lisp.Options{Wide: true})
	r.register("twice", func(n int64) int64 { return 2 * n })
	r.must(r.Use(counterExtension))
	r.must(r.Set("token", lisp.Opaque("shared")))
	r.must(errorOf(r.Load(r.ctx, "rules.lisp", strings.NewReader("(defun f (n) (print (twice n) (next)))\n(defun bad () (car 1)) (next)"))))
	s := r.snapshot()

	for i := range 2 {
		var out strings.Builder
		c := r.copyOf(s)
		c.must(c.SetStdout(&out))
		c.prints("t")(c.Call(c.ctx, "f", int64(1<<40)))
		wantSame(t, out.String(), "21990232555521\n")
		c.raises("(bad)", "type_error", "rules.lisp:2:15")
		c.raises("(setq twice 1)", "eval_error")
		names, err := c.Globals()
		c.must(err)
		wantSame(t, names, []string{"bad", "f", "token", "twice"})

		c.register("twice", func(int64) int { return i })
		c.eval("(def extra 1)")
		c.Reset()
		c.gives("(list (twice 1) (trap extra) (list? f))", fmt.Sprintf("(%d (exit-error variable_not_bound) t)", i))
	}
	wantSame(t, r.printed.String(), "")
}

func TestSnapshotOfACopyHasItsChanges(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval("(defun f () '(0)) (def n 1)")
	c := r.copyOf(r.snapshot())
	c.eval("(setcar (f) 7) (setq n 2)")
	c.copyOf(c.snapshot()).gives("(list (f) n)", "((7) 2)")
}

func TestWhatCannotBeCopied(t *testing.T) {
	for src, want := range map[string]string{
		`(spawn "worker" (fn () (recv (never 1))))`: "process 2 (worker) is still running",
		"(send (self) 'hello)":                      "has messages",
		"(def k (list (call-cc (fn (c) c))))":       "the global k holds <stack>",
		"(def pool (dm-create 100))":                "the global pool holds DM",
		"(def out (loopwhile t (break break)))":     "the global out holds <escape>",
	} {
		r := newRig(t, lisp.Options{})
		r.eval(src)
		_, err := r.Snapshot()
		wantText(t, err, "cannot take a snapshot", want)
		r.usable()
	}
	r := newRig(t, lisp.Options{})
	r.register("snap", func() error {
		_, err := r.Snapshot()
		return err
	})
	r.raises("(snap)", "eval_error", "is still running")
}

func TestCopyKeepsToTheMemoryLimit(t *testing.T) {
	r := newRig(t, lisp.Options{MaxMemory: 1 << 20})
	r.eval("(def big (bufcreate 600000)) (defun hide () '(0))")
	c := r.copyOf(r.snapshot())
	c.raises("(buflen big) (bufcreate 600000)", "out_of_memory")
	c.gives("(setq big nil) (setcar (hide) (bufcreate 600000))", "t")
	c.raises("(bufcreate 600000)", "out_of_memory")
}

// BenchmarkSnapshot compares a copy and its first call with loading a script of 200 lines and the same call.
func BenchmarkSnapshot(b *testing.B) {
	var script strings.Builder
	for i := range 49 {
		fmt.Fprintf(&script, `(defun rule-%d (order)
			(if (and (> (get order 'total) %d) (member (get order 'country) '("se" "no" "dk")))
				(foldl (fn (sum item) (+ sum (* item %d))) 0 (get order 'items))
				0))
			`, i, i, i)
	}
	script.WriteString("(def rules (list")
	for i := range 49 {
		fmt.Fprintf(&script, " rule-%d", i)
	}
	script.WriteString(`))
		(defun score ()
			(let ((order (table 'total 25 'country "no" 'items '(1 2 3))))
				(foldl (fn (sum rule) (+ sum (rule order))) 0 rules)))`)
	load := func() *lisp.Interp {
		in := lisp.New(lisp.Options{})
		if _, err := in.Eval(b.Context(), script.String()); err != nil {
			b.Fatal(err)
		}
		return in
	}
	s, err := load().Snapshot()
	if err != nil {
		b.Fatal(err)
	}
	for name, fresh := range map[string]func() *lisp.Interp{"load": load, "copy": s.New} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if v, err := fresh().Call(b.Context(), "score"); err != nil || v.String() != "1800" {
					b.Fatal(v, err)
				}
			}
		})
	}
}

func TestCopiesKeepWhatTheMainProcessSet(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval("(set-mailbox-size 30) (event-register-handler (self))")
	for range 2 {
		s, err := r.Snapshot()
		r.must(err)
		r.Interp = s.New()
		r.gives("(looprange i 0 30 (send (self) i)) (car (map (fn (i) (recv ((? m) m))) (range 30)))", "0")
		r.must(r.Send(0, "ping"))
		r.gives("(recv ((? m) m))", `"ping"`)
	}
}

func TestACopyReadsALiteralAsItWasEdited(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval(`(defun look (tab key) { (bufset-u8 key 1 49) (get tab key) }) (def tab (table "k0" 'zero "k1" 'one)) (defun f () (look tab "k0"))`)
	r.Interp = r.snapshot().New()
	r.gives("(f)", "one")
}
