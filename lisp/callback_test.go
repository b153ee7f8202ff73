package lisp_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestFunctionsConvertToFuncs(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("sorted", func(xs []int, order func(a, b int) int) []int { return slices.SortedFunc(slices.Values(xs), order) })
	r.register("fields", strings.FieldsFunc)
	r.register("try", func(f func(context.Context, ...string) (int, string, error)) string {
		n, text, err := f(r.ctx, "a", "b")
		return fmt.Sprintf("%d %s %v", n, text, err)
	})
	r.gives("(list (sorted '(1 3 2) (fn (a b) (- b a))) (sorted '(1 3 2) -))", "((3 2 1) (1 2 3))")
	r.gives(`(fields "a,b" (fn (c) (member c '(44))))`, `("a" "b")`)
	r.gives("(try (fn (a b) (list 1 (str-merge a b))))", `"1 ab <nil>"`)
	r.gives(`(>= (str-find (try (fn (a b) '(1))) "expected a list of 2 items") 0)`, "t")
	r.gives("(trap (sorted '(1 2) (fn (a b) (exit-error 'mine))))", "(exit-error mine)")
	r.raises("(sorted '(1 2)\n (fn (a b) (/ a 0)))", "division_by_zero", "<eval>:2:12")
	r.raises("(sorted '(1 2) (fn (a b) 'x))", "type_error", "the result of the script's function: expected an integer")
	r.raises("(sorted '(1 2) 'nothing)", "type_error", "argument 2: expected a func(int, int) int")
	r.raises("(defun deep (a b) (sorted '(1 2) deep)) (deep 1 2)", "out_of_stack")

	r.must(r.RegisterBlocking("slow", func(func()) {}))
	r.raises("(slow (fn () 1))", "type_error", "RegisterBlocking")
}

func TestHostKeepsAFunc(t *testing.T) {
	r, c := withCustomer(t)
	r.eval("(let ((sum 0)) (put c 'on-change (fn (n) (setq sum (+ sum (/ 10 n))))))")
	c.OnChange(5)
	sum, err := c.OnChange(2)
	r.must(err)
	wantSame(t, sum, 7)
	_, err = c.OnChange(0)
	wantError(t, err, "division_by_zero")
	r.Reset()
	_, err = c.OnChange(1)
	wantIs(t, err, lisp.ErrReset)
}

func TestCancellingEndsAFunc(t *testing.T) {
	r := newRig(t, lisp.Options{})
	ctx, cancel := context.WithCancel(r.ctx)
	r.register("cancel", cancel)
	r.register("call", func(f func()) { f() })
	wantIs(t, errorOf(r.Eval(ctx, "(trap (call (fn () { (cancel) (loopwhile t 1) })))")), context.Canceled)
}

func TestCaller(t *testing.T) {
	where := func(c lisp.Caller) string { return fmt.Sprint(c.Pos, " in ", c.Process) }
	for _, fn := range []any{
		func(c lisp.Caller, _ int) string { return where(c) },
		func(_ context.Context, _ int, c lisp.Caller) string { return where(c) },
		func(_ context.Context, c lisp.Caller, _ []lisp.Value) (lisp.Value, error) {
			return lisp.Text(where(c)), nil
		},
	} {
		for _, register := range []func(*lisp.Interp, string, any) error{(*lisp.Interp).Register, (*lisp.Interp).RegisterBlocking} {
			r := newRig(t, lisp.Options{})
			r.must(register(r.Interp, "where", fn))
			r.gives("(defun f ()\n  (where 1))\n(list (f) (where 2))", `("<eval>:2:3 in 1" "<eval>:3:11 in 1")`)
		}
	}
}

func TestCallerIsTheCopy(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("own", func(c lisp.Caller) (lisp.Value, error) { return c.Interp.Get("id") })
	snapshot, err := r.Snapshot()
	r.must(err)
	for id := range 2 {
		in := snapshot.New()
		r.must(in.Set("id", id))
		r.prints(fmt.Sprint(id))(in.Eval(r.ctx, "(own)"))
	}
}
