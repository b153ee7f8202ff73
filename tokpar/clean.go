package tokpar

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// cleanReader undoes what editors do to a file: byte-order marks, UTF-16, and CR line ends.
type cleanReader struct {
	src     io.Reader
	sniffed bool
	afterCR bool
}

func (r *cleanReader) Read(p []byte) (int, error) {
	if !r.sniffed {
		r.sniffed = true
		r.src = asUTF8(r.src)
	}
	n, err := r.src.Read(p)
	kept := p[:0]
	for _, c := range p[:n] {
		switch {
		case c == '\r':
			kept = append(kept, '\n')
		case c != '\n' || !r.afterCR:
			kept = append(kept, c)
		}
		r.afterCR = c == '\r'
	}
	return len(kept), err
}

// asUTF8 tells the encoding of src from its first bytes. UTF-16 without a mark shows
// itself by a zero byte in its first character, which in Lisp source is ASCII.
func asUTF8(src io.Reader) io.Reader {
	in := bufio.NewReaderSize(src, 16)
	head, err := in.Peek(2)
	if err == nil && head[0] == 0xEF {
		head, err = in.Peek(3)
	}
	if err != nil {
		return io.MultiReader(bytes.NewReader(head), failedReader{err})
	}
	switch first, second := head[0], head[1]; {
	case string(head) == "\uFEFF":
		in.Discard(3)
	case first == 0xFF && second == 0xFE:
		in.Discard(2)
		return newUTF16Reader(in, binary.LittleEndian)
	case first == 0xFE && second == 0xFF:
		in.Discard(2)
		return newUTF16Reader(in, binary.BigEndian)
	case first != 0 && first < utf8.RuneSelf && second == 0:
		return newUTF16Reader(in, binary.LittleEndian)
	case first == 0 && second != 0 && second < utf8.RuneSelf:
		return newUTF16Reader(in, binary.BigEndian)
	}
	return in
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

var errBadUTF16 = errors.New("the text is UTF-16, but cut short or damaged")

type utf16Reader struct {
	src     *bufio.Reader
	order   binary.ByteOrder
	pending bytes.Buffer
	err     error
}

func newUTF16Reader(src io.Reader, order binary.ByteOrder) *utf16Reader {
	return &utf16Reader{src: bufio.NewReader(src), order: order}
}

func (r *utf16Reader) Read(p []byte) (int, error) {
	for r.err == nil && (r.pending.Len() == 0 || (r.pending.Len() < len(p) && r.src.Buffered() >= 4)) {
		var c rune
		if c, r.err = r.readRune(); r.err == nil {
			r.pending.WriteRune(c)
		}
	}
	if r.pending.Len() == 0 {
		return 0, r.err
	}
	return r.pending.Read(p)
}

func (r *utf16Reader) readRune() (rune, error) {
	first, err := r.readUnit()
	if err != nil || !utf16.IsSurrogate(first) {
		return first, err
	}
	second, err := r.readUnit()
	if err != nil && err != io.EOF {
		return 0, err
	}
	if c := utf16.DecodeRune(first, second); c != utf8.RuneError {
		return c, nil
	}
	return 0, errBadUTF16
}

func (r *utf16Reader) readUnit() (rune, error) {
	unit, err := r.src.Peek(2)
	if err == io.EOF && len(unit) > 0 {
		return 0, errBadUTF16
	} else if err != nil {
		return 0, err
	}
	r.src.Discard(2)
	return rune(r.order.Uint16(unit)), nil
}
