package lisp_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
)

// A rig is an interpreter whose surprises fail a test.
type rig struct {
	*lisp.Interp
	t   testing.TB
	ctx context.Context
	// printed and died collect what goes to Stdout and OnError, unless the options have their own.
	printed strings.Builder
	died    []*lisp.Error
}

// patience only turns a hang into a failure.
const patience = time.Minute

func newRig(t testing.TB, opts lisp.Options) *rig {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	r := &rig{t: t, ctx: ctx}
	if opts.Stdout == nil {
		opts.Stdout = &r.printed
	}
	if opts.OnError == nil {
		opts.OnError = func(e *lisp.Error) { r.died = append(r.died, e) }
	}
	r.Interp = lisp.New(opts)
	return r
}

func (r *rig) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) register(name string, fn any) {
	r.t.Helper()
	r.must(r.Register(name, fn))
}

func (r *rig) eval(src string) lisp.Value {
	r.t.Helper()
	v, err := r.Eval(r.ctx, src)
	if err != nil {
		r.t.Fatalf("%.200s: %v", src, err)
	}
	return v
}

// gives checks the printed value of src.
func (r *rig) gives(src, want string) {
	r.t.Helper()
	if v, err := r.Eval(r.ctx, src); err != nil || v.String() != want {
		r.t.Errorf("%.200s\n got %.200s, %v\nwant %s", src, v, err, want)
	}
}

// prints returns a check of the results of a call.
func (r *rig) prints(want string) func(lisp.Value, error) {
	return func(v lisp.Value, err error) {
		r.t.Helper()
		if err != nil || v.String() != want {
			r.t.Errorf("got %.200s, %v; want %s", v, err, want)
		}
	}
}

// raises checks that src fails as wantError says, and leaves the interpreter usable.
func (r *rig) raises(src, symbol string, fragments ...string) *lisp.Error {
	r.t.Helper()
	_, err := r.Eval(r.ctx, src)
	e := wantError(r.t, err, symbol, fragments...)
	r.usable()
	return e
}

func (r *rig) usable() {
	r.t.Helper()
	r.gives("((lambda (x) (+ x 1)) 2)", "3")
}

func (r *rig) processes() []lisp.Process {
	r.t.Helper()
	all, err := r.Processes()
	r.must(err)
	return all
}

// background evaluates src on another goroutine, and returns a function that waits for the results.
func (r *rig) background(ctx context.Context, src string) func() (lisp.Value, error) {
	var v lisp.Value
	done := make(chan error, 1)
	go func() {
		var err error
		v, err = r.Eval(ctx, src)
		done <- err
	}()
	return func() (lisp.Value, error) {
		r.t.Helper()
		err := await(r.t, done)
		return v, err
	}
}

// wantError checks that err is an *Error with the symbol, whose text holds the fragments.
func wantError(t testing.TB, err error, symbol string, fragments ...string) *lisp.Error {
	t.Helper()
	var e *lisp.Error
	if !errors.As(err, &e) || e.Symbol != symbol {
		t.Fatalf("got %v (%T), want a %s", err, err, symbol)
	}
	wantText(t, err, fragments...)
	return e
}

func wantText(t testing.TB, err error, fragments ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("got no error, want one with %q", fragments)
	}
	for _, fragment := range fragments {
		if !strings.Contains(err.Error(), fragment) {
			t.Errorf("the error %q lacks %q", err, fragment)
		}
	}
}

func wantIs(t testing.TB, err, target error) {
	t.Helper()
	if !errors.Is(err, target) {
		t.Errorf("got %v, want %v", err, target)
	}
}

func wantSame[T any](t testing.TB, got, want T, opts ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, opts...); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func errorOf(_ lisp.Value, err error) error { return err }

func await[T any](t testing.TB, c <-chan T) T {
	t.Helper()
	select {
	case x := <-c:
		return x
	case <-time.After(patience):
		t.Fatal("what the test waits for did not happen")
		panic("unreachable")
	}
}

// A writerFunc is a Stdout that tells a test how far a script has come.
type writerFunc func(p []byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// onPrint returns a Stdout that calls action for each line, while the script holds the interpreter.
func onPrint(action func()) writerFunc {
	return func(p []byte) (int, error) {
		action()
		return len(p), nil
	}
}
