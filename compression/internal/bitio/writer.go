// Package bitio reads and writes bit strings for every codec. Bits fill each
// byte from its least significant end, and a value's low bit comes first.
package bitio

import (
	"encoding/binary"
	"io"
)

// A Writer collects bits in memory, so writing cannot fail. A streaming codec
// calls Drain now and then. The zero value is empty and ready.
type Writer struct {
	buf     []byte
	acc     uint64 // the bits that follow buf
	n       uint   // how many there are: under 32
	drained int64  // bytes that came before buf
}

// Reset empties w and keeps its memory.
func (w *Writer) Reset() { *w = Writer{buf: w.buf[:0]} }

// WriteBits appends the n bits of v. n is at most 32, and v must fit in n bits.
func (w *Writer) WriteBits(v uint32, n uint) {
	w.acc |= uint64(v) << (w.n & 31)
	w.n += n
	if w.n >= 32 {
		w.buf = binary.LittleEndian.AppendUint32(w.buf, uint32(w.acc))
		w.acc >>= 32
		w.n -= 32
	}
}

// WriteBytes appends p, starting at a byte boundary.
func (w *Writer) WriteBytes(p []byte) { w.buf = append(w.Bytes(), p...) }

// Align appends zero bits up to the next byte boundary.
func (w *Writer) Align() { w.WriteBits(0, -w.n&7) }

// Len returns the number of bits written since Reset, drained or not.
func (w *Writer) Len() int64 { return (w.drained+int64(len(w.buf)))*8 + int64(w.n) }

// Bytes returns the complete bytes not yet drained; call Align first to include
// the last bits. The slice is valid until the next call that changes w.
func (w *Writer) Bytes() []byte {
	for ; w.n >= 8; w.n -= 8 {
		w.buf = append(w.buf, byte(w.acc))
		w.acc >>= 8
	}
	return w.buf
}

// Drain moves the complete bytes to dst.
func (w *Writer) Drain(dst io.Writer) error {
	b := w.Bytes()
	if len(b) == 0 {
		return nil
	}
	w.drained += int64(len(b))
	w.buf = b[:0]
	n, err := dst.Write(b)
	if err == nil && n < len(b) {
		return io.ErrShortWrite
	}
	return err
}
