package lz78

import (
	"io"
	"io/fs"

	"github.com/lbm-go/lbm/compression/internal/phrase"
	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A Reader decompresses a stream.
type Reader struct {
	// Header is valid after NewReader or Reset.
	Header

	in    stream.Source
	next  uint16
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
	}
	r.Header, r.next = Header{}, firstCode
	return r.in.Reset("lz78", src, r.readHeader)
}

// Read reads plain bytes.
func (r *Reader) Read(p []byte) (int, error) { return r.in.Read(p, r.decode) }

// Close returns the error that decoding met, if any. It does not close the source.
func (r *Reader) Close() error { return r.in.Close() }

func (r *Reader) readHeader() error {
	if err := r.in.ExpectMagic(Magic); err != nil {
		return err
	}
	// The upper two bytes are a C structure's padding, and may hold anything.
	mode, ok := r.in.Bits.ReadBits(32)
	if !ok {
		return r.in.Short()
	}
	r.Mode = fs.FileMode(mode).Perm()
	return nil
}

// decode returns a batch of text, or less if more would mean waiting for input.
func (r *Reader) decode() ([]byte, error) {
	out, bits := r.buf, &r.in.Bits
	for len(out) < phrase.BatchSize {
		width := codeWidth(r.next)
		if !bits.Buffered(width+8) && len(out) > 0 {
			break
		}
		if !bits.Need(width + 8) {
			return out, r.in.Short()
		}
		pair := bits.Peek(width + 8)
		code, b := uint16(bits.Peek(width)), byte(pair>>width)
		switch {
		case pair == stopCode && len(out) > 0:
			return out, nil
		case pair == stopCode:
			bits.Skip(width + 8)
			return nil, r.in.ExpectEnd()
		case code == stopCode || code >= r.next:
			return out, r.in.Fault(ErrCorrupt, "code %d is not in the dictionary", code)
		}
		bits.Skip(width + 8)
		r.table.Define(r.next, code, b)
		out = r.table.Append(out, r.next)
		r.next = after(r.next)
	}
	return out, nil
}
