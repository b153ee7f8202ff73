// Package tokpar turns a stream of characters into the tokens of LispBM 0.38.
//
// A [CharStream] hides where the characters come from: plain text, or a decoder
// that produces them one at a time from a compressed blob. The [Tokenizer] never
// holds more of the source than the token it is reading.
package tokpar

import (
	"io"
	"strings"
)

// MaxPeek is how far every CharStream can look ahead: Peek(n) works for 0 <= n < MaxPeek.
const MaxPeek = 16

// A CharStream is a sequence of bytes with a little look-ahead.
// A stream that fails ends early, and Err tells why.
type CharStream interface {
	// More reports whether a character is left.
	More() bool
	// Get consumes and returns the next character, or -1 at the end.
	Get() int
	// Peek returns the character n places ahead without consuming it.
	// It returns -1 past the end, and for an n outside 0 to MaxPeek-1.
	Peek(n int) int
	// Drop consumes n characters, or as many as are left.
	Drop(n int)
	// Err returns the failure that ended the stream, or nil.
	Err() error
}

// NewTextStream returns the characters of a text file as a clean file would hold them:
// it drops a byte-order mark, turns UTF-16 into UTF-8, and turns CRLF and CR into LF.
// It reads no further than it must, so r may be an interactive pipe.
func NewTextStream(r io.Reader) CharStream {
	return newByteStream(&cleanReader{src: r}, sizeHint(r))
}

// NewByteStream returns the bytes of r exactly as they are.
func NewByteStream(r io.Reader) CharStream { return newByteStream(r, sizeHint(r)) }

const bufferSize = 4096

// sizeHint spares a short expression a full-sized buffer.
func sizeHint(r io.Reader) int {
	if text, ok := r.(*strings.Reader); ok {
		return min(text.Len()+MaxPeek, bufferSize)
	}
	return bufferSize
}

type byteStream struct {
	src    io.Reader
	buf    []byte
	unread []byte // the part of buf not yet consumed
	err    error  // what ended src, io.EOF included
}

func newByteStream(r io.Reader, size int) *byteStream {
	return &byteStream{src: r, buf: make([]byte, size)}
}

func (s *byteStream) More() bool { return s.Peek(0) >= 0 }

func (s *byteStream) Get() int {
	c := s.Peek(0)
	if c >= 0 {
		s.unread = s.unread[1:]
	}
	return c
}

func (s *byteStream) Peek(n int) int {
	if uint(n) >= MaxPeek || (n >= len(s.unread) && !s.fill(n+1)) {
		return -1
	}
	return int(s.unread[n])
}

func (s *byteStream) Drop(n int) {
	for ; n > 0 && s.Get() >= 0; n-- {
	}
}

func (s *byteStream) Err() error {
	if s.err == io.EOF {
		return nil
	}
	return s.err
}

// fill reads until want characters are buffered, and reports whether it got them.
func (s *byteStream) fill(want int) bool {
	have := copy(s.buf, s.unread)
	for have < want && s.err == nil {
		var n int
		n, s.err = readSome(s.src, s.buf[have:])
		have += n
	}
	s.unread = s.buf[:have]
	return have >= want
}

// readSome is r.Read, but gives up on a reader that keeps returning nothing.
func readSome(r io.Reader, p []byte) (int, error) {
	for range 100 {
		if n, err := r.Read(p); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}
