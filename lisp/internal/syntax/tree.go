// Package syntax knows how source is built.
//
// [Parse] gives the [Tree] of a text. It keeps every byte, and is there even if the text is half typed.
// A [Shape] gives the [Role] of each argument of a special form or of a macro of the library.
package syntax

import (
	"bytes"
	"iter"
	"sort"
	"strings"

	"github.com/lbm-go/lbm/tokpar"
)

// A Span is a part of a text, from the byte at Start up to the one at End.
type Span struct{ Start, End int }

// A Token is a token with its bytes. Its Text is as the reader sees it, so a symbol is in lower case.
type Token struct {
	tokpar.Token
	Span
}

// A Node is one token, a pair of brackets with what is between them, or a prefix with its operand.
// The prefixes are ' ` , and ,@. A dot, a directive and a comment are nodes of one token.
type Node struct {
	// Token is the first: the opening bracket, the prefix, or the only one.
	*Token
	// Span covers the whole node.
	Span
	// Items holds what is between the brackets, or what follows the prefix up to and with its operand.
	Items []*Node
	// Close is the closing bracket as it is written, or nil if there is none.
	Close *Token
}

// A Problem is an error or a warning about the syntax.
type Problem struct {
	Span
	// Pos is the line and column to report.
	Pos     tokpar.Pos
	Message string
}

// A Tree is a text with its structure. All that lies between two tokens is white space,
// and before the first there may also be a byte-order mark.
type Tree struct {
	Text string
	// Tokens holds every token in order, with those of the kinds Comment and Invalid.
	Tokens []Token
	// Nodes holds those at the top level.
	Nodes []*Node
	// Errors holds the first MaxErrors in order. Where there is one, the structure is a guess.
	// Warnings tell of what is accepted, but is probably a mistake.
	Errors, Warnings []Problem
}

// MaxErrors is the most errors that a Tree lists.
const MaxErrors = 100

// Decode returns the content of a file as the reader sees it: in UTF-8, without a byte-order mark, and with LF line ends.
// Parse needs that only of UTF-16. The error is for UTF-16 that is damaged.
func Decode(content []byte) (string, error) {
	var text strings.Builder
	text.Grow(len(content))
	chars := tokpar.NewTextStream(bytes.NewReader(content))
	for c := chars.Get(); c >= 0; c = chars.Get() {
		text.WriteByte(byte(c))
	}
	return text.String(), chars.Err()
}

// Source returns the text of a span as it is written.
func (t *Tree) Source(s Span) string { return t.Text[s.Start:s.End] }

// Path returns the nodes that hold the place before the byte at offset, the outermost first. As for a cursor, the end of
// a word counts as in it, and so does the white space after a node that lacks its closing bracket or its operand.
func (t *Tree) Path(offset int) (path []*Node) {
	for nodes := t.Nodes; ; {
		i := sort.Search(len(nodes), func(i int) bool { return nodes[i].Start > offset }) - 1
		if i > 0 && nodes[i].Start == offset && nodes[i].Kind != tokpar.Symbol && nodes[i-1].End == offset && nodes[i-1].Kind == tokpar.Symbol {
			i--
		}
		if i < 0 || !nodes[i].holds(offset) {
			return path
		}
		path, nodes = append(path, nodes[i]), nodes[i].Items
	}
}

// holds reports whether offset, which is not before n nor beyond the start of the next node, is in n.
func (n *Node) holds(offset int) bool {
	switch {
	case n.IsBracketed():
		return n.Close == nil || offset < n.End
	case n.IsPrefix():
		return n.Operand() == nil || n.Operand().holds(offset) || offset < n.End
	}
	return offset <= n.End
}

// IsBracketed reports whether n starts with ( { [ or [|.
func (n *Node) IsBracketed() bool { return opens(n.Kind) }

// IsPrefix reports whether n starts with ' ` , or ,@.
func (n *Node) IsPrefix() bool { return n.Kind >= tokpar.Quote && n.Kind <= tokpar.CommaAt }

// IsForm reports whether n stands for a value. A comment, a directive, a dot and a stray closing bracket do not.
// An invalid token does, as it was probably meant to.
func (n *Node) IsForm() bool {
	return n.IsBracketed() || n.IsPrefix() || (n.Kind >= tokpar.Symbol && n.Kind != tokpar.Comment)
}

// Operand returns the form that a prefix applies to, or nil.
func (n *Node) Operand() *Node {
	if last := len(n.Items) - 1; n.IsPrefix() && last >= 0 && n.Items[last].IsForm() {
		return n.Items[last]
	}
	return nil
}

// Forms returns the items that are forms.
func (n *Node) Forms() []*Node {
	forms := make([]*Node, 0, len(n.Items))
	for _, item := range n.Items {
		if item.IsForm() {
			forms = append(forms, item)
		}
	}
	return forms
}

// All yields every node, each before its items.
func (t *Tree) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { each(t.Nodes, yield) }
}

func each(nodes []*Node, yield func(*Node) bool) bool {
	for _, n := range nodes {
		if !yield(n) || !each(n.Items, yield) {
			return false
		}
	}
	return true
}
