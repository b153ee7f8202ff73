// Package args has what several libraries do alike with their arguments.
package args

import (
	"bytes"
	"iter"

	"github.com/lbm-go/lbm/lisp"
)

// Text is [lisp.Call.Text] without the copy. The caller must not change the bytes.
func Text(c lisp.Call, i int) []byte {
	data := c.Bytes(i)
	if end := bytes.IndexByte(data, 0); end < 0 {
		return data
	} else if end == len(data)-1 {
		return data[:end]
	}
	return []byte(c.Text(i)) // which knows whether that zero ends it
}

// NewText is [lisp.Call.NewText] for bytes.
func NewText(c lisp.Call, text []byte) lisp.Value {
	if bytes.IndexByte(text, 0) >= 0 {
		return c.NewText(string(text)) // which does not end at that zero
	}
	v, data := c.NewBytes(len(text) + 1)
	copy(data, text)
	return v
}

// pieceSize is about a millisecond's worth of hashing or writing. It is a multiple of any item's size.
const pieceSize = 1 << 18

// Pieces yields data a piece at a time, each with its offset, and polls between them.
func Pieces(c lisp.Call, data []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for at := 0; at < len(data); at += pieceSize {
			if at > 0 {
				c.Poll()
			}
			if !yield(at, data[at:min(at+pieceSize, len(data))]) {
				return
			}
		}
	}
}
