package minify_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/minify"
)

var all = minify.Options{Globals: true}

// program returns a script with imports, each given as a path and a content.
func program(script string, imports ...string) []lisp.Source {
	sources := []lisp.Source{{Name: "main.lisp", Text: []byte(script)}}
	for pair := range slices.Chunk(imports, 2) {
		sources = append(sources, lisp.Source{Name: pair[0], Import: pair[0], Text: []byte(pair[1])})
	}
	return sources
}

func rename(t testing.TB, sources []lisp.Source, opts minify.Options) ([]lisp.Source, *minify.Map) {
	t.Helper()
	renamed, names, err := minify.Rename(sources, opts)
	if err != nil {
		t.Fatalf("%s: %v", sources[0].Text, err)
	}
	return renamed, names
}

// run returns what a program prints, then its value or the symbol of its error, and that error.
func run(t testing.TB, sources []lisp.Source) (string, *lisp.Error) {
	files := fstest.MapFS{}
	for _, source := range sources {
		files[source.Name] = &fstest.MapFile{Data: source.Text}
	}
	var output strings.Builder
	in := lisp.New(lisp.Options{
		Stdout: &output, FS: files, MaxSteps: 200_000, MaxDepth: 2000, MaxMemory: 8 << 20, OnError: func(*lisp.Error) {},
	})
	v, err := in.Load(t.Context(), sources[0].Name, bytes.NewReader(sources[0].Text))
	if failure := new(lisp.Error); errors.As(err, &failure) {
		return output.String() + "! " + failure.Symbol, failure
	} else if err != nil {
		return output.String() + "! " + err.Error(), nil
	}
	return output.String() + v.Abbreviate(2000), nil
}

func wantSame[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestRenamesLocalsAndOnRequestGlobals(t *testing.T) {
	sources := program(`; Limits a speed.
		(def top-speed 25) @const-start
		(defun limit (Speed margin) { (var allowed (- top-speed margin))
			(match (> speed allowed) ((? over) (if over allowed SPEED))) })
		(defun main () (limit (get-speed) 2))`)
	locals, _ := rename(t, sources, minify.Options{})
	wantSame(t, string(locals[0].Text), "\n(def top-speed 25)@const-start\n(defun limit(a e){(var s(- top-speed e))\n"+
		"(match(> a s)((? i)(if i s a)))})\n(defun main()(limit(get-speed)2))\n")
	globals, _ := rename(t, sources, all)
	wantSame(t, string(globals[0].Text), "\n(def h 25)@const-start\n(defun v(a e){(var s(- h e))\n"+
		"(match(> a s)((? i)(if i s a)))})\n(defun main()(v(get-speed)2))\n")
}

// In each of these, the names that start with kept must stay, and those that start with gone must not.
func TestKeepsWhatMayBeReachedByName(t *testing.T) {
	for what, src := range map[string]string{
		"quoted":             "(def kept1 1) (defun gone1 (kept2 gone2) (list 'kept1 `(kept2 ,gone2))) (gone1 1 2)",
		"in a pattern":       "(defun gone1 (kept1) (match kept1 ((kept1 (? gone2)) gone2))) (gone1 1)",
		"in an array":        "(def kept1 1) (def gone1 [| kept1 |])",
		"in a string":        `(def kept1 1) (defun gone1 (kept2) (print "KEPT1: (?kept2)" kept2)) (gone1 1)`,
		"in a byte array":    `(def kept 1) (def gone1 (eval (read [107 101 112 116 0])))`,
		"unknown":            "(defun gone1 (gone2) (kept1 gone2 kept2)) 1",
		"a local or unknown": "(defun gone1 () (let ((kept1 (+ kept1 1))) kept1))",
		"the host's too":     "(def gone1 (trap kept1)) (def kept1 2)",
		"seen by eval":       "(defun gone1 (kept1 kept2) (eval kept1)) (defun gone2 (gone3) gone3) (gone1 1 2)",
		"seen by map eval":   "(defun gone1 (kept1) (map eval kept1)) (defun gone2 (gone3) gone3) (gone1 '(1))",
		"seen by set":        "(defun gone1 (kept1 kept2) (set kept1 1)) (defun gone2 (kept3 gone3) (set 'kept3 gone3)) 1",
		"listed":             "(defun gone1 (kept1) (local-env-get)) (gone1 1)",
		"given to a macro":   "(def kept1 1) (defmacro gone1 (gone2) `',gone2) (gone1 (kept1))",
		"free in a macro":    "(defmacro gone1 () kept1) (defun gone2 (kept1) (gone1)) (gone2 1)",
		"a macro as a value": "(def kept1 1) (defun gone1 (kept2) (kept2 kept1)) (gone1 (macro (gone2) `',gone2))",
		"a quoted macro":     "(def kept1 1) (eval '(defmacro kept2 (x) `',x)) (def gone1 (kept2 kept1))",
		"a macro in text":    "(def kept1 1) (read-eval-program \"(defmacro kept2 (x) `',x)\") (def gone1 (kept2 kept1))",
		"a redefined loop":   "(def kept1 1) (defmacro looprange (gone1) `',gone1) (looprange kept1)",
		"a stray var":        "(defun gone1 (gone2) { (if gone2 (var kept1 1)) kept1 }) (gone1 t)",
		"a struct":           "(defstruct kept (x)) (defun kept-x (gone1) gone1) (def gone2 (make-kept 1))",
		"in a closure":       "(defun gone1 (kept1) (fn () kept1)) (match (gone1 1) ((closure . (? kept2)) kept2))",
		"made by an outline": `(def kept1 7) (def kept2 8) (defun gone1 () (eval (str2sym (str-from-n 1 "ke%d")))) (trap (gone1))`,
		"made of pieces":     `(def kept1 7) (defun kept2 (gone1) gone1) (eval (read (str-merge "ke" "pt1")))`,
		"made, not run":      `(defun gone1 (gone2) (str2sym gone2)) (gone1 "x")`,
		"made and passed on": `(defun kept1 (kept2 kept3) (kept2 (read (str-merge "kep" "t3")))) (kept1 eval 5)`,
		"made and sent":      `(def kept1 7) (send (self) (list 'run (str-merge "ke" "pt1"))) (recv ((run (? kept2)) (eval (read kept2))))`,
		"from outside":       "(defun gone1 (kept1) (eval (read kept1))) (defun gone2 () (recv ((data . (? gone3)) (gone1 gone3)))) 1",
		"a native library's": "(defun gone1 (ext-kept) ext-kept)",
	} {
		t.Run(what, func(t *testing.T) {
			renamed, _ := rename(t, program(src), all)
			text := string(renamed[0].Text)
			if strings.Contains(text, "gone") || strings.Count(text, "kept") != strings.Count(src, "kept") {
				t.Errorf("%s\nbecame\n%s", src, text)
			}
			got, _ := run(t, renamed)
			want, _ := run(t, program(src))
			wantSame(t, got, want)
		})
	}
}

func TestKeepSparesNamesAndIsNotGivenOut(t *testing.T) {
	renamed, _ := rename(t, program("(def mode 1) (def other 2) (defun main (get-rpm count) (+ get-rpm count))"),
		minify.Options{Globals: true, Keep: []string{"MODE", "get-rpm", "a", "h"}})
	wantSame(t, string(renamed[0].Text), "(def mode 1)(def v 2)(defun main(get-rpm e)(+ get-rpm e))\n")
}

func TestRenamesAcrossImports(t *testing.T) {
	const font = "\x01\x00gone-shared"
	sources := program(`(import "lib.lisp" 'lib) (import "font.bin" 'font) (import "sent.lisp" 'sent) (import "both.lisp" 'both)
		(def gone-shared 2) (def kept-sent 3) (def kept-both 4) (read-eval-program lib) (read-eval-program both)
		(list (gone-scale 5) (buflen font) (buflen sent) (buflen both) (twice 1))`,
		"lib.lisp", `(import "inner.lisp" 'inner) (eval-program (read-program inner))
			(defun gone-scale (gone-n) (gone-mul gone-n gone-shared))`,
		"inner.lisp", "(def gone-mul *) ; A comment.",
		"font.bin", font, "sent.lisp", "(print kept-sent)", "both.lisp", "(defun twice (value) (* value kept-both))")
	renamed, _ := rename(t, sources, all)
	for _, source := range renamed[:3] {
		if strings.Contains(string(source.Text), "gone") {
			t.Errorf("%s became %s", source.Name, source.Text)
		}
	}
	wantSame(t, renamed[3:], sources[3:])
	wantSame(t, strings.Count(string(renamed[0].Text), "kept"), 2)
	got, _ := run(t, renamed)
	wantSame(t, got, "(10 14 18 42 4)")
}

func TestMissingImportKeepsWhatItMayNeed(t *testing.T) {
	const script = "(import \"lib.lisp\" 'lib)\n(read-eval-program lib) (defun own (one) one) (fn (two) (its-macro two))"
	renamed, names := rename(t, program(script), all)
	wantSame(t, string(renamed[0].Text), "(import\"lib.lisp\"'lib)\n(read-eval-program lib)(defun own(a)a)(fn(two)(its-macro two))\n")
	wantSame(t, fmt.Sprint(names.Notes()),
		"[main.lisp:2:1: warning: this evaluates a file that is not at hand, so every global keeps its name]")
}

func TestManyNamesStayApart(t *testing.T) {
	var defined, bound, used strings.Builder
	for i := range 800 {
		fmt.Fprintf(&defined, "(def global%d %d)", i, i)
		fmt.Fprintf(&bound, "(local%d (* 2 global%d))", i, i)
		fmt.Fprintf(&used, " local%d global%d", i, i)
	}
	renamed, _ := rename(t, program(fmt.Sprintf("%s (let (%s) (+ %s))", &defined, &bound, &used)), all)
	got, _ := run(t, renamed)
	wantSame(t, got, fmt.Sprint(3*800*799/2))
	wantSame(t, strings.Contains(string(renamed[0].Text), "al1"), false)
}

func TestTokensThatTouchStayTheSame(t *testing.T) {
	renamed, _ := rename(t, program("(fn (first-x x) (list 1e6 1 e6 2x ?x 2-3 \\#  first-x))"), all)
	wantSame(t, string(renamed[0].Text), "(fn(a e)(list 1e6 1 e6 2 e ? e 2 -3 \\#  a))\n")
}

func TestSyntaxErrorNamesItsPlace(t *testing.T) {
	_, _, err := minify.Rename(program("1\n(a"), all)
	if failure := new(lisp.Error); !errors.As(err, &failure) || failure.Pos.String() != "main.lisp:2:1" {
		t.Errorf("got %v", err)
	}
	if _, _, err := minify.Rename(nil, all); err == nil {
		t.Error("no script was no error")
	}
}

func TestMapRestoresErrors(t *testing.T) {
	for _, src := range []string{
		"(defun scale (factor) (factor 1)) (scale 2)",
		"(defun scale (speed factor) 1) (defun caller (other) (+ 1 (scale other))) (caller 1)",
		"(defun outer (item) (let ((inner (fn (part) (+ 1 (car part))))) (+ 1 (inner item)))) (outer 2)",
		"(defun split (pair) (let (((left right) pair)) left)) (split 1)",
		"(defun early () (+ 1 defined-later)) (early) (def defined-later 1)",
		`(defun check (text) (+ text 1)) (check (str-merge "a " "h"))`,
	} {
		renamed, written := rename(t, program(src), all)
		text, err := written.MarshalText()
		var names minify.Map
		if err := errors.Join(err, names.UnmarshalText(text)); err != nil {
			t.Fatal(err)
		}
		_, want := run(t, program(src))
		_, short := run(t, renamed)
		before := namesIn(short)
		wantSame(t, namesIn(names.Restore(short)), namesIn(want))
		if wantSame(t, namesIn(short), before); before == namesIn(want) {
			t.Errorf("%s: nothing was renamed in %s", src, before)
		}
	}
}

func namesIn(e *lisp.Error) string {
	text := e.Message
	for _, frame := range e.Trace {
		text += "; in " + frame.Function
	}
	return text
}

func TestMapOfThisFormatStaysReadable(t *testing.T) {
	var names minify.Map
	stored, err := os.ReadFile("../../testdata/golden/minify/names.map")
	if err != nil {
		t.Fatal(err)
	}
	if err := names.UnmarshalText(stored); err != nil {
		t.Fatal(err)
	}
	e := &lisp.Error{Message: "a is 2, which is not a function", Trace: []lisp.Frame{{Function: "v"}}}
	wantSame(t, namesIn(names.Restore(e)), "factor is 2, which is not a function; in scale")
	for _, text := range []string{"", "(def a 1)", "{}", `{"format": "lbm minify map 2"}`, `{"format": "lbm minify map 1", "names": [1]}`} {
		if err := names.UnmarshalText([]byte(text)); err == nil || !strings.Contains(err.Error(), "not a map of minified names") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestAFunctionThatIsTakenApartKeepsItsLocals(t *testing.T) {
	const functions = "(defun fff (alpha) (+ alpha 1)) (defun ggg (beta alpha) 0) "
	for _, graft := range []string{
		"(setix ggg 2 (ix fff 2))",
		"(let ((from fff) (to ggg)) (setcar (cdr (cdr to)) (third from)))",
		"(defun graft (to from) (setix to 2 (ix from 2))) (graft ggg fff)",
		"(def both (list ggg fff)) (setix (car both) 2 (ix (ix both 1) 2))",
		"(defun pick (n) (if (= n 0) ggg fff)) (setix (pick 0) 2 (ix (pick 1) 2))",
	} {
		renamed, _ := rename(t, program(functions+graft+"(print (ggg 1 10))"), minify.Options{Globals: true})
		if got, err := run(t, renamed); !strings.HasPrefix(got, "11") || err != nil {
			t.Errorf("%s\ngives %q, %v", renamed[0].Text, got, err)
		}
	}
	renamed, _ := rename(t, program(functions+"(def both (list ggg fff)) ((ix both 1) 2)"), minify.Options{})
	if strings.Contains(string(renamed[0].Text), "alpha") {
		t.Errorf("functions that are only called keep their names: %s", renamed[0].Text)
	}
}

func TestANameThatLbmSuppliesStays(t *testing.T) {
	for _, name := range []string{"args", "json-encode", "f-size"} {
		source := strings.ReplaceAll("(defun init () { (if (not NAME) (def NAME 1)) NAME }) (init)", "NAME", name)
		if renamed, _ := rename(t, program(source), minify.Options{Globals: true}); !strings.Contains(string(renamed[0].Text), name) {
			t.Errorf("%s is renamed: %s", name, renamed[0].Text)
		}
	}
}
