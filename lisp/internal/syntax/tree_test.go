package syntax_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp/internal/reader"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// outline spells nodes on one line, with … for a closing bracket that is missing.
func outline(tree *syntax.Tree, nodes []*syntax.Node) string {
	var parts []string
	for _, n := range nodes {
		part := tree.Source(n.Token.Span) + outline(tree, n.Items)
		if n.Close != nil {
			part += n.Close.Text
		} else if n.IsBracketed() {
			part += "…"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func TestParse(t *testing.T) {
	for _, c := range []struct{ text, want, problems string }{
		{"\uFEFF(Foo ;c\r\n 'x . y)\r{[1] [|,@a|]}", "(Foo ;c 'x . y) {[1] [|,@a|]}", ""},
		{"' ;why\n@const-start x", "';why @const-start x", ""},
		{"(a}", "(a}", "1:3 mismatched bracket: } closes the ( at 1:1"},
		{"(defun f (x)\n  (g x\n(def y 1)", "(defun f (x) (g x…… (def y 1)", "1:1 unclosed (|2:3 unclosed ("},
		{"(defun f () {\n  (g x\n  (h)\n})\n(f)", "(defun f () {(g x… (h)}) (f)", "2:3 unclosed ("},
		{"(a))\n(b)", "(a) ) (b)", "1:4 unexpected ): no bracket is open that it could close"},
		{"(f [1 2)", "(f [1 2…)", "1:4 unclosed ["},
		{"(print \"a)\n(print \"b\")", "(print \"a)… (print \"b\")", "1:1 unclosed (|1:8 unclosed string"},
		{"(f \"a\nb\" $)", "(f \"a\nb\" $)", "2:4 unexpected character '$'"},
		{"(get ')", "(get ')", "1:6 expected a form after '"},
		{"(a . b c) (. a) (a .) [a]", "(a . b c) (. a) (a .) [a]",
			"1:8 only one form may follow a dot|1:12 expected a form, found .|1:20 expected a form after .|1:24 a byte array holds only numbers and characters"},
	} {
		tree := syntax.Parse(c.text, false)
		var problems []string
		for _, p := range append(tree.Errors, tree.Warnings...) {
			problems = append(problems, fmt.Sprint(p.Pos, " ", p.Message))
		}
		if got := outline(tree, tree.Nodes); got != c.want || strings.Join(problems, "|") != c.problems {
			t.Errorf("%q:\n got %s %q\nwant %s %q", c.text, got, problems, c.want, c.problems)
		}
	}
}

func TestWideNumbers(t *testing.T) {
	if plain, wide := len(syntax.Parse("1e6", false).Nodes), len(syntax.Parse("1e6", true).Nodes); plain != 2 || wide != 1 {
		t.Errorf("1e6 is %d forms, and %d if wide", plain, wide)
	}
}

func TestPath(t *testing.T) {
	for text, want := range map[string]string{
		"(a (b^c d))": "( ( bc", "(a (bc^))": "( ( bc", "(a (b) ^)": "(", "(a)^": "", "(a^(b))": "( a",
		"(f 'x^)": "( ' x", "(f '^)": "( '", "(f (g ^": "( (", "^(a)": "(", "(f '(a)^)": "(",
	} {
		var got []string
		for _, n := range syntax.Parse(strings.Replace(text, "^", "", 1), false).Path(strings.Index(text, "^")) {
			got = append(got, n.Text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %s", text, got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("(", n) + strings.Repeat(")", n) }
	for text, want := range map[string]int{
		nested(tokpar.DefaultMaxNesting): 0, nested(tokpar.DefaultMaxNesting + 1): 2,
		strings.Repeat("'", 2*tokpar.DefaultMaxNesting) + "a": 0, strings.Repeat("'", 2*tokpar.DefaultMaxNesting+1) + "a": 1,
		strings.Repeat("$)", 1000): syntax.MaxErrors,
	} {
		tree := syntax.Parse(text, false)
		if checkLossless(t, tree); len(tree.Errors) != want {
			t.Errorf("%.10s… of %d bytes: %d errors, want %d", text, len(text), len(tree.Errors), want)
		}
	}
}

func TestDecode(t *testing.T) {
	if text, err := syntax.Decode([]byte("\xff\xfea\x00\r\x00\n\x00")); text != "a\n" || err != nil {
		t.Errorf("got %q, %v", text, err)
	}
}

// checkLossless prints the tree back from its nodes, with only white space from between them.
func checkLossless(t *testing.T, tree *syntax.Tree) {
	var text strings.Builder
	write := func(s syntax.Span) {
		space := tree.Text[text.Len():s.Start]
		if strings.Trim(strings.TrimPrefix(space, "\uFEFF"), " \t\n\v\f\r") != "" {
			t.Fatalf("%q: no token holds %q", tree.Text, space)
		}
		text.WriteString(space + tree.Source(s))
	}
	var print func([]*syntax.Node)
	print = func(nodes []*syntax.Node) {
		for _, n := range nodes {
			write(n.Token.Span)
			if print(n.Items); n.Close != nil {
				write(n.Close.Span)
			}
			if n.End != text.Len() {
				t.Fatalf("%q: the node at %d ends at %d, not %d", tree.Text, n.Start, text.Len(), n.End)
			}
		}
	}
	print(tree.Nodes)
	if write(syntax.Span{Start: len(tree.Text), End: len(tree.Text)}); text.String() != tree.Text {
		t.Fatalf("%q prints as %q", tree.Text, text.String())
	}
}

// checkAgainstReader asserts that the tree of text has an error just if the reader finds one, and else the same tokens.
func checkAgainstReader(t *testing.T, text string) {
	tree := syntax.Parse(text, false)
	checkLossless(t, tree)
	var read, kept []tokpar.Token
	r := reader.Reader{
		Tokens: tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader(text))), Intern: new(value.SymbolTable).Intern,
		Reserve: func(int64) {}, Visit: func(tok tokpar.Token) { read = append(read, tok) },
	}
	var err error
	for err == nil {
		_, err = r.Read()
	}
	if strings.Contains(err.Error(), "can only splice") { // which is about what a backquote means
		return
	} else if (err == io.EOF) != (len(tree.Errors) == 0) {
		t.Fatalf("%q: the reader says %v, and the tree %v", text, err, tree.Errors)
	}
	for n := range tree.All() {
		if path := tree.Path(n.Start); len(path) == 0 {
			t.Fatalf("%q: no node is at %d", text, n.Start)
		}
	}
	for _, tok := range tree.Tokens {
		if tok.Kind != tokpar.Comment {
			kept = append(kept, tok.Token)
		}
	}
	if err == io.EOF && fmt.Sprint(kept) != fmt.Sprint(read[:len(read)-1]) {
		t.Fatalf("%q: the reader has %v, and the tree %v", text, read, kept)
	}
}

func TestTreeAgreesWithReader(t *testing.T) {
	pieces := strings.Split("(~(~)~)~()~{~}~[~]~[|~|]~'~`~,~,@~.~ ~ ~\n~\r\n~\r~Ab~x~1~1.5~0x~\"~\"s\"~\\#~\\~;c~#!~@const-end~@~é~\xff", "~")
	random := rand.New(rand.NewPCG(1, 2))
	for range 30_000 {
		var text string
		for range random.IntN(9) {
			text += pieces[random.IntN(len(pieces))]
		}
		checkAgainstReader(t, text)
		checkAgainstReader(t, "("+text+")")
	}
}

func FuzzParse(f *testing.F) {
	f.Add("\uFEFF(defun f (x) {\r\n (g 'x \"s\" [1] . \\#a) ; c\n")
	f.Fuzz(func(t *testing.T, text string) { checkLossless(t, syntax.Parse(text, true)) })
}
