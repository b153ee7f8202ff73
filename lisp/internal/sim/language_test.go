package sim_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/sim"
)

// TestProbesChangeNoResult runs the language's own cases with every model on.
func TestProbesChangeNoResult(t *testing.T) {
	files, _ := filepath.Glob("../../../testdata/language/*.lisp")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	opts := lisp.Options{
		Stdout: io.Discard, OnError: func(*lisp.Error) {}, MaxMemory: 8 << 20, MaxDepth: 2000, MaxNesting: 1000,
		MaxSteps: 10_000_000,
		FS:       fstest.MapFS{"square.lisp": {Data: []byte("(defun square (x) (* x x))")}},
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		source := ""
		for line := range strings.Lines(string(text)) {
			code, want, ends := strings.Cut(strings.TrimSuffix(line, "\n"), "; => ")
			if source += code + "\n"; !ends {
				continue
			}
			s := sim.New(opts, sim.Config{Pairs: 1 << 24, Stack: 256, Coverage: new(sim.Coverage)})
			v, err := s.Interp.Load(t.Context(), "case.lisp", strings.NewReader(source))
			got := v.Abbreviate(2000)
			if e, ok := err.(*lisp.Error); ok {
				got = "! " + e.Symbol + ": " + e.Message
			} else if err != nil {
				got = "! " + err.Error()
			}
			if s.Close(); got != want && !(strings.HasPrefix(want, "! ") && strings.HasPrefix(got, want)) {
				t.Errorf("%s\n got %s\nwant %s", source, got, want)
			}
			source = ""
		}
	}
}
