package classic

import "strings"

// A place says what a character of the source is part of.
type place uint8

const (
	inCode place = iota // and in none of the others
	inName
	inDecimal
	inHex
	inComment
	inString
	afterBackslash // perhaps the start of \#a
	inCharacter    // after \#
	inEscape       // after \#\
)

// A stripper removes from source what does not bear on its meaning. Unlike a
// tokenizer it takes any text, as the published compressor does.
type stripper struct {
	place    place
	quoting  quoting
	spaceDue bool
}

// pass takes the next character, and hands what is kept to put. It reports false
// if put does.
func (s *stripper) pass(c byte, put func(byte) bool) bool {
	switch {
	case s.place == inString:
		if s.quoting.pass(c); !s.quoting.inside {
			s.place = inCode
		}
	case s.place == afterBackslash && c == '#':
		s.place = inCharacter
	case s.place == inCharacter && c == '\\':
		s.place = inEscape
	case s.place == inCharacter || s.place == inEscape:
		s.place = inCode
	case c == ';' || s.place == inComment && c != '\n':
		s.place = inComment
		return true
	case c == ' ' || '\t' <= c && c <= '\r':
		s.place, s.spaceDue = inCode, true
		return true
	default:
		if s.spaceDue {
			s.spaceDue = false
			put(' ')
		}
		c = s.fold(c)
		s.enter(c)
	}
	return put(c)
}

// fold returns c in lower case, unless that could make it part of a number, as
// in 1U or 1.0E3.
func (s *stripper) fold(c byte) byte {
	significant := ""
	switch s.place {
	case inDecimal:
		significant = "BEFIU"
	case inHex:
		significant = "IU"
	}
	if 'A' <= c && c <= 'Z' && strings.IndexByte(significant, c) < 0 {
		return c - 'A' + 'a'
	}
	return c
}

// enter moves to the place of c, a character of code.
func (s *stripper) enter(c byte) {
	letter, digit := 'a' <= c && c <= 'z', '0' <= c && c <= '9'
	switch {
	case c == '"':
		s.place = inString
		s.quoting.pass(c)
	case c == '\\':
		s.place = afterBackslash
	case s.place == inDecimal && c == 'x':
		s.place = inHex
	case s.place == inHex && letter && c > 'f':
		s.place = inDecimal // a suffix, which another number may touch
	case (letter || digit) && (s.place == inDecimal || s.place == inHex):
	case letter, s.place == inName && (digit || strings.IndexByte("+-*/=<>", c) >= 0):
		s.place = inName
	case digit:
		s.place = inDecimal
	default:
		s.place = inCode
	}
}
