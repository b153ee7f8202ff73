// Package strip rewrites Lisp source without its comments and spare white space.
package strip

import (
	"bytes"
	"strings"

	"github.com/lbm-go/lbm/tokpar"
)

// Text returns a short text that has the tokens of source, in tokpar and in
// LispBM alike. With keepLines, each token stays on its line. If visit is not
// nil it sees every token. An error is a [*tokpar.Error].
func Text(source []byte, keepLines bool, visit func(tokpar.Token)) ([]byte, error) {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(bytes.NewReader(source)))
	text := make([]byte, 0, len(source))
	line, previous := 1, tokpar.Token{Kind: tokpar.End}
	for {
		tok, err := tokens.Next()
		if err != nil {
			return nil, err
		} else if tok.Kind == tokpar.End {
			return guardStart(text), nil
		}
		if visit != nil {
			visit(tok)
		}
		if keepLines && line < tok.Pos.Line {
			for ; line < tok.Pos.Line; line++ {
				text = append(text, '\n')
			}
		} else if needSpace(previous.Kind, tok.Kind) && !isExponent(previous, tok) {
			text = append(text, ' ')
		}
		text = append(text, tok.Text...)
		line += strings.Count(tok.Text, "\n")
		previous = tok
	}
}

// needSpace keeps a space between any two words, also where they would split
// without it: one rule is safe for every tokenizer, and regular text packs well.
func needSpace(left, right tokpar.Kind) bool {
	if left == tokpar.Comma && isDirective(right) {
		return true
	}
	return isWord(left) && isWord(right)
}

// isExponent reports whether right touches the number left as the e6 of 1e6 does, which with wide numbers is one token.
func isExponent(left, right tokpar.Token) bool {
	touches := right.Pos == tokpar.Pos{Line: left.Pos.Line, Column: left.Pos.Column + len(left.Text)}
	return touches && left.Kind >= tokpar.Byte && right.Kind == tokpar.Symbol && right.Text[0] == 'e'
}

// isWord reports whether a token lacks delimiters of its own.
func isWord(kind tokpar.Kind) bool {
	return kind == tokpar.Dot || isDirective(kind) || (kind >= tokpar.Symbol && kind != tokpar.String)
}

func isDirective(kind tokpar.Kind) bool {
	return kind >= tokpar.ConstStart && kind <= tokpar.ConstSymbolStrings
}

// guardStart puts a space before what would pass for a shebang line or for UTF-16.
func guardStart(text []byte) []byte {
	if bytes.HasPrefix(text, []byte("#!")) || bytes.HasPrefix(text, []byte("\"\x00")) {
		return append([]byte{' '}, text...)
	}
	return text
}
