package lbmz

import (
	"io"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
	"github.com/lbm-go/lbm/tokpar"
)

// A Reader decodes a script or an import in fixed memory. It is a
// [tokpar.CharStream] and an [io.Reader], and the two may be mixed.
type Reader struct {
	chunk         []byte // decoded last
	pos           int    // how much of chunk is consumed
	err           error  // what follows chunk, io.EOF included; nil if more can be decoded
	decoder       *codec.Decoder
	size, decoded int64 // how many bytes the stream declares, and has yielded
}

func (b *Blob) newReader(s stream) *Reader {
	if s.method == stored {
		return &Reader{chunk: s.data, err: io.EOF}
	}
	return &Reader{decoder: codec.NewDecoder(tables[b.table].index(), s.data, b.window, s.method.mode()), size: s.size}
}

// More reports whether a character is left.
func (r *Reader) More() bool { return r.pos < len(r.chunk) || r.fill(1) }

// Get consumes and returns the next character, or -1 at the end.
func (r *Reader) Get() int {
	if !r.More() {
		return -1
	}
	r.pos++
	return int(r.chunk[r.pos-1])
}

// Peek returns the character n places ahead without consuming it. It returns
// -1 past the end, and for an n outside 0 to [tokpar.MaxPeek]-1.
func (r *Reader) Peek(n int) int {
	if uint(n) >= tokpar.MaxPeek || (n >= len(r.chunk)-r.pos && !r.fill(n+1)) {
		return -1
	}
	return int(r.chunk[r.pos+n])
}

// Drop consumes n characters, or as many as are left.
func (r *Reader) Drop(n int) {
	for n > 0 && r.More() {
		step := min(n, len(r.chunk)-r.pos)
		r.pos, n = r.pos+step, n-step
	}
}

// Err returns the failure that ends the stream, or nil. Only a blob that was
// damaged and then given a fitting checksum fails after [Open].
func (r *Reader) Err() error {
	if r.err == io.EOF {
		return nil
	}
	return r.err
}

// Read implements [io.Reader].
func (r *Reader) Read(p []byte) (int, error) {
	if !r.More() {
		return 0, r.err
	}
	n := copy(p, r.chunk[r.pos:])
	r.pos += n
	return n, nil
}

// fill decodes until want characters are unread, and reports whether it got them.
func (r *Reader) fill(want int) bool {
	if r.err == nil {
		r.decodeChunk()
	}
	return len(r.chunk)-r.pos >= want
}

func (r *Reader) decodeChunk() {
	kept := len(r.chunk) - r.pos
	r.pos = 0
	r.chunk, r.err = r.decoder.Next(kept)
	r.decoded += int64(len(r.chunk) - kept)
	switch excess := r.decoded - r.size; {
	case r.size != unknownSize && (excess > 0 || (excess < 0 && r.err == io.EOF)):
		r.chunk = r.chunk[:len(r.chunk)-int(max(excess, 0))]
		r.err = corrupt("an import is not of its declared size")
	case r.err != nil && r.err != io.EOF:
		r.err = corrupt(r.err.Error())
	}
}
