package pattern_test

import (
	"context"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/exttest"
	"github.com/lbm-go/lbm/lisp/ext/pattern"
)

func newRig(t testing.TB) exttest.Rig {
	return exttest.New(t, pattern.Extension(), lisp.Options{MaxMemory: 4 << 20})
}

func TestMatching(t *testing.T) {
	newRig(t).Transcript(`
		(list (str-lua-find "rpm=1200;" "%d+") (str-lua-find "abc" "%d") (str-lua-find "a1b2" "%d" 2)) => ((4 8 "1200") nil (3 4 "2"))
		(list (str-lua-match "temp: -12.5 C" "%-?%d+%.?%d*") (str-lua-match "x7" "^%d")) => ("-12.5" nil)
		(str-lua-find "k = v" "((%a)%s*)=()") => (0 3 ("k " "k" 3))
		(str-lua-match "say 'it\"s' now" "(['\"])(.-)%1") => ("'" "it\"s")
		(str-lua-match "abc" "()%1") => nil
		(list (str-lua-match "f(a(b)c) d)" "%b()") (str-lua-match "|a|b|" "%b||")) => ("(a(b)c)" "|a|")
		(str-lua-match "((a" "%b()") => nil
		(str-lua-find "cat concat cat" "%f[%a]cat%f[%A]" 1) => (11 14 "cat")
		(list (str-lua-match "a]c" "[]]") (str-lua-match "a]c" "[^]]+") (str-lua-match "1a-b" "[a-z-]+")) => ("]" "a" "a-b")
		(list (str-lua-match "a$b^" "a$b^") (str-lua-match "*a" "*a") (str-lua-match "%]" "[%%%]]+")) => ("a$b^" "*a" "%]")
		(map (fn (p) (str-lua-match "Zf9_ \t" p)) '("%u" "%l" "%x+" "%p" "%s+" "%c" "%g+" "%W")) => ("Z" "f" "f9" "_" " \t" "\t" "Zf9_" "_")
		(list (str-lua-find [65 66 0 67] "C") (str-lua-find [65 66] [66])) => (nil (1 2 "B"))
		(map (fn (at) (car (str-lua-find "abc" "" at))) '(-1 3 4 4294967296i64)) => (0 3 nil nil)
		(str-lua-gmatch "a b" "^%a*" 1) => ("b" . 3)
		(str-lua-find "abc" "^b" 1) => (1 2 "b")
		(map (fn (state) (cdr (str-lua-gmatch "baaabab" "a*" state))) '(nil 0 4 6 7 -1)) => (0 4 6 7 nil nil)`)
}

func TestFaults(t *testing.T) {
	newRig(t).Transcript(`
		(str-lua-match "a" "a%") !! eval_error nothing follows '%', at offset 1
		(str-lua-match "a" "[a") !! eval_error missing ']'
		(str-lua-match "a" "[a%") !! eval_error missing ']'
		(str-lua-match "a" "%b(") !! eval_error missing arguments
		(str-lua-match "a" "%fa") !! eval_error missing '['
		(str-lua-match "a" "%f[") !! eval_error missing ']'
		(str-lua-match "a" "(a") !! eval_error missing ')'
		(str-lua-match "a" "a)") !! eval_error unmatched ')'
		(str-lua-match "a" "(a%1)") !! eval_error no finished capture
		(str-lua-match "a" "%0") !! eval_error no finished capture
		(str-lua-match "a" "x[") => nil
		(str-lua-match "a" "a" nil) !! type_error
		(str-lua-match "a") !! eval_error`)
}

func TestLimits(t *testing.T) {
	r := newRig(t)
	r.Transcript(`
		(defun repeat (n text) (str-join (map (fn (_) text) (range n))))
		(length (str-lua-match "" (repeat 32 "()"))) => 32
		(str-lua-match "" (repeat 33 "()")) !! eval_error more than 32 captures
		(str-len (str-lua-match (repeat 10000 "a") (repeat 10000 "a?"))) => 10000
		(str-lua-match "" (repeat 10001 "a?")) !! eval_error more than 10000 items
		(str-lua-match "a" (str-merge "[" (repeat 1024 "a") "]")) => "a"
		(str-lua-match "a" (str-merge "[" (repeat 1025 "a") "]")) !! eval_error more than 1024 bytes
		(str-lua-find "aaaaaaaa" "a*b" 0 10) => nil
		(str-lua-find "aaaaaaaa" "a*b" 0 9) !! eval_error iteration limit
		(str-lua-find (repeat 100 "a") "a*a*a*a*b") !! eval_error iteration limit
		(def long (str-replicate 1000000 97))
		(str-lua-find long "b") => nil
		(str-lua-match long "((((.*))))") !! out_of_memory`)
	r.Cancels(`(str-lua-find long ".*.*.*b" 0 (shl 1i64 60))`)
	r.Cancels(`(str-lua-find long "%bab")`)
}

func TestAnyArguments(t *testing.T) { newRig(t).TakesAnyArguments("") }

// TestAgreesWithRegexp tries random patterns, of the kinds that a regular expression can stand for.
func TestAgreesWithRegexp(t *testing.T) {
	atoms := [][2]string{{"a", "a"}, {"b", "b"}, {".", "."}, {"%d", `\d`}, {"%A", "[^a-zA-Z]"}, {"[a1]", "[a1]"}, {"[^a-b]", "[^a-b]"}}
	quantifiers := [][2]string{{"", ""}, {"*", "*"}, {"+", "+"}, {"?", "?"}, {"-", "*?"}}
	r, random := newRig(t), rand.New(rand.NewPCG(1, 2))
	r.Must(`(defun span (text pattern) (take (str-lua-find text pattern) 2))`)
	for range 3000 {
		var lua, expression, text string
		for range 1 + random.IntN(5) {
			atom, quantifier := atoms[random.IntN(len(atoms))], quantifiers[random.IntN(len(quantifiers))]
			lua, expression = lua+atom[0]+quantifier[0], expression+atom[1]+quantifier[1]
		}
		before, after := strings.Repeat("^", random.IntN(3)/2), strings.Repeat("$", random.IntN(3)/2)
		for range random.IntN(10) {
			text += string("ab1 "[random.IntN(4)])
		}
		want, _ := r.ValueOf(regexp.MustCompile(before + expression + after).FindStringIndex(text))
		if got, err := r.Call(t.Context(), "span", text, before+lua+after); err != nil || got.String() != want.String() {
			t.Fatalf("%q in %q: got %v, %v, want %v", before+lua+after, text, got, err, want)
		}
	}
}

func FuzzFind(f *testing.F) {
	f.Add("key = (a(b)) key", "^(%a+)%s*=.-(%b())() %1$")
	f.Add("a]-%", "%f[%a][]a-c%]]+[^-]?")
	r := newRig(f)
	f.Fuzz(func(t *testing.T, text, pattern string) {
		got, err := r.Call(context.Background(), "str-lua-find", text, pattern, 0, 1000)
		if exttest.Panicked(err) {
			t.Fatal(err)
		} else if err != nil || got.IsNil() {
			return
		}
		var found []lisp.Value
		if err := got.Decode(&found); err != nil {
			t.Fatal(err)
		}
		start, _ := found[0].Int()
		end, _ := found[1].Int()
		if matched, isText := found[2].Text(); start > end || end > int64(len(text)) || isText && matched != text[start:end] {
			t.Fatalf("got %v", got)
		}
	})
}
