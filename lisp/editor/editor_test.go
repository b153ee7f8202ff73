package editor_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/editor"
)

// rename gives the variable after the ^ in a line of source the name new.
func rename(source string) string {
	at := lisp.Position{File: "a", Line: 1, Column: strings.Index(source, "^") + 1}
	source = strings.Replace(source, "^", "", 1)
	index, _ := editor.NewIndex([]lisp.Source{{Name: "a", Text: []byte(source)}}, false)
	ranges, err := index.Rename(at, "new", []string{"get-vin"})
	if err != nil {
		return err.Error()
	}
	for _, r := range slices.Backward(ranges) {
		source = source[:r.Start.Column-1] + "new" + source[r.End.Column-1:]
	}
	return source
}

func TestRenameKeepsTheMeaningOrRefuses(t *testing.T) {
	for source, want := range map[string]string{
		`(def ^x 1) (defun f (x) x) (print X "x")`:          `(def new 1) (defun f (x) x) (print new "x")`,
		`(defun f (^x) (list 'x x (let ((x 2)) 1)))`:        `(defun f (new) (list 'x new (let ((x 2)) 1)))`,
		"(defun f (^x) `(a ,x ,@x))":                        "(defun f (new) `(a ,new ,@new))",
		`(match 1 ((? ^v) v))`:                              `(match 1 ((? new) new))`,
		`(import "f" '^data) (buflen data)`:                 `(import "f" 'new) (buflen new)`,
		`(let (((a . ^b) '(1 2))) b)`:                       `(let (((a . new) '(1 2))) new)`,
		`(def ^x 1) (eval 'x)`:                              "quoted",
		`(def ^x 1) (eval (read "x"))`:                      "text",
		`(def ^x 1) (eval (str2sym (str-to-lower (f))))`:    "makes a name",
		`(defun f (^x) (setvar 'x 1))`:                      "by its name",
		`(defun f (^x) (eval 'x))`:                          "evaluated",
		"(defmacro m () 'x) (defun f (^x) (m))":             "macro",
		`(def ^x 1) (defun f (new) x)`:                      "in use",
		`(def ^x 1) (def new 2)`:                            "has a global",
		`(defun f (^x) new)`:                                "in use",
		`(defun ^main () 1)`:                                "outside",
		`(^get-vin)`:                                        "does not define",
		`(defstruct p (a)) (^make-p)`:                       "does not spell",
		`(def x 1) (let ((f (list (fn () x))) (^x 2)) (f))`: "not certain",
	} {
		if got := rename(source); !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestWhatIsMendedCanBeReadAndAskedAbout(t *testing.T) {
	tour, err := os.ReadFile("../../examples/tour.lisp")
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		text := slices.Clone(tour)
		for range 1 + random.IntN(4) {
			at := random.IntN(len(text) - 20)
			text = slices.Replace(text, at, at+random.IntN(20), "(){}[]\"'`,.;\\@|é "[random.IntN(18)])
		}
		mended, _ := editor.Mend("a", text, false)
		index, err := editor.NewIndex([]lisp.Source{{Name: "a", Text: mended}}, false)
		if err != nil || bytes.Count(mended, []byte("\n")) != bytes.Count(text, []byte("\n")) {
			t.Fatalf("%v in\n%s", err, mended)
		}
		at := lisp.Position{File: "a", Line: random.IntN(60), Column: random.IntN(40)}
		index.Call(at)
		index.Visible(at)
		index.Definition(at)
		for _, d := range index.Outline("a") {
			if line := strings.Split(string(mended), "\n")[d.At.Start.Line-1]; !strings.Contains(strings.ToLower(line), d.Name) {
				t.Fatalf("%s is not in %q", d.Name, line)
			}
		}
	}
}

func TestAHostsFileIsAsItWasReleased(t *testing.T) {
	in := lisp.New(lisp.Options{Wide: true})
	in.Register("geo", func(ip string) string { return ip })
	in.Use(&lisp.Extension{Name: "own", Functions: []lisp.Function{{Form: "(pad text [width])", Doc: "Pads.", Source: "(lambda (text) text)"}}})
	in.Eval(t.Context(), "(def limit 3) (defun area (w h) (* w h))")
	exported, err := editor.Export(in, map[string]string{"geo": "Returns a country."})
	golden, _ := os.ReadFile("../../testdata/" + editor.HostFile)
	if err != nil || !bytes.Equal(exported, golden) {
		t.Fatalf("%v:\n%s", err, exported)
	}
	names, wide, err := editor.Import(golden)
	other := lisp.New(lisp.Options{Wide: wide})
	other.Use(names)
	if warnings, _ := other.Check("a", strings.NewReader("(area (pad 1) limit) (geo)")); err != nil || !wide || len(warnings) != 1 {
		t.Error(err, wide, warnings)
	}
	if _, _, err := editor.Import([]byte(`{"version": 2}`)); err == nil {
		t.Error("a later version is accepted")
	}
}
