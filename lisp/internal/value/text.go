package value

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// zerosFlag marks a string in the Wide mode that was made from text with a zero in it, and so ends only at its last byte.
const zerosFlag = 0x200

// MarkZeros returns the string v, which has just been filled, marked if it needs that.
func (m Mode) MarkZeros(v Value) Value {
	if data := v.AsBuffer().Data; m == Wide && bytes.IndexByte(data, 0) < len(data)-1 {
		v.bits |= zerosFlag
	}
	return v
}

// Text returns that of the buffer v: the bytes before its first zero, or before its last if MarkZeros has marked it.
func (v Value) Text() []byte {
	if v.bits&zerosFlag != 0 {
		return bytes.TrimSuffix(v.AsBuffer().Data, []byte{0})
	}
	return v.AsBuffer().Text()
}

// WideText returns the text of v if it is a string in the Wide mode: UTF-8, which may be empty, and then a zero.
// Control characters other than white space and escape would make it other data, such as [1 2 0].
func WideText(v Value, poll Poll) ([]byte, bool) {
	if !v.IsBuffer() {
		return nil, false
	}
	text, terminated := bytes.CutSuffix(v.AsBuffer().Data, []byte{0})
	for i, due := 0, Large; i < len(text) && terminated; {
		if i > due {
			due += Large
			poll()
		}
		c, size := rune(text[i]), 1
		if c >= utf8.RuneSelf {
			c, size = utf8.DecodeRune(text[i:])
		}
		isData := c < ' ' && !unicode.IsSpace(c) && c != '\x1b' && v.bits&zerosFlag == 0
		if isData || (c == utf8.RuneError && size == 1) {
			return nil, false
		}
		i += size
	}
	return text, terminated
}
