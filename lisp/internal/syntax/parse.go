package syntax

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lbm-go/lbm/tokpar"
)

// Parse returns the tree of a text in UTF-8, which may have a byte-order mark and any line ends.
// If wide is set, numbers are read as under lisp.Options.Wide. The time is linear in the size of the text.
//
// Where a quote is missing, strings end with their lines. Where a closing bracket is missing,
// the list ends before the next line that is indented no deeper than its first.
func Parse(text string, wide bool) *Tree {
	t := scan(text, wide, false)
	if len(t.Errors) > 0 {
		if other := scan(text, wide, true); len(other.Errors) > 0 && len(other.Errors) <= len(t.Errors) {
			t = other
		}
	}
	p := parser{Tree: t, paired: pairBrackets(t.Tokens), nodes: make([]Node, len(t.Tokens))}
	for p.more() {
		t.Nodes = append(t.Nodes, p.node())
	}
	p.forbidDots(t.Nodes)
	for _, problems := range [][]Problem{t.Errors, t.Warnings} {
		slices.SortStableFunc(problems, func(a, b Problem) int { return cmp.Compare(a.Start, b.Start) })
	}
	t.Errors = t.Errors[:min(len(t.Errors), MaxErrors)]
	return t
}

type parser struct {
	*Tree
	paired []bool
	nodes  []Node  // one for each token
	items  []*Node // of all the nodes that are open
	next   int
	// indent is the column of the first token on the line of the last that was taken.
	indent int
	// brackets is how many are open, and depth counts the prefixes too.
	brackets, depth int
}

func (p *parser) more() bool { return p.next < len(p.Tokens) }

// atClose reports whether the text or a list ends here.
func (p *parser) atClose() bool {
	return !p.more() || (p.paired[p.next] && closes(p.Tokens[p.next].Kind))
}

// startsLine reports whether the next token is the first on its line.
func (p *parser) startsLine() bool {
	return p.next == 0 || p.Tokens[p.next-1].Pos.Line < p.Tokens[p.next].Pos.Line
}

func (p *parser) take() *Token {
	tok := &p.Tokens[p.next]
	if p.startsLine() {
		p.indent = tok.Pos.Column
	}
	p.next++
	return tok
}

func (p *parser) fail(tok *Token, format string, args ...any) {
	if len(p.Errors) < 2*MaxErrors { // as many again as the tokens may have had
		p.Errors = append(p.Errors, Problem{tok.Span, tok.Pos, fmt.Sprintf(format, args...)})
	}
}

func (p *parser) node() *Node {
	n, paired := &p.nodes[p.next], p.paired[p.next]
	n.Token = p.take()
	n.Span = n.Token.Span
	switch {
	case closes(n.Kind):
		p.fail(n.Token, "unexpected %s: no bracket is open that it could close", n.Text)
	case !n.IsBracketed() && !n.IsPrefix():
	case n.IsBracketed() && p.brackets >= tokpar.DefaultMaxNesting:
		p.fail(n.Token, "brackets nest deeper than the limit of %d", tokpar.DefaultMaxNesting)
	case p.depth >= 2*tokpar.DefaultMaxNesting:
		p.fail(n.Token, "quotes nest too deeply")
	default:
		p.compound(n, paired)
	}
	return n
}

func (p *parser) compound(n *Node, paired bool) {
	first := len(p.items)
	p.depth++
	if n.IsPrefix() {
		p.operand(n)
	} else {
		p.brackets++
		p.list(n, paired)
		p.brackets--
	}
	p.depth--
	n.Items, p.items = slices.Clone(p.items[first:]), p.items[:first]
	n.End = p.Tokens[p.next-1].End
	p.checkItems(n)
}

func (p *parser) item() *Node {
	item := p.node()
	p.items = append(p.items, item)
	return item
}

func (p *parser) operand(prefix *Node) {
	for !p.atClose() {
		if p.item().IsForm() {
			return
		}
	}
	p.fail(prefix.Token, "expected a form after %s", prefix.Text)
}

func (p *parser) list(n *Node, paired bool) {
	indent := p.indent
	for !p.atClose() && (paired || !p.startsLine() || p.Tokens[p.next].Pos.Column > indent) {
		p.item()
	}
	if !paired || !p.more() {
		p.fail(n.Token, "unclosed %s", n.Text)
		return
	}
	n.Close = p.take()
	if n.Close.Kind != n.Kind+1 {
		message := fmt.Sprintf("mismatched bracket: %s closes the %s at %v", n.Close.Text, n.Text, n.Pos)
		p.Warnings = append(p.Warnings, Problem{n.Close.Span, n.Close.Pos, message})
	}
}

// checkItems reports the items that n cannot have.
func (p *parser) checkItems(n *Node) {
	switch n.Kind {
	case tokpar.OpenParen, tokpar.OpenBrace:
		p.checkDot(n.Items)
	case tokpar.OpenBytes:
		for _, item := range n.Items {
			if item.Kind == tokpar.Dot || (item.IsForm() && item.Kind < tokpar.Byte) {
				p.fail(item.Token, "a byte array holds only numbers and characters")
			}
		}
	default:
		p.forbidDots(n.Items)
	}
}

func (p *parser) forbidDots(items []*Node) {
	for _, item := range items {
		if item.Kind == tokpar.Dot {
			p.fail(item.Token, "expected a form, found .")
		}
	}
}

// checkDot reports a dot in a list that has no form before it, or not one form after it.
func (p *parser) checkDot(items []*Node) {
	i := slices.IndexFunc(items, func(n *Node) bool { return n.Kind == tokpar.Dot })
	if i < 0 {
		return
	} else if !slices.ContainsFunc(items[:i], (*Node).IsForm) {
		p.forbidDots(items)
		return
	}
	tail := items[i+1:]
	p.forbidDots(tail)
	switch forms := (&Node{Items: tail}).Forms(); {
	case len(forms) == 0:
		p.fail(items[i].Token, "expected a form after .")
	case len(forms) > 1:
		p.fail(forms[1].Token, "only one form may follow a dot")
	}
}
