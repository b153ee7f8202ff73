package pattern

import (
	"bytes"
	"errors"
)

// pollInterval is the bytes that a matcher looks at between two polls.
const pollInterval = 1 << 16

var errTooManyAttempts = errors.New("matching exceeded the iteration limit")

// A span is the part of the text from start up to end.
type span struct{ start, end int }

// noEnd is the end of a position capture, and of a match that has failed.
const noEnd = -1

// A matcher searches one text for one pattern, by backtracking.
type matcher struct {
	program
	text        []byte
	maxAttempts int64 // from each starting place
	poll        func()

	captured  [maxCaptures]span
	attempts  int64
	sincePoll int
	err       error // once set, every attempt fails
}

// search returns the first match that starts at from or later, but for one that ends at the offset spent,
// after which even an anchored pattern moves on by a byte. Its end is noEnd if there is none.
func (m *matcher) search(from, spent int) (span, error) {
	for start := from; start <= len(m.text) && m.err == nil; start++ {
		m.attempts = 0
		if end := m.attempt(m.items, start); end != noEnd && end != spent {
			return span{start, end}, nil
		} else if m.anchored && end == noEnd {
			break
		}
	}
	return span{end: noEnd}, m.err
}

// attempt matches items to the text at an offset, and returns where they end.
func (m *matcher) attempt(items []item, at int) int {
	if m.attempts++; m.attempts > m.maxAttempts {
		m.err = errTooManyAttempts
		return noEnd
	}
	for i := 0; i < len(items) && at != noEnd; i++ {
		m.work(1)
		it, rest := &items[i], items[i+1:]
		switch {
		case it.kind == longest && m.accepts(it, at):
			return m.giveBack(it, rest, at)
		case it.kind == shortest && m.accepts(it, at):
			return m.takeMore(it, rest, at)
		case it.kind == optional && m.accepts(it, at):
			if end := m.attempt(rest, at+1); end != noEnd || m.err != nil {
				return end
			}
		default:
			at = m.step(it, at)
		}
	}
	return at
}

// giveBack repeats an item as often as it can, and then once less each time that the rest fails.
func (m *matcher) giveBack(it *item, rest []item, at int) int {
	last := at
	for ; m.accepts(it, last); last++ {
		m.work(1)
	}
	for ; last >= at && m.err == nil; last-- {
		if end := m.attempt(rest, last); end != noEnd {
			return end
		}
	}
	return noEnd
}

// takeMore repeats an item once more each time that the rest fails.
func (m *matcher) takeMore(it *item, rest []item, at int) int {
	for ; ; at++ {
		if end := m.attempt(rest, at); end != noEnd || m.err != nil || !m.accepts(it, at) {
			return end
		}
	}
}

// step matches an item that leaves no choice, and returns where it ends.
func (m *matcher) step(it *item, at int) int {
	switch it.kind {
	case one:
		return endIf(m.accepts(it, at), at+1)
	case opening, position:
		m.captured[it.capture] = span{at, noEnd}
	case closing:
		m.captured[it.capture].end = at
	case backRef:
		s := m.captured[it.capture]
		if s.end == noEnd {
			return noEnd
		}
		m.work(s.end - s.start)
		return endIf(bytes.HasPrefix(m.text[at:], m.text[s.start:s.end]), at+s.end-s.start)
	case balanced:
		return m.balance(it.left, it.right, at)
	case frontier:
		return endIf(!it.set.has(m.byteAt(at-1)) && it.set.has(m.byteAt(at)), at)
	case textEnd:
		return endIf(at == len(m.text), at)
	case faulty:
		m.err = it.err
		return noEnd
	}
	return at
}

func (m *matcher) balance(left, right byte, at int) int {
	if at == len(m.text) || m.text[at] != left {
		return noEnd
	}
	depth := 1
	for at++; at < len(m.text) && depth > 0; at++ {
		m.work(1)
		switch m.text[at] {
		case right:
			depth--
		case left:
			depth++
		}
	}
	return endIf(depth == 0, at)
}

func endIf(matched bool, end int) int {
	if matched {
		return end
	}
	return noEnd
}

func (m *matcher) accepts(it *item, at int) bool { return at < len(m.text) && it.set.has(m.text[at]) }

// byteAt sees zeros on both sides of the text.
func (m *matcher) byteAt(at int) byte {
	if at < 0 || at >= len(m.text) {
		return 0
	}
	return m.text[at]
}

func (m *matcher) work(bytes int) {
	if m.sincePoll += bytes; m.sincePoll > pollInterval {
		m.sincePoll = 0
		m.poll()
	}
}
