package tokpar

import "cmp"

// A bracket is an opening token that waits for its partner.
type bracket struct {
	kind Kind
	text string
	pos  Pos
}

// pair follows the nesting of brackets; tok is a bracket or the end.
func (t *Tokenizer) pair(tok *Token) *Error {
	switch tok.Kind {
	case OpenParen, OpenBrace, OpenBytes, OpenArray:
		if limit := cmp.Or(max(t.MaxNesting, 0), DefaultMaxNesting); len(t.open) >= limit {
			return errorAt(tok.Pos, "brackets nest deeper than the limit of %d", limit)
		}
		t.open = append(t.open, bracket{tok.Kind, tok.Text, tok.Pos})
		return nil
	}
	if len(t.open) == 0 {
		if tok.Kind == End {
			return nil
		}
		return errorAt(tok.Pos, "unexpected %s: no bracket is open", tok.Text)
	}
	last := t.open[len(t.open)-1]
	t.open = t.open[:len(t.open)-1]
	switch {
	case tok.Kind == End:
		return incompleteAt(last.pos, "unclosed "+last.text)
	case tok.Kind == last.kind+1:
	case tok.Kind <= CloseBrace && last.kind <= CloseBrace:
		t.warn(tok.Pos, "mismatched bracket: %s closes the %s at %v", tok.Text, last.text, last.pos)
	default:
		return errorAt(tok.Pos, "%s cannot close the %s at %v", tok.Text, last.text, last.pos)
	}
	return nil
}
