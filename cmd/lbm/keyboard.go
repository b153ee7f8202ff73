package main

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode"
)

// A key is a keystroke as a terminal spells it, or some text.
type key string

const (
	keyInterrupt  key = "\x03"
	keyTab        key = "\t"
	keyEnter      key = "\r"
	keyKillWord   key = "\x17"
	keySuspend    key = "\x1a"
	keyQuit       key = "\x1c"
	keyDelete     key = "\x1b[3~"
	keyPasteStart key = "\x1b[200~"
	keyPasteEnd   key = "\x1b[201~"
	// keyText starts a key whose rest is pasted text, with no line end.
	keyText key = "\x00"
)

// A keyboard splits what a terminal sends into keys.
type keyboard struct {
	in      *bufio.Reader
	pasting bool // the terminal has said so
	afterCR bool
}

// readKeys returns the keys of src, until that fails. Each is one that readline or the editor knows.
func readKeys(src io.Reader) <-chan key {
	keys := make(chan key)
	go func() {
		defer close(keys)
		board := keyboard{in: bufio.NewReaderSize(src, 64<<10)}
		for k, err := board.next(); err == nil; k, err = board.next() {
			if k != "" {
				keys <- k
			}
		}
	}()
	return keys
}

// next returns "" for what is to be ignored.
func (b *keyboard) next() (key, error) {
	if _, err := b.in.Peek(1); err != nil {
		return "", err
	}
	afterCR := b.afterCR
	if b.afterCR = false; b.pastedLength() > 0 {
		text := make([]byte, b.pastedLength())
		b.in.Read(text)
		return keyText + key(text), nil
	}
	r, _, err := b.in.ReadRune()
	switch k := key(r); {
	case r == '\x1b':
		return b.escape()
	case r == '\n' && afterCR:
	case r == '\r' || r == '\n':
		b.afterCR = r == '\r'
		return keyEnter, err
	case k == keyInterrupt:
		b.pasting = false // in case the end of a paste was lost
		return k, err
	case !unicode.IsControl(r), !b.pasting && strings.ContainsRune(boundControls, r):
		return k, err
	}
	return "", err
}

// boundControls leaves out the controls that readline would insert, and zero, which it takes for the end.
const boundControls = "\x01\x02\x04\x05\x06\a\b\t\v\f\x0e\x10\x12\x13\x14\x15\x17\x19\x1a\x1c\x7f"

// pastedLength returns how many of the bytes that have arrived are pasted text. Where the terminal
// does not mark pastes, that is text which came at once, and is long or has more after a tab.
func (b *keyboard) pastedLength() int {
	const longestTyped = 64
	arrived, _ := b.in.Peek(b.in.Buffered())
	text := arrived
	if end := bytes.IndexFunc(text, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }); end >= 0 {
		text = text[:end]
	}
	// The last character may not have arrived whole.
	text = bytes.TrimRight(text, string(unicode.ReplacementChar))
	tab := bytes.IndexByte(text, '\t')
	if b.pasting || len(text) > longestTyped || (tab >= 0 && len(bytes.TrimLeft(arrived[tab:], "\t")) > 0) {
		return len(text)
	}
	return 0
}

// escape reads the rest of an escape sequence.
func (b *keyboard) escape() (key, error) {
	c, err := b.in.ReadByte()
	sequence := []byte{'\x1b', c}
	for more := c == '[' || c == 'O'; more && err == nil; more = '0' <= c && c <= '?' {
		c, err = b.in.ReadByte()
		sequence = append(sequence, c)
	}
	if c < ' ' && err == nil { // a stray Esc must not swallow Ctrl-C or Enter
		return "", b.in.UnreadByte()
	}
	k := key(sequence)
	if k == keyPasteStart || k == keyPasteEnd || b.pasting {
		b.pasting = k != keyPasteEnd
		return "", err
	}
	switch k[1:] {
	case "[A", "[B", "[C", "[D", "[H", "[F", "OA", "OB", "OC", "OD", "OH", "OF", "[3~", "b", "f", "d":
		return k, err
	case "[1~", "[7~":
		return "\x1b[H", err
	case "[4~", "[8~":
		return "\x1b[F", err
	case "[1;3D", "[1;5D":
		return "\x1bb", err
	case "[1;3C", "[1;5C":
		return "\x1bf", err
	case "\x7f":
		return keyKillWord, err
	}
	return "", err
}
