package lzw

import (
	"io"

	"github.com/lbm-go/lbm/compression/internal/phrase"
	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A Reader decompresses a .Z file of any variant.
type Reader struct {
	in       stream.Source
	schedule schedule
	padding  uint // bits to pass over before the next code

	// The phrase that the previous code began lacks its last byte, which is the
	// first byte of the next code's phrase.
	previous      uint16
	previousFirst byte
	unfinished    uint16 // that phrase's code, or zero if there is none

	table *phrase.Table
	buf   []byte
}

// NewReader reads the header from src and returns a Reader of the plain bytes.
func NewReader(src io.Reader) (*Reader, error) {
	r := new(Reader)
	if err := r.Reset(src); err != nil {
		return nil, err
	}
	return r, nil
}

// Reset discards r's state and does what NewReader does, reusing r's memory.
func (r *Reader) Reset(src io.Reader) error {
	if r.table == nil {
		r.table, r.buf = new(phrase.Table), make([]byte, 0, phrase.BufferSize)
		const empty = 0 // until it is defined, last
		for b := literals - 1; b >= 0; b-- {
			r.table.Define(uint16(b), empty, byte(b))
		}
	}
	r.padding, r.unfinished = 0, 0
	return r.in.Reset("lzw", src, r.readHeader)
}

// Read reads plain bytes.
func (r *Reader) Read(p []byte) (int, error) { return r.in.Read(p, r.decode) }

// Close returns the error that decoding met, if any. It does not close the source.
func (r *Reader) Close() error { return r.in.Close() }

func (r *Reader) readHeader() error {
	if err := r.in.ExpectMagic(Magic); err != nil {
		return err
	}
	if !r.in.Bits.Need(8) {
		return r.in.Short()
	}
	flags := r.in.Bits.Peek(8)
	o := Options{Bits: int(flags & widthMask), NonBlock: flags&blockFlag == 0}
	if flags&reservedFlags != 0 {
		return r.in.Fault(ErrHeader, "unknown flags %#02x", flags&reservedFlags)
	}
	if o.Bits < minWidth || o.Bits > maxWidth {
		return r.in.Fault(ErrHeader, "codes of %d bits, want %d to %d", o.Bits, minWidth, maxWidth)
	}
	r.in.Bits.Skip(8)
	r.schedule = newSchedule(o)
	return nil
}

// decode returns a batch of text, or less if more would mean waiting for input.
func (r *Reader) decode() ([]byte, error) {
	out, bits, s := r.buf, &r.in.Bits, &r.schedule
	for len(out) < phrase.BatchSize && (bits.Buffered(r.padding+s.width) || len(out) == 0) {
		if r.padding > 0 {
			if err := r.skipPadding(); err != nil {
				return out, err
			}
		}
		if !bits.Need(s.width) {
			return out, r.end()
		}
		code := uint16(bits.Peek(s.width))
		if uint(code) >= s.next {
			return out, r.in.Fault(ErrCorrupt, "code %d is not in the table", code)
		}
		bits.Skip(s.width)
		if code == clearCode && s.first > clearCode {
			r.padding, r.unfinished = s.clear(), 0
			continue
		}

		start := len(out)
		if code == r.unfinished && code != 0 {
			// The phrase starts as the previous one does, so that byte also ends it.
			r.table.Define(code, r.previous, r.previousFirst)
		}
		out = r.table.Append(out, code)
		if r.unfinished != 0 {
			r.table.Define(r.unfinished, r.previous, out[start])
		}
		r.previous, r.previousFirst = code, out[start]
		r.unfinished = uint16(s.next & (s.limit - 1)) // zero if the table is full
		r.padding = s.advance()
	}
	return out, nil
}

// skipPadding passes over the rest of a group, where a file may also end.
// Padding is whatever was in the writer's buffer, so it proves nothing.
func (r *Reader) skipPadding() error {
	if !r.in.Bits.Need(8) {
		return r.end()
	}
	for ; r.padding > 0; r.padding-- {
		if _, ok := r.in.Bits.ReadBits(1); !ok {
			return r.in.Short()
		}
	}
	return nil
}

// end judges input that has run out: a whole file leaves only the zero bits
// that fill its last byte.
func (r *Reader) end() error {
	if bits := &r.in.Bits; bits.Available() < 8 && bits.Peek(8) == 0 {
		return bits.Err()
	}
	return r.in.Short()
}
