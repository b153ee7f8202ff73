// Package examples_test runs the Lisp examples, and checks the blobs that the Go examples embed.
package examples_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// eachFile runs a test for each file that matches pattern, of which there must be one.
func eachFile(t *testing.T, pattern string, test func(t *testing.T, name string, content []byte)) {
	names := must(filepath.Glob(pattern))
	if len(names) == 0 {
		t.Fatal("no file matches", pattern)
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) { test(t, name, must(os.ReadFile(name))) })
	}
}

func TestScripts(t *testing.T) {
	eachFile(t, "*.lisp", func(t *testing.T, name string, source []byte) {
		want := must(os.ReadFile(filepath.Join("testdata", strings.TrimSuffix(name, ".lisp")+".out")))
		for form, script := range map[string][]byte{"plain": source, "lbmz": must(lbmz.Encode(source, lbmz.Options{}))} {
			var got strings.Builder
			in := lisp.New(lisp.Options{Stdout: &got, OnError: func(e *lisp.Error) { t.Errorf("%s: %v", form, e) }})
			if _, err := in.Load(t.Context(), name, bytes.NewReader(script)); err != nil {
				t.Errorf("%s: %v", form, err)
			}
			if err := in.Run(t.Context()); err != nil {
				t.Errorf("%s: %v", form, err)
			}
			if diff := cmp.Diff(string(want), got.String()); diff != "" {
				t.Errorf("%s (-want +got):\n%s", form, diff)
			}
		}
	})
}

func TestNoWarnings(t *testing.T) {
	for _, pattern := range []string{"*.lisp", "*/*.lisp", "bench/programs/*.lisp", "bench/programs/host/*.lisp"} {
		eachFile(t, pattern, func(t *testing.T, name string, source []byte) {
			if warnings, err := lisp.Check(name, bytes.NewReader(source)); err != nil || len(warnings) > 0 {
				t.Errorf("got error %v and warnings %v", err, warnings)
			}
		})
	}
}

func TestBlobsMatchTheirSources(t *testing.T) {
	eachFile(t, "*/*.lbmz", func(t *testing.T, name string, blob []byte) {
		source := strings.TrimSuffix(name, ".lbmz") + ".lisp"
		asLbmcG := lbmz.Options{Name: filepath.Base(source), KeepLines: true}
		if !bytes.Equal(blob, must(lbmz.Encode(must(os.ReadFile(source)), asLbmcG))) {
			t.Errorf("the blob is not that of %s: run go generate", source)
		}
	})
}
