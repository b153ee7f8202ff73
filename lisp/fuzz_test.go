package lisp_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

func addLanguageCases(f *testing.F) {
	files, _ := filepath.Glob("../testdata/language/*.lisp")
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			if source, _, ok := strings.Cut(line, "; => "); ok {
				f.Add(source)
			}
		}
	}
}

func smallInterp(t *testing.T) *lisp.Interp {
	return lisp.New(lisp.Options{
		Stdout: io.Discard, MaxMemory: 1 << 20, MaxDepth: 200, MaxSteps: 20_000, MaxProcesses: 20, MaxNesting: 200,
		OnWarning: func(lisp.Warning) {}, OnError: func(e *lisp.Error) { refuseInternal(t, e) },
	})
}

func refuseInternal(t *testing.T, err error) {
	if e := new(lisp.Error); errors.As(err, &e) && strings.HasPrefix(e.Message, "internal error") {
		t.Fatal(err)
	}
}

// FuzzEval checks that any script ends, with a value or a Lisp error, and leaves the interpreter usable.
func FuzzEval(f *testing.F) {
	addLanguageCases(f)
	f.Fuzz(func(t *testing.T, source string) {
		in := smallInterp(t)
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		v, err := in.Eval(ctx, source)
		refuseInternal(t, err)
		v.Abbreviate(1000)
		refuseInternal(t, in.Run(ctx))
		// What the script left may still use up a limit, or end the run.
		if v, err = in.Eval(ctx, "1"); err == nil && v.IsNil() {
			t.Fatal("the next Eval gave nil")
		}
		refuseInternal(t, err)
	})
}

// FuzzRead checks that the reader and Check agree on what is a syntax error, and that any error has a place.
func FuzzRead(f *testing.F) {
	addLanguageCases(f)
	f.Fuzz(func(t *testing.T, source string) {
		_, checkErr := lisp.Check("f", strings.NewReader(source))
		if e := new(lisp.Error); checkErr != nil && (!errors.As(checkErr, &e) || e.Pos.Line == 0) {
			t.Fatalf("no position in %v", checkErr)
		}
		_, readErr := lisp.New(lisp.Options{}).Call(t.Context(), "read-program", source)
		refuseInternal(t, readErr)
		if !strings.Contains(source, "\x00") && (checkErr == nil) != (readErr == nil) {
			t.Fatalf("Check gave %v, and read-program %v", checkErr, readErr)
		}
	})
}

// FuzzUnflatten checks that whatever unflatten makes of any bytes is a value that flatten keeps.
func FuzzUnflatten(f *testing.F) {
	for _, seed := range []string{"\x01\x03a\x00\x09\x3f\x80\x00\x00", "\x1f\x00\x00\x00\x02\x04\x01\x0d\x00\x00\x00\x01x", "\x02\x00\x00\x00\x01", "\x0e12345678"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, flat []byte) {
		in := lisp.New(lisp.Options{})
		if err := in.Set("flat", flat); err != nil {
			t.Fatal(err)
		}
		v, err := in.Eval(t.Context(), "(def once (flatten (unflatten flat))) (eq once (flatten (unflatten once)))")
		if err != nil || v.IsNil() {
			t.Fatalf("got %v, %v", v, err)
		}
	})
}
