package format_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/format"
	"github.com/lbm-go/lbm/tokpar"
)

func TestStyle(t *testing.T) {
	for name, c := range map[string]struct{ source, want string }{
		"a block counts":       {"(defun f (x) {\n(if x {\n(g)\n})\n  })", "(defun f (x) {\n        (if x {\n                (g)\n        })\n})\n"},
		"one form":             {"(defun f (x)\n\t(+ x 1))", "(defun f (x)\n    (+ x 1))\n"},
		"closed on a line":     {"(if a\nb\n   c\n  )", "(if a\n    b\n    c\n)\n"},
		"two branches":         {"(if a {\nb\n} {\nc\n})", "(if a {\n        b\n    } {\n        c\n})\n"},
		"rows of bytes":        {"(def t1 [\n1 2\n3 4\n])", "(def t1 [\n    1 2\n    3 4\n])\n"},
		"an array alone":       {"(f\n[|1\n2|])", "(f\n    [| 1\n        2 |])\n"},
		"inside brackets":      {"( f(x)( y ) ' a {(g)} {  } \"a\"\"b\")", "(f (x) (y) 'a { (g) } {} \"a\" \"b\")\n"},
		"words that touch":     {"(?x 1e3 2-3 1.5e+3)", "(?x 1e3 2-3 1.5e+3)\n"},
		"columns":              {"(def a    1)   ; one\n(def bc\t2);two  ", "(def a    1)   ; one\n(def bc 2) ;two\n"},
		"comments":             {"#!/bin/lbm\n   ; a\n(f ; b\n; c\n)", "#!/bin/lbm\n; a\n(f ; b\n    ; c\n)\n"},
		"blank lines":          {"\n(a)  \n \n\n(b)\n\n\n", "\n(a)\n\n\n(b)\n"},
		"spelling":             {"(DefUn F () 0X1F \\#a)", "(DefUn F () 0X1F \\#a)\n"},
		"a space as character": {"(f \\#  )\n\\# \n", "(f \\# )\n\\# \n"},
		"a string of lines":    {"(f \"a  \n  b\"\nc)", "(f \"a  \n  b\"\n    c)\n"},
		"imports":              {"(a) (import \"a\" 'a) (run a)\n(import \"b\" 'b) ; why", "(a)\n(import \"a\" 'a)\n(run a)\n(import \"b\" 'b) ; why\n"},
		"mismatched brackets":  {"(f\n1\n}", "(f\n    1\n}\n"},
		"Windows":              {"\uFEFF(f\r\n1)\r\n", "\uFEFF(f\r\n    1)\r\n"},
		"UTF-16":               {"\xff\xfe(\x00f\x00\r\x00\n\x001\x00)\x00", "(f\r\n    1)\r\n"},
		"nothing":              {" \n", ""},
	} {
		t.Run(name, func(t *testing.T) {
			for _, source := range []string{c.source, c.want} {
				got, err := format.Source("a.lisp", []byte(source))
				if diff := cmp.Diff(c.want, string(got)); diff != "" || err != nil {
					t.Errorf("%q: error %v, -want +got:\n%s", source, err, diff)
				}
			}
		})
	}
}

func TestSyntaxErrorNamesItsPlace(t *testing.T) {
	got, err := format.Source("a.lisp", []byte("(a)\n  (b\n"))
	var fault *lisp.Error
	if !errors.As(err, &fault) || fault.Pos.String() != "a.lisp:2:3" || !strings.Contains(fault.Message, "unclosed (") || got != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestIndentationStopsAt64Levels(t *testing.T) {
	for depth, want := range map[int]int{63: 63, 64: 64, 65: 64} {
		got, err := format.Source("", []byte(strings.Repeat("(", depth)+"\nx"+strings.Repeat(")", depth)))
		if n := strings.Count(string(got), " "); err != nil || n != 4*want {
			t.Errorf("depth %d: %d spaces, %v", depth, n, err)
		}
	}
}

// spelling returns the tokens and comments of source, and false if it has an error.
func spelling(source string, wide bool) (words []string, ok bool) {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader(source)))
	tokens.Wide, tokens.KeepComments = wide, true
	for {
		tok, err := tokens.Next()
		if err != nil || tok.Kind == tokpar.End {
			return words, err == nil
		} else if tok.Kind == tokpar.Comment {
			tok.Text = strings.TrimRight(tok.Text, " \t")
		}
		words = append(words, tok.Text)
	}
}

// checkLossless reports whether source could be formatted.
func checkLossless(t *testing.T, source string) bool {
	once, err := format.Source("", []byte(source))
	if err != nil {
		return false
	}
	if twice, err := format.Source("", once); string(twice) != string(once) {
		t.Fatalf("%q became %q, and then %q, %v", source, once, twice, err)
	}
	for _, wide := range []bool{false, true} {
		before, ok := spelling(source, wide)
		if after, _ := spelling(string(once), wide); ok && !cmp.Equal(before, after) {
			t.Fatalf("%q became %q, which has other tokens: %s", source, once, cmp.Diff(before, after))
		}
	}
	return true
}

func TestOnlyWhiteSpaceChanges(t *testing.T) {
	pieces := []string{
		"(", ")", "{", "}", "(", ")", "[", "]", "[|", "|]", " ", " ", "\t", "\n", "\n", "\r\n", "'", ",", ",@", "`", ".", "?", "_",
		"a", "1", "e3", "-2", "1.5", `"s"`, "\"\n \"", `\# `, `\#(`, "\\#\n", "; c \n", "#!", "@const-start", `(import "a" 'a)`,
	}
	random, formatted := rand.New(rand.NewPCG(1, 2)), 0
	for range 30_000 {
		var source strings.Builder
		for range 1 + random.IntN(9) {
			source.WriteString(pieces[random.IntN(len(pieces))])
		}
		if checkLossless(t, source.String()) {
			formatted++
		}
	}
	if formatted < 3000 {
		t.Errorf("only %d of the texts were Lisp", formatted)
	}
}

func FuzzSource(f *testing.F) {
	f.Add("(defun f (x) { ; c\n(g 'x [1 2] \"s\")})\n(import \"a\" 'a) (b)")
	f.Fuzz(func(t *testing.T, source string) { checkLossless(t, source) })
}
