package format

import (
	"strings"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/tokpar"
)

const (
	indentWidth = 4 // and the distance between tab stops
	// maxLevels is where indentation stops growing, which keeps the output in proportion to the input.
	maxLevels = 64
)

// layOut returns the text of a tree that has no errors.
func layOut(tree *syntax.Tree) string {
	p := printer{tree: tree, lineStarts: lineStarts(tree)}
	for i := range tree.Tokens {
		p.space(i)
		p.token(&tree.Tokens[i])
	}
	if len(tree.Tokens) > 0 {
		p.out.WriteByte('\n')
	}
	return p.out.String()
}

type printer struct {
	tree       *syntax.Tree
	lineStarts map[int]bool
	out        strings.Builder
	open       []bracket
	// end is the offset after the last token, and column is where an editor shows that in the source.
	end, column int
}

// A bracket is open since a line, and has what is in it indented by so many levels.
type bracket struct{ line, levels int }

// space writes what goes before token i.
func (p *printer) space(i int) {
	tok := &p.tree.Tokens[i]
	gap := p.tree.Text[p.end:tok.Start]
	before := p.column
	p.pass(gap)
	switch breaks := strings.Count(gap, "\n"); {
	case breaks > 0 || p.lineStarts[tok.Start]:
		p.out.WriteString(strings.Repeat("\n", max(breaks, 1)))
		p.pad(indentWidth * min(p.levelsBefore(i), maxLevels))
	case i > 0:
		p.pad(spaces(&p.tree.Tokens[i-1], tok, p.column-before))
	case strings.HasPrefix(tok.Text, "#!") || strings.HasPrefix(tok.Text, "\"\x00"):
		p.pad(min(len(gap), 1)) // or it would pass for a shebang line, or for UTF-16
	}
}

func (p *printer) pad(n int) { p.out.WriteString(strings.Repeat(" ", n)) }

// pass moves the column over a part of the source.
func (p *printer) pass(text string) {
	for _, c := range []byte(text) {
		switch {
		case c == '\n':
			p.column = 0
		case c == '\t':
			p.column += indentWidth - p.column%indentWidth
		case utf8.RuneStart(c):
			p.column++
		}
	}
}

// levelsBefore returns the indentation of a line that starts with token i.
func (p *printer) levelsBefore(i int) int {
	open := p.open
	for tokens := p.tree.Tokens[i:]; len(open) > 0 && closes(&tokens[0]) && tokens[0].Pos.Line == p.tree.Tokens[i].Pos.Line; tokens = tokens[1:] {
		open = open[:len(open)-1]
	}
	return innermost(open).levels
}

func innermost(open []bracket) bracket {
	if len(open) == 0 {
		return bracket{}
	}
	return open[len(open)-1]
}

func (p *printer) token(tok *syntax.Token) {
	text := p.tree.Source(tok.Span)
	p.pass(text)
	p.end = tok.End
	switch outer := innermost(p.open); {
	case tok.Kind == tokpar.Comment:
		text = strings.TrimRight(text, " \t")
	case closes(tok):
		p.open = p.open[:len(p.open)-1]
	case (tok.Kind == tokpar.OpenBytes || tok.Kind == tokpar.OpenArray) && outer.line == tok.Pos.Line:
		p.open = append(p.open, outer) // the rows of (def table [ are one level in, not two
	case opens(tok):
		p.open = append(p.open, bracket{tok.Pos.Line, outer.levels + 1})
	}
	p.out.WriteString(text)
}

// spaces returns how many go between two tokens on a line, where the author wrote so many.
func spaces(left, right *syntax.Token, written int) int {
	switch {
	case right.Kind == tokpar.Comment:
		return max(written, 1)
	case left.Kind == tokpar.Comma && strings.HasPrefix(right.Text, "@"):
		return 1
	case isPrefix(left), opens(left) && closes(right):
		return 0
	case opens(left):
		return padding(left)
	case closes(right):
		return padding(right)
	case isWord(left) && isWord(right): // ?x stays, and so does 1e3, which is one number under Wide
		return written
	}
	return max(written, 1)
}

// padding returns the spaces on the inner side of a bracket.
func padding(bracket *syntax.Token) int {
	switch bracket.Kind {
	case tokpar.OpenBrace, tokpar.CloseBrace, tokpar.OpenArray, tokpar.CloseArray:
		return 1
	}
	return 0
}

func opens(tok *syntax.Token) bool    { return (&syntax.Node{Token: tok}).IsBracketed() }
func closes(tok *syntax.Token) bool   { return tok.Kind <= tokpar.CloseArray && !opens(tok) }
func isPrefix(tok *syntax.Token) bool { return (&syntax.Node{Token: tok}).IsPrefix() }

// isWord reports whether a token lacks delimiters of its own.
func isWord(tok *syntax.Token) bool {
	return tok.Kind == tokpar.Dot || (tok.Kind >= tokpar.ConstStart && tok.Kind != tokpar.String)
}
