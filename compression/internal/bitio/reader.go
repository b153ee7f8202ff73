package bitio

import (
	"encoding/binary"
	"io"
)

const (
	bufferSize    = 32 << 10
	maxEmptyReads = 100
)

// A Reader takes bits from a stream or a slice. It buffers, but waits on its
// source only for bits that were asked for. Call Reset or ResetBytes first.
type Reader struct {
	acc     uint64 // the next n bits; above them, zeros or the bits that follow
	n       uint
	rest    []byte // bytes fetched but not yet counted in n
	fetched int64
	src     io.Reader
	buf     []byte
	err     error // what src said after the last byte of rest
}

// Reset makes r read from src.
func (r *Reader) Reset(src io.Reader) {
	if r.buf == nil {
		r.buf = make([]byte, bufferSize)
	}
	*r = Reader{src: src, buf: r.buf}
}

// ResetBytes makes r read from b, which it neither copies nor changes.
func (r *Reader) ResetBytes(b []byte) {
	*r = Reader{rest: b, fetched: int64(len(b)), buf: r.buf, err: io.EOF}
}

// Need makes n bits available, for n up to 56. If the source ends or fails
// first, it makes the remaining bits available and reports false.
func (r *Reader) Need(n uint) bool { return r.n >= n || r.fill(n) }

// Buffered reports whether Need(n) would succeed without asking the source.
func (r *Reader) Buffered(n uint) bool { return r.n >= n || uint(len(r.rest)) >= (n-r.n+7)/8 }

// Available returns how many bits Peek and Skip can reach.
func (r *Reader) Available() uint { return r.n }

// Peek returns the next n bits, for n up to 32, after a call to Need for at
// least as many. Bits past the end of the source are zero.
func (r *Reader) Peek(n uint) uint32 { return uint32(r.acc & (1<<(n&63) - 1)) }

// Skip consumes n bits, which must be available.
func (r *Reader) Skip(n uint) {
	r.acc >>= n & 63
	r.n -= n
}

// ReadBits consumes n bits, for n up to 32. If there are fewer it consumes
// nothing and reports false.
func (r *Reader) ReadBits(n uint) (v uint32, ok bool) {
	if !r.Need(n) {
		return 0, false
	}
	v = r.Peek(n)
	r.Skip(n)
	return v, true
}

// ReadBytes fills p, starting at a byte boundary. It reports false if the
// source ends or fails first.
func (r *Reader) ReadBytes(p []byte) bool {
	for ; len(p) > 0 && r.n > 0; p = p[1:] {
		p[0] = byte(r.Peek(8))
		r.Skip(8)
	}
	for len(p) > 0 {
		if len(r.rest) == 0 {
			if r.err != nil {
				return false
			}
			r.fetch()
		}
		n := copy(p, r.rest)
		p, r.rest, r.acc = p[n:], r.rest[n:], 0
	}
	return true
}

// Align consumes the bits up to the next byte boundary and returns them.
func (r *Reader) Align() uint32 {
	v, _ := r.ReadBits(r.n & 7)
	return v
}

// Offset returns the number of bits consumed.
func (r *Reader) Offset() int64 { return (r.fetched-int64(len(r.rest)))*8 - int64(r.n) }

// Err says why a read reported false: io.EOF, or the source's error.
func (r *Reader) Err() error { return r.err }

func (r *Reader) fill(want uint) bool {
	for r.n < want {
		switch {
		case len(r.rest) >= 8:
			r.acc |= binary.LittleEndian.Uint64(r.rest) << (r.n & 63)
			r.rest = r.rest[(63-r.n)>>3&7:]
			r.n |= 56
		case len(r.rest) > 0:
			r.acc |= uint64(r.rest[0]) << (r.n & 63)
			r.rest = r.rest[1:]
			r.n += 8
		case r.err != nil:
			return false
		default:
			r.fetch()
		}
	}
	return true
}

// fetch gets at least one byte or an error from the source.
func (r *Reader) fetch() {
	for range maxEmptyReads {
		n, err := r.src.Read(r.buf)
		if n > 0 || err != nil {
			r.rest, r.err = r.buf[:n], err
			r.fetched += int64(n)
			return
		}
	}
	r.err = io.ErrNoProgress
}
