package metaword

import (
	"encoding/binary"
	"io"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A Reader expands a stream. It delivers no word of a track until the whole
// track has passed its checksum and the plausibility checks.
type Reader struct {
	// Bypass turns expansion off, to recover what a damaged stream stores. Read
	// then gives the words of each track as they are, metawords included, nine
	// bytes to two words, and checks neither them nor the checksums. Set it
	// before the first Read.
	Bypass bool

	in         stream.Source
	compressed bool // the file may have compressed tracks
	crc        uint32
	done       bool // the end record has been read

	track     Track  // what is left to expand
	words     []Word // expanded but not delivered: the last pair may hold padding
	delivered uint64 // bytes
	out       []byte

	record [(1 + TrackSize/2) * pairSize]byte
	stored [TrackSize]Word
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
	*r = Reader{in: r.in, words: r.words[:0], out: r.out}
	return r.in.Reset("metaword", src, r.readHeader)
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
	entry := r.in.Bits.Peek(8)
	if entry != plainFile && entry != compressedFile {
		return r.in.Fault(ErrHeader, "unknown flags %#02x", entry)
	}
	r.in.Bits.Skip(8)
	r.compressed = entry == compressedFile
	return nil
}

// decode expands one quantum, since a whole track can stand for 68 MB.
func (r *Reader) decode() ([]byte, error) {
	if r.done {
		return nil, r.in.ExpectEnd()
	}
	if len(r.track.Words) == 0 {
		end, err := r.readRecord()
		switch {
		case r.Bypass && (err != nil || end):
			r.done = true
			return appendPairs(r.out[:0], r.words...), err
		case err != nil:
			return nil, err
		case end:
			r.done = true
			return r.lastBytes(uint64(r.stored[0])<<wordBits | uint64(r.stored[1]))
		}
	}
	r.words = r.track.expandNext(r.words)
	ready := max(len(r.words)-1, 0) &^ 1
	r.out = appendPairs(r.out[:0], r.words[:ready]...)
	r.words = append(r.words[:0], r.words[ready:]...)
	r.delivered += uint64(len(r.out))
	return r.out, nil
}

// lastBytes returns the pair that was held back, cut to give the stream length.
func (r *Reader) lastBytes(length uint64) ([]byte, error) {
	last := appendPairs(r.out[:0], r.words...)
	size := r.delivered + uint64(len(last))
	if len(r.words)%2 != 0 || length > size || size-length >= pairSize {
		return nil, r.in.Fault(ErrCorrupt, "the tracks do not hold the stated length of %d bytes", length)
	}
	return last[:length-r.delivered], nil
}

// readRecord reads the next record into r.stored and r.track.
func (r *Reader) readRecord() (end bool, err error) {
	start := r.in.Bits.Offset() / 8
	if !r.in.Bits.ReadBytes(r.record[:pairSize]) {
		return false, r.in.Short()
	}
	control, _ := splitPair(r.record[:])
	count, end := int(control&fieldMask), control == endControl
	if count == 0 || count > TrackSize || !end && !r.Bypass && control&^signBit > fieldMask {
		return false, r.in.FaultAt(start, ErrCorrupt, "impossible control word %012o", control)
	}
	record := r.record[:(1+(count+1)/2)*pairSize]
	if !r.in.Bits.ReadBytes(record[pairSize:]) {
		return false, r.in.Short()
	}
	for i := 0; i < count; i += 2 {
		r.stored[i], r.stored[i+1] = splitPair(record[(1+i/2)*pairSize:])
	}
	r.track = Track{Words: r.stored[:count]}
	if r.Bypass {
		return end, nil
	}

	stated := binary.BigEndian.Uint32(checkField(record))
	clear(checkField(record))
	if r.crc = checksum(r.crc, record); r.crc != stated {
		return false, r.in.FaultAt(start, ErrChecksum, "the record has %08x, not %08x", r.crc, stated)
	}
	r.track.Compressed = control&signBit != 0
	if r.track.Compressed && !r.compressed {
		return false, r.in.FaultAt(start, ErrCorrupt, "a plain file has a compressed track")
	}
	if _, fault := r.track.check(); fault != nil {
		return false, r.in.FaultAt(start+int64(2+fault.index)*pairSize/2, ErrCorrupt, "%s", fault.reason)
	}
	return end, nil
}
