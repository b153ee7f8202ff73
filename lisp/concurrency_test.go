package lisp_test

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

// inParallel runs work on n goroutines, and waits for them.
func inParallel(n int, work func(i int)) {
	var all sync.WaitGroup
	for i := range n {
		all.Add(1)
		go func() {
			defer all.Done()
			work(i)
		}()
	}
	all.Wait()
}

func TestInterpretersRunInParallel(t *testing.T) {
	var all sync.WaitGroup
	all.Add(8)
	shared := lisp.Text("abc")
	inParallel(8, func(i int) {
		r := newRig(t, lisp.Options{})
		err := errors.Join(r.Register("meet", func() { all.Done(); all.Wait() }), r.Set("n", i), r.Set("text", shared))
		if err != nil {
			t.Error(err)
		}
		r.gives(`(meet) (defstruct box (v)) (bufset-u8 text 0 (+ \#a n)) (seed n) (random) (trap nothing)
			(defun abs (x) n)
			(spawn (fn () (send 1 (sort < (map (fn (x) (* x (abs 0))) '(2 1))))))
			(list (box-v (make-box n)) text (recv ((? m) m)))`,
			fmt.Sprintf(`(%d "%cbc" (%[1]d %[3]d))`, i, 'a'+i, 2*i))
	})
}

func TestASecondGoroutineIsRefused(t *testing.T) {
	entered, leave := make(chan struct{}), make(chan struct{})
	r := newRig(t, lisp.Options{Stdout: onPrint(func() { close(entered); <-leave })})
	result := r.background(r.ctx, "(print 1) (recv ((? m) m))")
	await(t, entered)
	_, processes := r.Processes()
	_, globals := r.Globals()
	for _, err := range []error{
		errorOf(r.Eval(r.ctx, "1")), errorOf(r.Load(r.ctx, "a", strings.NewReader("1"))), errorOf(r.Call(r.ctx, "list")),
		errorOf(r.Apply(r.ctx, lisp.Value{})), r.Run(r.ctx), errorOf(r.Get("a")), r.Set("a", 1),
		r.Register("f", func() {}), r.RegisterBlocking("f", func() {}), processes, globals,
	} {
		wantIs(t, err, lisp.ErrBusy)
	}
	message, err := r.ValueOf([]lisp.Symbol{"hi"})
	r.must(err)
	r.must(r.Send(1, message))
	close(leave)
	r.prints("(hi)")(result())
	r.Reset()
	r.raises("(f)", "variable_not_bound")
}

// Sharing an interpreter without a lock is a mistake, but one that gives ErrBusy or the right answer.
func TestGoroutinesThatCompeteGetNoWrongAnswer(t *testing.T) {
	r := withCallback(t, lisp.Options{})
	r.register("double", func(n int) int { return 2 * n })
	r.eval("(defun work (n) (+ (double n) (back (fn () n))))")
	inParallel(4, func(i int) {
		for n := range 2000 {
			if v, err := r.Call(r.ctx, "work", n+i); !errors.Is(err, lisp.ErrBusy) {
				r.prints(fmt.Sprint(3*(n+i)))(v, err)
			}
		}
	})
	r.usable()
}
