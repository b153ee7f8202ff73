package lineedit

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"strings"
	"unicode"
)

// A key is a keystroke, in one of the ways that terminals spell it, or some text.
type key string

const (
	keyHome          key = "\x01"
	keyLeft          key = "\x02"
	keyInterrupt     key = "\x03"
	keyEndOfInput    key = "\x04"
	keyEnd           key = "\x05"
	keyRight         key = "\x06"
	keyCancel        key = "\a"
	keyBackspace     key = "\b"
	keyTab           key = "\t"
	keyKillToEnd     key = "\v"
	keyClearScreen   key = "\f"
	keyEnter         key = "\r"
	keyDown          key = "\x0e"
	keyUp            key = "\x10"
	keySearchOlder   key = "\x12"
	keySearchNewer   key = "\x13"
	keyTranspose     key = "\x14"
	keyKillToHome    key = "\x15"
	keyKillWordLeft  key = "\x17"
	keyYank          key = "\x19"
	keySuspend       key = "\x1a"
	keyQuit          key = "\x1c"
	keyWordLeft      key = "\x1bb"
	keyWordRight     key = "\x1bf"
	keyKillWordRight key = "\x1bd"
	keyDelete        key = "\x1b[3~"
	keyPasteStart    key = "\x1b[200~"
	keyPasteEnd      key = "\x1b[201~"
	// keyText starts a key whose rest is text, typed or pasted, with no line end.
	keyText key = "\x00"
)

// text returns what the key inserts, which is nothing for a control key.
func (k key) text() string {
	if text, ok := strings.CutPrefix(string(k), string(keyText)); ok {
		return text
	}
	return ""
}

// A keyboard splits what a terminal sends into keys.
type keyboard struct {
	in      *bufio.Reader
	pasting bool // the terminal has said so
	afterCR bool
}

// readKeys sends the keys of src until that fails, and then closes the channel.
func readKeys(src io.Reader, keys chan<- key) {
	board := keyboard{in: bufio.NewReaderSize(src, 64<<10)}
	for k, err := board.next(); err == nil; k, err = board.next() {
		if k != "" {
			keys <- k
		}
	}
	close(keys)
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
	case !unicode.IsControl(r):
		return keyText + k, err
	case b.pasting, k == keyText:
	case r == '\x7f':
		return keyBackspace, err
	default:
		return k, err
	}
	return "", err
}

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
	c, _, err := b.in.ReadRune()
	sequence := []rune{'\x1b', c}
	for more := c == '[' || c == 'O'; more && err == nil; more = '0' <= c && c <= '?' {
		c, _, err = b.in.ReadRune()
		sequence = append(sequence, c)
	}
	if c < ' ' && err == nil { // a stray Esc must not swallow Ctrl-C or Enter
		return "", b.in.UnreadRune()
	}
	k := key(sequence)
	if k == keyPasteStart || k == keyPasteEnd || b.pasting {
		b.pasting = k != keyPasteEnd
		return "", err
	}
	return cmp.Or(otherSpellings[k[1:]], k), err
}

// otherSpellings gives the key for what follows an Esc.
var otherSpellings = map[key]key{
	"[A": keyUp, "OA": keyUp,
	"[B": keyDown, "OB": keyDown,
	"[C": keyRight, "OC": keyRight,
	"[D": keyLeft, "OD": keyLeft,
	"[H": keyHome, "OH": keyHome, "[1~": keyHome, "[7~": keyHome,
	"[F": keyEnd, "OF": keyEnd, "[4~": keyEnd, "[8~": keyEnd,
	"[1;3D": keyWordLeft, "[1;5D": keyWordLeft,
	"[1;3C": keyWordRight, "[1;5C": keyWordRight,
	"\x7f": keyKillWordLeft,
}
