package wordhuff

import (
	"hash/crc32"
	"io"
	"slices"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A Reader decompresses a stream.
type Reader struct {
	in       stream.Source
	crc      uint32 // of the plain bytes so far
	done     bool   // the last block has been decoded
	block    []byte
	decoders [kinds]decoder
}

// NewReader reads the magic from src and returns a Reader of the plain bytes.
func NewReader(src io.Reader) (*Reader, error) {
	r := new(Reader)
	if err := r.Reset(src); err != nil {
		return nil, err
	}
	return r, nil
}

// Reset discards r's state and does what NewReader does, reusing r's memory.
func (r *Reader) Reset(src io.Reader) error {
	r.crc, r.done = 0, false
	return r.in.Reset("wordhuff", src, func() error { return r.in.ExpectMagic(Magic) })
}

// Read reads plain bytes.
func (r *Reader) Read(p []byte) (int, error) { return r.in.Read(p, r.readBlock) }

// Close returns the error that decoding met, if any. It does not close the source.
func (r *Reader) Close() error { return r.in.Close() }

func (r *Reader) readBlock() ([]byte, error) {
	if r.done {
		return nil, r.in.ExpectEnd()
	}
	header, ok := r.in.Bits.ReadBits(headerBits)
	if !ok {
		return nil, r.in.Short()
	}
	size := int(header & sizeMask)
	r.done = header&lastFlag != 0
	if size > maxBlockSize || size == 0 && !r.done || header&(codedFlag|linkFirstFlag) == linkFirstFlag {
		return nil, r.in.Fault(ErrCorrupt, "impossible block header %#06x", header)
	}
	r.block = slices.Grow(r.block[:0], size)[:size]
	if header&codedFlag != 0 {
		if err := r.decode(header&linkFirstFlag != 0); err != nil {
			return nil, err
		}
	} else if !r.in.Bits.ReadBytes(r.block) {
		return nil, r.in.Short()
	}

	r.crc = crc32.Update(r.crc, crc32.IEEETable, r.block)
	if !r.in.Bits.Need(32) {
		return nil, r.in.Short()
	}
	if stored := r.in.Bits.Peek(32); stored != r.crc {
		return nil, r.in.Fault(ErrChecksum, "the text has %08x, not %08x", r.crc, stored)
	}
	r.in.Bits.Skip(32)
	return r.block, nil
}

// decode fills r.block from the body of a coded block.
func (r *Reader) decode(linkFirst bool) (err error) {
	for i := range r.decoders {
		if err := r.decoders[i].readCodes(&r.in, len(r.block)); err != nil {
			return err
		}
	}
	kind := word
	if linkFirst {
		kind = link
	}
	for at := 0; at < len(r.block); kind ^= 1 {
		if at, err = r.decoders[kind].readFragment(&r.in, r.block, at); err != nil {
			return err
		}
	}
	if r.in.Bits.Align() != 0 {
		return r.in.Fault(ErrCorrupt, "more bits follow the end of the block")
	}
	return nil
}
