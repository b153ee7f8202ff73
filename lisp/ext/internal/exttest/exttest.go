// Package exttest has the checks that every library must pass. A Rig runs them on one interpreter.
package exttest

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

// A Rig is an interpreter with one library, whose failures fail a test.
type Rig struct {
	*lisp.Interp
	t       testing.TB
	library *lisp.Extension
}

// New returns a rig that is reset when the test ends.
func New(t testing.TB, library *lisp.Extension, opts lisp.Options) Rig {
	r := Rig{lisp.New(opts), t, library}
	t.Cleanup(r.Reset)
	if err := r.Use(library); err != nil {
		t.Fatal(err)
	}
	return r
}

// Must returns the value of source, which must not fail.
func (r Rig) Must(source string) lisp.Value {
	r.t.Helper()
	v, err := r.Eval(context.Background(), source)
	if err != nil {
		r.t.Fatalf("%s: %v", source, err)
	}
	return v
}

// Transcript checks each line of text that is not blank. "source => printed value" must give
// that value, and "source !! symbol words" must raise that symbol, with those words in the message.
func (r Rig) Transcript(text string) {
	r.t.Helper()
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if source, want, ok := strings.Cut(line, " => "); ok {
			if got, err := r.Eval(context.Background(), source); err != nil || got.String() != want {
				r.t.Errorf("%s\n got %s, %v\nwant %s", source, got.Abbreviate(500), err, want)
			}
		} else if source, want, ok := strings.Cut(line, " !! "); ok {
			r.raises(source, want)
		} else if line != "" {
			r.Must(line)
		}
	}
}

func (r Rig) raises(source, want string) {
	r.t.Helper()
	symbol, words, _ := strings.Cut(want, " ")
	got, err := r.Eval(context.Background(), source)
	var raised *lisp.Error
	if !errors.As(err, &raised) || raised.Symbol != symbol || !strings.Contains(raised.Message, words) || Panicked(err) {
		r.t.Errorf("%s\n got %s, %v\nwant %s", source, got.Abbreviate(500), err, want)
	}
}

// Panicked reports whether err stands for a panic in a library.
func Panicked(err error) bool { return errors.As(err, new(*lisp.PanicError)) }

// Cancels checks that source, one call which would take far longer than any test, ends with its context.
func (r Rig) Cancels(source string) {
	r.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Millisecond)
	defer cancel()
	if got, err := r.Eval(ctx, source); !errors.Is(err, context.DeadlineExceeded) {
		r.t.Errorf("%s\n got %s, %v\nwant a cancellation", source, got.Abbreviate(500), err)
	}
}

const samples = `
	(def ring (list 1 2)) (setcdr (cdr ring) ring)
	(def freed (bufcreate 4)) (free freed)
	@const-start (def constant [1 2 3 4 5 6 7 8]) @const-end
	(defun samples () (list nil 'inverse 0 2 -1 134217727 4294967295u32 1.5 (sqrt -1) (to-u64 -1) (shl 1i64 63) (shl 1i64 32)
		(list 1 2) (cons 1 2) ring constant freed (str-merge "r+") (str-merge "(%%") (bufcreate 0) (bufcreate 3) (bufcreate 16)
		(array 1 2) (table 1 2) (fn (x) x) %s))`

// TakesAnyArguments gives every function of the library every kind of value, and those of the forms in more.
// Each call must return, or raise a Lisp error that no panic caused.
func (r Rig) TakesAnyArguments(more string) {
	r.t.Helper()
	r.Must(fmt.Sprintf(samples, more))
	for _, f := range r.library.Functions {
		var values []lisp.Value
		if err := r.Must("(samples)").Decode(&values); err != nil {
			r.t.Fatal(err)
		}
		least, most := f.Arity()
		for count := least; count <= max(most, least+1); count++ {
			r.callWithPairs(f.Name(), values, count)
		}
	}
}

// callWithPairs calls a function with every pair of values, in turn, as its arguments.
func (r Rig) callWithPairs(name string, values []lisp.Value, count int) {
	r.t.Helper()
	for _, x := range values {
		for _, y := range values {
			arguments := []any{x, y, y, x, y, x}[:count]
			_, err := r.Call(context.Background(), name, arguments...)
			if Panicked(err) || err != nil && !errors.As(err, new(*lisp.Error)) {
				r.t.Fatalf("%s of %v: %v", name, arguments, err)
			}
		}
	}
}
