// Package format lays out Lisp source in one style: the one that most scripts in VESC's package store have.
//
// A line is indented by four spaces for each bracket that is open, not counting those that it starts by closing.
// Only white space changes. The author's line breaks stay, and so do the extra spaces that align columns.
package format

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/tokpar"
)

// Source returns the content of the file called name, formatted. Formatting that again changes nothing.
// A byte-order mark and the kind of line end stay, but UTF-16 becomes UTF-8. A syntax error is a [*lisp.Error].
func Source(name string, content []byte) ([]byte, error) {
	text, err := syntax.Decode(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	tree := syntax.Parse(text, false)
	if len(tree.Errors) > 0 {
		if wide := syntax.Parse(text, true); len(wide.Errors) < len(tree.Errors) { // 1.5e+3 is a number only there
			tree = wide
		}
	}
	if len(tree.Errors) > 0 {
		first := tree.Errors[0]
		at := lisp.Position{File: name, Line: first.Pos.Line, Column: first.Pos.Column}
		return nil, &lisp.Error{Symbol: "read_error", Pos: at, Message: first.Message}
	}
	return savedLike(content, layOut(tree)), nil
}

const byteOrderMark = "\uFEFF"

// savedLike gives text the byte-order mark and the line ends of original.
func savedLike(original []byte, text string) []byte {
	if i := bytes.IndexAny(original, "\r\n"); i >= 0 && original[i] == '\r' {
		if bytes.HasPrefix(bytes.TrimLeft(original[i+1:], "\x00"), []byte("\n")) { // the zero is UTF-16's
			text = strings.ReplaceAll(text, "\n", "\r\n")
		} else {
			text = strings.ReplaceAll(text, "\n", "\r")
		}
	}
	if bytes.HasPrefix(original, []byte(byteOrderMark)) {
		text = byteOrderMark + text
	}
	return []byte(text)
}

// lineStarts returns the offsets before which a line must start, so that each import at the top level
// has a line of its own. VESC Tool finds no other.
func lineStarts(tree *syntax.Tree) map[int]bool {
	starts := map[int]bool{}
	for i, n := range tree.Nodes {
		if n.Kind != tokpar.Comment && i > 0 && (isImport(n) || isImport(tree.Nodes[i-1])) {
			starts[n.Start] = true
		}
	}
	return starts
}

func isImport(n *syntax.Node) bool {
	return n.Kind == tokpar.OpenParen && len(n.Items) > 0 && n.Items[0].Text == "import"
}
