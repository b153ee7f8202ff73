package lzw

import (
	"fmt"
	"io"

	"github.com/lbm-go/lbm/compression/internal/phrase"
	"github.com/lbm-go/lbm/compression/internal/stream"
)

// checkGap is the number of input bytes between two looks at a full table's ratio.
const checkGap = 10000

// A Writer compresses what is written to it.
type Writer struct {
	options  Options
	out      stream.Sink
	schedule schedule
	started  bool // the trie's cursor is on a phrase still to be written

	// Since the table was last empty:
	bytesIn   int64
	firstBit  int64 // where its output began
	checkAt   int64 // the value of bytesIn at which to look at the ratio again
	bestRatio int64

	trie *phrase.Trie
}

// NewWriter returns a Writer of 16-bit block mode. Close completes the stream.
func NewWriter(dst io.Writer) *Writer {
	w, _ := NewWriterOptions(dst, Options{})
	return w
}

// NewWriterOptions is NewWriter for any variant. It fails if Bits is out of range.
func NewWriterOptions(dst io.Writer, o Options) (*Writer, error) {
	if o.Bits != 0 && (o.Bits < minWidth || o.Bits > maxWidth) {
		return nil, fmt.Errorf("lzw: Bits is %d, want %d to %d", o.Bits, minWidth, maxWidth)
	}
	w := &Writer{options: o}
	w.Reset(dst)
	return w, nil
}

// Reset discards w's state, keeps its options, and starts a new stream to dst.
func (w *Writer) Reset(dst io.Writer) {
	if w.trie == nil {
		w.trie = new(phrase.Trie)
	}
	if w.options.Bits == 0 {
		w.options.Bits = maxWidth
	}
	flags := byte(w.options.Bits)
	if !w.options.NonBlock {
		flags |= blockFlag
	}
	w.out.Reset(dst)
	w.out.Bits.WriteBytes(append([]byte(Magic), flags))
	w.schedule, w.started = newSchedule(w.options), false
	w.clearTable()
}

// Write compresses p. Output may be held back until Close.
func (w *Writer) Write(p []byte) (int, error) { return w.out.Write(p, w.encode) }

// Close completes the stream. It does not close the destination.
func (w *Writer) Close() error {
	return w.out.Close(func() {
		if w.started {
			w.writeCode(w.trie.Code())
		}
	})
}

func (w *Writer) encode(p []byte) {
	if !w.started {
		w.trie.Start(uint16(p[0]))
		p, w.started = p[1:], true
	}
	for s := &w.schedule; ; {
		n := w.trie.Walk(p)
		w.bytesIn += int64(n)
		if n == len(p) {
			return
		}
		w.writeCode(w.trie.Code())
		full := s.next == s.limit
		if !full {
			w.trie.Add(p[n], uint16(s.next))
		}
		w.pad(s.advance())
		if full && w.bytesIn >= w.checkAt && !w.options.NonBlock && w.ratioFell() {
			w.writeCode(clearCode)
			w.pad(s.clear())
			w.clearTable()
		}
		w.trie.Start(uint16(p[n]))
		w.bytesIn++
		p = p[n+1:]
	}
}

func (w *Writer) writeCode(code uint16) { w.out.Bits.WriteBits(uint32(code), w.schedule.width) }

func (w *Writer) pad(bits uint) {
	for ; bits > 0; bits-- {
		w.out.Bits.WriteBits(0, 1)
	}
}

// ratioFell reports whether the table has passed its best, so that a new one
// would probably serve the input better.
func (w *Writer) ratioFell() bool {
	ratio := w.bytesIn << 11 / (w.out.Bits.Len() - w.firstBit) // in 256ths
	fell := ratio < w.bestRatio
	w.bestRatio, w.checkAt = ratio, w.bytesIn+checkGap
	return fell
}

func (w *Writer) clearTable() {
	w.trie.Clear()
	w.bytesIn, w.firstBit, w.checkAt, w.bestRatio = 0, w.out.Bits.Len(), 0, 0
}
