// Package args has what several libraries do alike with their arguments.
package args

import (
	"bytes"
	"iter"

	"github.com/lbm-go/lbm/lisp"
)

// Text is [lisp.Call.Text] without the copy. The caller must not change the bytes.
func Text(c lisp.Call, i int) []byte {
	text, _, _ := bytes.Cut(c.Bytes(i), []byte{0})
	return text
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
