package pattern

import (
	"errors"
	"fmt"
)

// maxSetLength bounds the bytes between [ and ], so that compiling a pattern is always quick.
const maxSetLength = 1024

// A byteSet has a bit for each byte.
type byteSet [4]uint64

func (s *byteSet) has(b byte) bool { return s[b/64]&(1<<(b%64)) != 0 }

func (s byteSet) union(t byteSet) byteSet {
	return byteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s byteSet) complement() byteSet { return byteSet{^s[0], ^s[1], ^s[2], ^s[3]} }

// between returns the bytes from first to last, both included.
func between(first, last byte) (s byteSet) {
	for b := int(first); b <= int(last); b++ {
		s[b/64] |= 1 << (b % 64)
	}
	return s
}

// ranges returns the union of the ranges in bounds, which holds the first and the last byte of each.
func ranges(bounds string) (s byteSet) {
	for i := 0; i < len(bounds); i += 2 {
		s = s.union(between(bounds[i], bounds[i+1]))
	}
	return s
}

// classes are those of C's default locale, by their letters.
var classes = map[byte]byteSet{
	'a': ranges("azAZ"),
	'c': ranges("\x00\x1f\x7f\x7f"),
	'd': ranges("09"),
	'g': ranges("!~"),
	'l': ranges("az"),
	'p': ranges("!/:@[`{~"),
	's': ranges("\t\r  "),
	'u': ranges("AZ"),
	'w': ranges("azAZ09"),
	'x': ranges("afAF09"),
	'z': ranges("\x00\x00"),
}

// escape returns what b stands for after a %.
func escape(b byte) byteSet {
	if class, ok := classes[b]; ok {
		return class
	} else if class, ok := classes[b+'a'-'A']; ok {
		return class.complement()
	}
	return between(b, b)
}

// parseSet reads the character, class or set that p starts with, and returns its length too.
func parseSet(p []byte) (byteSet, int, error) {
	switch p[0] {
	case '.':
		return byteSet{}.complement(), 1, nil
	case '[':
		return parseBrackets(p)
	case '%':
		if len(p) == 1 {
			return byteSet{}, 0, errors.New("nothing follows '%'")
		}
		return escape(p[1]), 2, nil
	}
	return between(p[0], p[0]), 1, nil
}

// parseBrackets is parseSet for a p that starts with [.
func parseBrackets(p []byte) (set byteSet, n int, err error) {
	start := 1
	negated := len(p) > 1 && p[1] == '^'
	if negated {
		start++
	}
	end := start
	for ; end < len(p) && (p[end] != ']' || end == start); end++ {
		if p[end] == '%' {
			end++
		}
		if end > maxSetLength {
			return set, 0, fmt.Errorf("a set of more than %d bytes", maxSetLength)
		}
	}
	if end >= len(p) {
		return set, 0, errors.New("missing ']'")
	}
	for i := start; i < end; i++ {
		switch {
		case p[i] == '%':
			i++
			set = set.union(escape(p[i]))
		case i+2 < end && p[i+1] == '-':
			set = set.union(between(p[i], p[i+2]))
			i += 2
		default:
			set = set.union(between(p[i], p[i]))
		}
	}
	if negated {
		set = set.complement()
	}
	return set, end + 1, nil
}
