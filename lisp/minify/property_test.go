package minify_test

import (
	"flag"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/minify"
)

var programCount = flag.Int("programs", 300, "how many programs TestGeneratedProgramsAgree generates")

// In a template N is an expression, V a variable, and S a statement. The variables are few, so that they shadow each
// other. Some are globals too, and some have the names that the minifier gives out.
var templates = map[byte][]string{
	'V': {"one", "two", "three", "four", "five", "a", "v"},
	'N': {
		"V", "(+ N N)", "(- N N)", "(setq V N)", "(def V N)", "(show N)", "(if (> N N) N N)", "(cond ((> N 3) N) (t N))",
		"{ S N }", "{ S S N }", "(let ((V N)) N)", "(let ((V N) (V N)) N)", "(let (((V . V) (cons N N))) N)",
		"((fn (V) N) N)", "((fn (V V) N) N N)", "(loopforeach V (list N N) N)", "(loopwhile t { S (break N) })",
		"(let ((helper (fn () N)) (V (helper)) (V N)) (+ (helper) N))", "(looprange V (mod N 2) (mod N 4) N)",
		"(loopfor pass (mod N 2) (< pass 2) (+ pass 1) (+ pass N))", "(call-cc (fn (leave) (+ N (leave N))))",
		"(match (list N N) (((? V) . (? tail)) (> N 2) N) ((_ (? V)) N))", "{ (send (self) N) (recv ((? V) N)) }", "(car (cdr `(0 ,N)))",
		"(match (trap N) ((exit-ok (? V)) N) (_ N))", "(atomic S N)", "(when N S N)",
	},
	'S': {"N", "(var V N)", "(var V N)", "(var (V V) (list N N))", "(setq V N)", "(print (trap V))", "(move-to-flash V)"},
}

var leaves = map[byte][]string{'V': templates['V'], 'N': {"V", "V", "V", "1", "2", "7"}, 'S': {"(var V 5)", "(print (trap V))"}}

// A program gets at most two of these ways to reach a variable by name, since each makes the minifier keep much.
// The key is added to its start, and the value to the templates of N.
var reaches = map[string]string{
	"1":                      "(eval 'V)",
	"2":                      "(set 'V N)",
	"3":                      "{ (if N (var V N)) N }",
	"4":                      `(eval (read "V"))`,
	"5":                      `(eval (str2sym (str-merge "t" (if (> N 2) "wo" "hree"))))`,
	"6":                      `(eval (read (str-merge "f" "our")))`,
	"7":                      "(car (map eval '(V)))",
	"8":                      "{ (print (map car (local-env-get))) N }",
	"9":                      "((fn (operator) (operator V)) (macro (form) { (print form) form }))",
	"(def run eval)":         "(run 'V)",
	"(def run-text eval)":    `(run-text (read (str-merge "fi" "ve")))`,
	"(def run-word eval)":    `(run-word (read "a"))`,
	"(defmacro peek () one)": "(peek)",
	"(defmacro with (x) `(let ((two 9)) ,x))": "(with N)",
	"(defmacro declare (x) `(var ,x 8))":      "{ (declare V) N }",
	"(defmacro named (x) (str2sym x))":        `(named "V")`,
}

type generator struct {
	*rand.Rand
	reaches []string
}

func (g generator) expand(template string, depth int) string {
	var text strings.Builder
	for _, c := range []byte(template) {
		choices := templates[c]
		if c == 'N' && depth > 0 && g.reaches != nil && g.IntN(12) == 0 {
			choices = g.reaches
		} else if depth <= 0 || g.IntN(4) == 0 {
			choices = leaves[c]
		}
		if choices == nil {
			text.WriteByte(c)
		} else {
			text.WriteString(g.expand(choices[g.IntN(len(choices))], depth-1))
		}
	}
	return text.String()
}

func generateProgram(seed int) []lisp.Source {
	g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	start := "(def one 1) (def two 2) (def three 3) (def a 4) (def v 5) (def V 6) (def V 7) (defun show (shown) { (print shown) shown })\n"
	for range g.IntN(3) {
		key := slices.Sorted(maps.Keys(reaches))[g.IntN(len(reaches))]
		start, g.reaches = start+key+"\n", append(g.reaches, reaches[key])
	}
	script := start + `(import "lib.lisp" 'lib) (read-eval-program lib)
		(defunret near (four five) { S S (return N) })
		(print (trap (near 1 2)) (trap (far 3 4)))
		(print (trap (let ((four 1) (five 2)) N)) (trap (list one two three a v)))`
	return program(g.expand(script, 3), "lib.lisp", g.expand("(defun far (five four) { S N })", 3))
}

func TestGeneratedProgramsAgree(t *testing.T) {
	shortened := 0
	for seed := range *programCount {
		sources := generateProgram(seed)
		want, _ := run(t, sources)
		for _, opts := range []minify.Options{{}, all} {
			renamed, _ := rename(t, sources, opts)
			if got, _ := run(t, renamed); got != want {
				t.Fatalf("seed %d:\n%s\nbecame\n%s\ngot:\n%s\nwant:\n%s", seed, sources, renamed, got, want)
			} else if opts.Globals && !strings.Contains(string(renamed[0].Text), "three") {
				shortened++
			}
		}
	}
	if shortened < *programCount/3 {
		t.Errorf("only %d of %d programs had a common variable renamed", shortened, *programCount)
	}
}

// TestLanguageCasesAgree runs the cases of testdata/language, but for those whose value shows a function.
func TestLanguageCasesAgree(t *testing.T) {
	files, _ := filepath.Glob("../../testdata/language/*.lisp")
	compared := 0
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, src := range regexp.MustCompile("; => .*\n").Split(string(text), -1) {
			want, _ := run(t, program(src))
			renamed, _, err := minify.Rename(program(src), all)
			if err != nil || strings.Contains(want, "(closure ") || strings.Contains(want, "(macro ") {
				continue
			} else if got, _ := run(t, renamed); got != want {
				t.Errorf("%s: %s\nbecame %s\n got %s\nwant %s", file, src, renamed[0].Text, got, want)
			}
			compared++
		}
	}
	if compared < 100 {
		t.Errorf("only %d cases were compared", compared)
	}
}

func FuzzRename(f *testing.F) {
	f.Add(string(generateProgram(1)[0].Text))
	f.Add("(let (a (b) ((c . d)) . e) (match . a) (defun) (looprange) (defstruct 1 2) ,@const-end 2x ?a \\# ')")
	f.Fuzz(func(t *testing.T, src string) {
		if renamed, _, err := minify.Rename(program(src), all); err == nil {
			if _, err := lisp.Check("renamed", strings.NewReader(string(renamed[0].Text))); err != nil {
				t.Errorf("%q became %q: %v", src, renamed[0].Text, err)
			}
		}
	})
}
