package wordhuff

import (
	"hash/crc32"
	"io"

	"github.com/lbm-go/lbm/compression/internal/bitio"
	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A Writer compresses what is written to it.
type Writer struct {
	out   stream.Sink
	block []byte // plain bytes not yet compressed
	crc   uint32 // of all the plain bytes before them

	encoders  [kinds]encoder
	fragments []int32      // the block, as indexes into alternate encoders' entries
	coded     bitio.Writer // the block's coded form, until it proves the smaller
}

// NewWriter returns a Writer to dst. Close completes the stream.
func NewWriter(dst io.Writer) *Writer {
	w := new(Writer)
	w.Reset(dst)
	return w
}

// Reset discards w's state and does what NewWriter does, reusing w's memory.
func (w *Writer) Reset(dst io.Writer) {
	w.block, w.crc = w.block[:0], 0
	w.out.Reset(dst)
	w.out.Bits.WriteBytes([]byte(Magic))
}

// Write compresses p. Output may be held back until Close.
func (w *Writer) Write(p []byte) (int, error) { return w.out.Write(p, w.gather) }

// Close completes the stream. It does not close the destination.
func (w *Writer) Close() error { return w.out.Close(func() { w.writeBlock(lastFlag) }) }

func (w *Writer) gather(p []byte) {
	for len(p) > 0 {
		if len(w.block) == maxBlockSize {
			w.writeBlock(0)
		}
		n := min(len(p), maxBlockSize-len(w.block))
		w.block, p = append(w.block, p[:n]...), p[n:]
	}
}

func (w *Writer) writeBlock(flags uint32) {
	body := w.block
	if len(body) > 0 {
		if coded := w.encode(string(body)); len(coded) < len(body) {
			flags |= codedFlag
			if kindOf(body[0]) == link {
				flags |= linkFirstFlag
			}
			body = coded
		}
	}
	w.crc = crc32.Update(w.crc, crc32.IEEETable, w.block)
	w.out.Bits.WriteBits(flags|uint32(len(w.block)), headerBits)
	w.out.Bits.WriteBytes(body)
	w.out.Bits.WriteBits(w.crc, 32)
	w.block = w.block[:0]
}

// encode returns the body of a coded block.
func (w *Writer) encode(text string) []byte {
	w.fragments = w.fragments[:0]
	for i := range w.encoders {
		w.encoders[i].reset()
	}
	firstKind := kindOf(text[0])
	for start, kind := 0, firstKind; start < len(text); kind ^= 1 {
		end := start + 1
		for end < len(text) && kindOf(text[end]) == kind {
			end++
		}
		w.fragments = append(w.fragments, w.encoders[kind].count(text[start:end]))
		start = end
	}

	w.coded.Reset()
	for i := range w.encoders {
		w.encoders[i].writeCodes(&w.coded)
	}
	for i, index := range w.fragments {
		w.encoders[(firstKind+i)&1].writeFragment(&w.coded, index)
	}
	w.coded.Align()
	return w.coded.Bytes()
}
