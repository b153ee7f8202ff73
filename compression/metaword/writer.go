package metaword

import (
	"cmp"
	"encoding/binary"
	"io"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A Writer packs what is written to it into words, and compresses them.
type Writer struct {
	// Bypass turns compression off, so that every track is plain. It may be
	// changed until the first Write or Close.
	Bypass bool

	out        stream.Sink
	compressor compressor
	pair       [pairSize]byte // the first length%pairSize bytes wait for the rest
	length     uint64
	crc        uint32
	record     []byte
}

// NewWriter returns a Writer to dst. Close completes the stream.
func NewWriter(dst io.Writer) *Writer {
	w := new(Writer)
	w.Reset(dst)
	return w
}

// Reset discards w's state and does what NewWriter does, reusing w's memory.
func (w *Writer) Reset(dst io.Writer) {
	w.Bypass, w.length, w.crc = false, 0, 0
	w.out.Reset(dst)
}

// Write compresses p. Output may be held back until Close.
func (w *Writer) Write(p []byte) (int, error) {
	n, err := w.out.Write(p, w.pack)
	return n, cmp.Or(err, w.compressor.err)
}

// Close completes the stream. It does not close the destination.
func (w *Writer) Close() error {
	err := w.out.Close(func() {
		w.startOnce()
		if used := w.length % pairSize; used > 0 {
			clear(w.pair[used:])
			w.addPair(w.pair[:])
		}
		w.compressor.finish()
		w.writeRecord(endControl, Word(w.length>>wordBits), Word(w.length&wordMask))
	})
	return cmp.Or(err, w.compressor.err)
}

func (w *Writer) startOnce() {
	if w.out.Bits.Len() > 0 {
		return
	}
	entry := byte(compressedFile)
	if w.Bypass {
		entry = plainFile
	}
	w.out.Bits.WriteBytes(append([]byte(Magic), entry))
	w.compressor.reset(w.Bypass, w.writeTrack)
}

func (w *Writer) pack(p []byte) {
	w.startOnce()
	used := int(w.length % pairSize)
	w.length += uint64(len(p))
	if used > 0 {
		n := copy(w.pair[used:], p)
		if p = p[n:]; used+n < pairSize {
			return
		}
		w.addPair(w.pair[:])
	}
	for ; len(p) >= pairSize; p = p[pairSize:] {
		w.addPair(p)
	}
	copy(w.pair[:], p)
}

func (w *Writer) addPair(p []byte) {
	first, second := splitPair(p)
	w.compressor.add(first)
	w.compressor.add(second)
}

func (w *Writer) writeTrack(t Track) {
	control := Word(len(t.Words))
	if t.Compressed {
		control |= signBit
	}
	w.writeRecord(control, t.Words...)
}

func (w *Writer) writeRecord(control Word, words ...Word) {
	w.record = appendPairs(appendPairs(w.record[:0], control), words...)
	w.crc = checksum(w.crc, w.record)
	binary.BigEndian.PutUint32(checkField(w.record), w.crc)
	w.out.Bits.WriteBytes(w.record)
}
