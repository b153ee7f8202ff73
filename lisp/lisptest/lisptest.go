// Package lisptest runs tests that are written in Lisp as subtests of go test, in interpreters that the host makes.
// docs/testing.md says what such tests can say.
package lisptest

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/lisp/lisptest/harness"
)

const suffix = "_test.lisp"

// Run makes a subtest of each file in fsys whose name ends in _test.lisp, and within that, one of each deftest.
// It passes over hidden files and folders, and fails if there is no such file.
//
// Each test gets a fresh interpreter from newInterp, which reads the whole file, runs that one test, and is then reset.
// One more reads the file to find its tests. The interpreter's own Options.FS serves load, so it is usually fsys too.
// What scripts print goes to the test's log, unless Options.Stdout is set.
func Run(t *testing.T, fsys fs.FS, newInterp func(*testing.T) *lisp.Interp) {
	t.Helper()
	paths, err := findFiles(fsys)
	if err != nil {
		t.Fatal(err)
	} else if len(paths) == 0 {
		t.Fatalf("lisptest: there is no file whose name ends in %s", suffix)
	}
	for _, path := range paths {
		f := file{fsys, path, newInterp}
		t.Run(path, func(t *testing.T) {
			names := f.attempt(t, "")
			if t.Failed() {
				return
			}
			for _, name := range names {
				t.Run(name, func(t *testing.T) { f.attempt(t, name) })
			}
		})
	}
}

func findFiles(fsys fs.FS) (paths []string, err error) {
	err = fs.WalkDir(fsys, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		switch hidden := strings.HasPrefix(entry.Name(), "."); {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && strings.HasSuffix(strings.ToLower(path), suffix):
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}

// A file is one of tests.
type file struct {
	fsys      fs.FS
	path      string
	newInterp func(*testing.T) *lisp.Interp
}

// attempt runs the file, and then the test called name unless that is empty. It returns the names of all its tests.
func (f file) attempt(t *testing.T, name string) []string {
	in := f.newInterp(t)
	if in == nil {
		t.Fatal("lisptest: newInterp returned no interpreter")
	}
	defer in.Reset()
	h := harness.Harness{
		Fail:    func(at lisp.Position, why string) { t.Errorf("%v: %s", at, why) },
		Warn:    func(w lisp.Warning) { t.Log(w) },
		Trapped: func(e *lisp.Error) { t.Log("trapped:", e) },
	}
	if err := h.Install(in); err != nil {
		t.Fatal(err)
	}
	watch(t, (*host.Interp)(in).Machine())
	ctx, cancel := beforeDeadline(t)
	defer cancel()
	err := h.Run(ctx, func(ctx context.Context) error { return f.load(ctx, in) }, name)
	if e := new(lisp.Error); errors.As(err, &e) {
		t.Error(strings.TrimSpace(err.Error() + "\n" + e.Backtrace()))
	} else if err != nil {
		t.Errorf("%s: %v", f.path, err)
	}
	return h.Tests()
}

func (f file) load(ctx context.Context, in *lisp.Interp) error {
	src, err := f.fsys.Open(f.path)
	if err != nil {
		return err
	}
	defer src.Close()
	_, err = in.Load(ctx, f.path, src)
	return err
}

// watch has the death of a process fail the test, and what is printed go to its log. The host's OnError hears nothing.
func watch(t *testing.T, m *vm.Machine) {
	m.OnError = func(e *vm.Error) {
		t.Errorf("%v: %s: %s: %s", e.Place, vm.Title(e.Process, e.ProcessName), e.Value.Brief(), e.Msg)
	}
	if m.Stdout == os.Stdout {
		m.Stdout = testLog{t}
	}
}

type testLog struct{ t *testing.T }

func (l testLog) Write(line []byte) (int, error) {
	l.t.Logf("%s", line)
	return len(line), nil
}

// beforeDeadline returns a context that ends a little before go test -timeout would end the whole
// program, so that a script which never ends is reported with its place.
func beforeDeadline(t *testing.T) (context.Context, context.CancelFunc) {
	deadline, ok := t.Deadline()
	if !ok {
		return context.WithCancel(t.Context())
	}
	return context.WithTimeout(t.Context(), time.Until(deadline)/10*9)
}
