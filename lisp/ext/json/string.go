package json

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A backslash and one of escapeLetters stand for the byte at the same place in escapedBytes.
const (
	escapeLetters = `"\/bfnrt`
	escapedBytes  = "\"\\/\b\f\n\r\t"
)

// JSON may hold half of a surrogate pair, which UTF-8 forbids. So that it comes back, it is
// kept as the three bytes that UTF-8 would give it. That is known as WTF-8.

func appendCodePoint(out []byte, r rune) []byte {
	if utf16.IsSurrogate(r) {
		return append(out, 0xed, 0x80|byte(r>>6)&0x3f, 0x80|byte(r)&0x3f)
	}
	return utf8.AppendRune(out, r)
}

// leadingSurrogate returns the half of a pair that text starts with, if it does.
func leadingSurrogate(text []byte) (rune, bool) {
	if len(text) < 3 || text[0] != 0xed || text[1]&0xe0 != 0xa0 || text[2]&0xc0 != 0x80 {
		return 0, false
	}
	return 0xd000 | rune(text[1]&0x3f)<<6 | rune(text[2]&0x3f), true
}

// longestUsual is the most bytes of a string in ASCII that are read in one go, with no poll.
const longestUsual = 256

// string returns text that is valid until the next call.
func (d *decoder) string() []byte {
	d.at++
	if rest := d.text[d.at:]; len(rest) > 0 {
		end := 0
		for end < min(len(rest)-1, longestUsual) && plainASCII[rest[end]] {
			end++
		}
		if rest[end] == '"' {
			d.at += end + 1
			return rest[:end]
		}
	}
	text := d.plainText()
	if d.peek() == '\\' {
		d.scratch = append(grow(d.call, d.scratch[:0], len(text), 1), text...)
		for d.accept('\\') {
			r, plain := d.escape(), d.plainText()
			d.scratch = append(appendCodePoint(grow(d.call, d.scratch, utf8.UTFMax+len(plain), 1), r), plain...)
		}
		text = d.scratch
	}
	if !d.accept('"') {
		d.expected(`text in UTF-8, an escape or '"'`)
	}
	return text
}

// plainText reads the characters of a string that stand for themselves.
func (d *decoder) plainText() []byte {
	start := d.at
	for d.skip(plainASCII); d.peek() >= utf8.RuneSelf; d.skip(plainASCII) {
		_, size := utf8.DecodeRune(d.text[d.at:])
		if size == 1 {
			break
		}
		d.at += size
	}
	return d.text[start:d.at]
}

// escape reads what follows a backslash.
func (d *decoder) escape() rune {
	if i := strings.IndexByte(escapeLetters, d.peek()); i >= 0 {
		d.at++
		return rune(escapedBytes[i])
	} else if !d.accept('u') {
		d.expected("one of " + escapeLetters + "u after a backslash")
	}
	r := d.codeUnit()
	if second := d.at; utf16.IsSurrogate(r) && d.word(`\u`) {
		if pair := utf16.DecodeRune(r, d.codeUnit()); pair != utf8.RuneError {
			return pair
		}
		d.at = second
	}
	return r
}

func (d *decoder) codeUnit() rune {
	const length = 4
	digits := d.text[d.at:min(d.at+length, len(d.text))]
	n, err := strconv.ParseUint(string(digits), 16, 16)
	if err != nil || len(digits) < length {
		d.fail(`expected four hex digits after \u, got %q`, digits)
	}
	d.at += length
	return rune(n)
}

func (e *encoder) string(text []byte) {
	e.writeByte('"')
	for at := 0; at < len(text); {
		b, size := text[at], 1
		for plainASCII[b] && at+size < len(text) && size < pollInterval && plainASCII[text[at+size]] {
			size++
		}
		switch e.makeRoom(size + len(`\u0000`)); {
		case plainASCII[b]:
			e.out = append(e.out, text[at:at+size]...)
		case b >= utf8.RuneSelf:
			if _, size = utf8.DecodeRune(text[at:]); size > 1 {
				e.out = append(e.out, text[at:at+size]...)
			} else if r, ok := leadingSurrogate(text[at:]); ok {
				e.out, size = fmt.Appendf(e.out, `\u%04x`, r), 3
			} else {
				e.fail("a string that is not UTF-8, with 0x%02X as byte %d", b, at)
			}
		case strings.IndexByte(escapedBytes, b) >= 0:
			e.out = append(e.out, '\\', escapeLetters[strings.IndexByte(escapedBytes, b)])
		default:
			e.out = fmt.Appendf(e.out, `\u%04x`, b)
		}
		at += size
	}
	e.writeByte('"')
}
