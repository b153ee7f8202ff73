package lisp_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
)

// A route is one way from source to its result. All must agree.
type route struct {
	name              string
	compressed, plain bool
}

var routes = []route{{name: "from text"}, {name: "from .lbmz", compressed: true}, {name: "unoptimised", plain: true}}

// An ending is what a script printed, and its value or "! symbol: message".
type ending struct{ output, result string }

func (r route) run(t testing.TB, source string, opts lisp.Options) ending {
	t.Helper()
	script := []byte(source)
	if r.compressed {
		blob, err := lbmz.Encode(script, lbmz.Options{})
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		script = blob
	}
	if r.plain {
		opts = opts.Plain()
	}
	var output strings.Builder
	opts.MaxSteps, opts.OnError = cmp.Or(opts.MaxSteps, 10_000_000), func(*lisp.Error) {}
	opts.Stdout, opts.FS = &output, fstest.MapFS{"square.lisp": {Data: []byte("(defun square (x) (* x x))")}}
	v, err := lisp.New(opts).Load(t.Context(), "case.lisp", bytes.NewReader(script))
	return endingOf(output.String(), v, err)
}

func endingOf(output string, v lisp.Value, err error) ending {
	if failure := new(lisp.Error); errors.As(err, &failure) {
		return ending{output, "! " + failure.Symbol + ": " + failure.Message}
	} else if err != nil {
		return ending{output, "! " + err.Error()}
	}
	return ending{output, v.Abbreviate(2000)}
}

// TestLanguage runs testdata/language/*.lisp. Each case there has an interpreter of its own, and ends with
// "; => " and its value; or with "; => ! " and the start of "symbol: message".
func TestLanguage(t *testing.T) {
	files, _ := filepath.Glob("../testdata/language/*.lisp")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			source := ""
			for i, line := range strings.Split(string(text), "\n") {
				code, want, ends := strings.Cut(line, "; => ")
				if source += code + "\n"; ends {
					checkCase(t, fmt.Sprintf("%s:%d", file, i+1), source, want)
					source = ""
				}
			}
			if strings.TrimSpace(source) != "" {
				t.Errorf("the last case expects nothing: %s", source)
			}
		})
	}
}

func checkCase(t *testing.T, place, source, want string) {
	for _, route := range routes {
		got := route.run(t, source, lisp.Options{MaxMemory: 8 << 20, MaxDepth: 2000}).result
		if got != want && !(strings.HasPrefix(want, "! ") && strings.HasPrefix(got, want)) {
			t.Errorf("%s, %s:\n got %s\nwant %s", place, route.name, got, want)
		}
	}
}

// TestPrintsAsLispBM compares the last line that programs print with what 32-bit LispBM 0.38 printed for them.
func TestPrintsAsLispBM(t *testing.T) {
	rows, err := os.ReadFile("../testdata/language/lispbm-output.jsonl")
	if err != nil || len(rows) == 0 {
		t.Fatal("no cases:", err)
	}
	for row := range bytes.Lines(rows) {
		var c struct{ Src, Want string }
		if err := json.Unmarshal(row, &c); err != nil {
			t.Fatal(err)
		}
		for _, route := range routes {
			if got := route.run(t, c.Src, lisp.Options{MaxDepth: 2000}); !strings.HasSuffix("\n"+got.output, "\n"+c.Want+"\n") {
				t.Errorf("%s: %s\n got %+v\nwant %s", route.name, c.Src, got, c.Want)
			}
		}
	}
}
