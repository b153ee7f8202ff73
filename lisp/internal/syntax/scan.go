package syntax

import (
	"strings"

	"github.com/lbm-go/lbm/tokpar"
)

// scan returns a tree that has only its tokens and their problems.
// With oneLine, a string that is open at the end of its line ends there, as an error.
func scan(text string, wide, oneLine bool) *Tree {
	t := &Tree{Text: text, Tokens: make([]Token, 0, len(text)/4)}
	chars := &textStream{text: text, next: len(text) - len(strings.TrimPrefix(text, "\uFEFF")), oneLine: oneLine}
	tokens := tokpar.NewTokenizer(chars)
	tokens.Wide, tokens.KeepComments = wide, true
	tokens.Warn = func(pos tokpar.Pos, message string) {
		t.Warnings = append(t.Warnings, Problem{Span{chars.start, chars.next}, pos, message})
	}
	var fault *tokpar.Error
	tokens.Recover = func(err *tokpar.Error) { fault = err }
	for {
		chars.start = -1
		tok, _ := tokens.Next() // the stream cannot fail
		if tok.Kind == tokpar.End {
			return t
		}
		span := Span{chars.start, chars.next}
		t.Tokens = append(t.Tokens, Token{tok, span})
		if tok.Kind == tokpar.Invalid && len(t.Errors) < MaxErrors {
			t.Errors = append(t.Errors, Problem{span, fault.Pos, fault.Msg})
		}
	}
}

// A textStream gives the characters of a text with LF for every line end, and knows their offsets.
type textStream struct {
	text string
	next int
	// start is where the token that is being read starts, or -1 before that.
	start   int
	oneLine bool
}

// at returns the character at an offset, or -1, and how many bytes it takes.
func (s *textStream) at(offset int) (c, size int) {
	if offset >= len(s.text) {
		return -1, 0
	}
	switch c := s.text[offset]; {
	case c != '\n' && c != '\r':
		return int(c), 1
	case s.oneLine && s.start >= 0 && s.text[s.start] == '"':
		return -1, 0
	case strings.HasPrefix(s.text[offset:], "\r\n"):
		return '\n', 2
	}
	return '\n', 1
}

func (s *textStream) Get() int {
	c, size := s.at(s.next)
	if s.start < 0 && c >= 0 && c != ' ' && (c < '\t' || c > '\r') {
		s.start = s.next
	}
	s.next += size
	return c
}

func (s *textStream) Peek(n int) int {
	offset := s.next
	c, size := s.at(offset)
	for range n {
		offset += size
		c, size = s.at(offset)
	}
	return c
}

func (s *textStream) Drop(n int) {
	for range n {
		s.Get()
	}
}

func (s *textStream) More() bool { return s.Peek(0) >= 0 }
func (s *textStream) Err() error { return nil }
