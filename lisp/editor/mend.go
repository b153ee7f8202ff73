package editor

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/tokpar"
)

// Mend returns source that can be read, and the syntax errors of the given one. It closes what is open and blanks out what
// is wrong, so that each token which stays keeps its line and column.
func Mend(name string, text []byte, wide bool) (mended []byte, faults []lisp.Warning) {
	tree := syntax.Parse(string(text), wide)
	if len(tree.Errors) == 0 {
		return text, nil
	}
	onlyUnclosed := len(tree.Errors) < syntax.MaxErrors
	for _, e := range tree.Errors {
		faults = append(faults, lisp.Warning{Pos: lisp.Position{File: name, Line: e.Pos.Line, Column: e.Pos.Column}, Message: e.Message})
		onlyUnclosed = onlyUnclosed && strings.HasPrefix(e.Message, "unclosed (")
	}
	m := mender{tree: tree}
	m.mendAll(tree.Nodes)
	if m.copyTo(len(text)); onlyUnclosed {
		return m.text, faults
	}

	// What is still wrong goes with its whole top-level form.
	m = mender{tree: syntax.Parse(string(m.text), wide)}
	for _, node := range m.tree.Nodes {
		errs := m.tree.Errors
		if slices.ContainsFunc(errs, func(e syntax.Problem) bool { return node.Start <= e.Start && e.Start < node.End }) ||
			(len(errs) == syntax.MaxErrors && node.Start > errs[len(errs)-1].Start) {
			m.blank(node.Span)
		}
	}
	m.copyTo(len(m.tree.Text))
	return m.text, faults
}

// A mender copies the text of a tree, with changes.
type mender struct {
	tree   *syntax.Tree
	text   []byte
	copied int
}

func (m *mender) copyTo(end int) {
	if end > m.copied {
		m.text, m.copied = append(m.text, m.tree.Text[m.copied:end]...), end
	}
}

func (m *mender) blank(s syntax.Span) {
	m.copyTo(s.Start)
	for i := m.copied; i < s.End; i++ {
		if c := m.tree.Text[i]; c == '\n' || c == '\r' {
			m.text = append(m.text, c)
		} else if utf8.RuneStart(c) {
			m.text = append(m.text, ' ')
		}
	}
	m.copied = max(m.copied, s.End)
}

func (m *mender) mendAll(nodes []*syntax.Node) {
	for _, n := range nodes {
		switch {
		case n.IsBracketed():
			if m.mendAll(n.Items); n.Close == nil {
				m.close(n)
			}
		case n.IsPrefix():
			if operand := n.Operand(); operand == nil || operand.Kind == tokpar.Invalid {
				m.blank(n.Token.Span)
			}
			m.mendAll(n.Items)
		case n.Kind == tokpar.Invalid || strings.ContainsAny(n.Text[:1], ")]}|"):
			m.blank(n.Span)
		}
	}
}

var closers = map[tokpar.Kind]string{tokpar.OpenParen: ")", tokpar.OpenBrace: "}", tokpar.OpenBytes: "]", tokpar.OpenArray: "|]"}

// close puts the bracket at the end of the list's last line, so that a cursor there is inside. It takes the place of a comment.
func (m *mender) close(n *syntax.Node) {
	if len(n.Items) > 0 && n.Items[len(n.Items)-1].Kind == tokpar.Comment {
		m.blank(n.Items[len(n.Items)-1].Span)
	}
	rest := m.tree.Text[n.End:]
	m.copyTo(n.End + len(rest) - len(strings.TrimLeft(rest, " \t")))
	m.text = append(m.text, closers[n.Kind]...)
}
