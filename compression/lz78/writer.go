package lz78

import (
	"io"

	"github.com/lbm-go/lbm/compression/internal/phrase"
	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A Writer compresses what is written to it.
type Writer struct {
	// Header may be changed until the first Write or Close. Mode starts as 0644.
	Header

	out  stream.Sink
	next uint16
	trie *phrase.Trie
}

// NewWriter returns a Writer to dst. Close completes the stream.
func NewWriter(dst io.Writer) *Writer {
	w := new(Writer)
	w.Reset(dst)
	return w
}

// Reset discards w's state and does what NewWriter does, reusing w's memory.
func (w *Writer) Reset(dst io.Writer) {
	if w.trie == nil {
		w.trie = new(phrase.Trie)
	}
	w.Header, w.next = Header{Mode: defaultMode}, firstCode
	w.out.Reset(dst)
	w.trie.Clear()
	w.trie.Start(emptyCode)
}

// Write compresses p. Output may be held back until Close.
func (w *Writer) Write(p []byte) (int, error) { return w.out.Write(p, w.encode) }

// Close completes the stream. It does not close the destination.
func (w *Writer) Close() error {
	return w.out.Close(func() {
		w.writeHeaderOnce()
		if w.trie.Code() != emptyCode {
			w.writePair(w.trie.Last())
		}
		w.writePair(stopCode, 0)
	})
}

func (w *Writer) writeHeaderOnce() {
	if w.out.Bits.Len() == 0 {
		w.out.Bits.WriteBytes([]byte(Magic))
		w.out.Bits.WriteBits(regularFile|uint32(w.Mode.Perm()), 32)
	}
}

func (w *Writer) encode(p []byte) {
	w.writeHeaderOnce()
	for {
		n := w.trie.Walk(p)
		if n == len(p) {
			return
		}
		w.trie.Add(p[n], w.next)
		w.writePair(w.trie.Code(), p[n])
		if w.next == firstCode {
			w.trie.Clear()
		}
		w.trie.Start(emptyCode)
		p = p[n+1:]
	}
}

func (w *Writer) writePair(code uint16, b byte) {
	width := codeWidth(w.next)
	w.out.Bits.WriteBits(uint32(code)|uint32(b)<<width, width+8)
	w.next = after(w.next)
}
