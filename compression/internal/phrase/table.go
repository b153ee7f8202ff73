package phrase

import "encoding/binary"

const (
	// BatchSize is the amount of text after which a decoder hands over its buffer.
	BatchSize = 32 << 10
	// BufferSize has room for a batch, the longest phrase, and Append's overshoot.
	BufferSize = BatchSize + codes + pieceSize

	pieceSize = 4
)

// A Table is a decoder's dictionary. In the zero value every phrase is empty.
//
// A phrase is cut into pieces of four bytes, the last perhaps shorter, so that
// spelling it takes a quarter of the steps of following it byte by byte.
type Table [codes]struct {
	piece  uint32 // the last piece, little-endian
	before uint16 // the phrase that the other pieces make
	length uint16
}

// Define makes code stand for the phrase prefix followed by b.
func (t *Table) Define(code, prefix uint16, b byte) {
	e := t[prefix]
	if used := e.length % pieceSize; used == 0 {
		e.piece, e.before = uint32(b), prefix
	} else {
		e.piece |= uint32(b) << (8 * used)
	}
	e.length++
	t[code] = e
}

// Append appends a phrase that is not empty to dst, which holds less than
// BatchSize bytes and has a capacity of BufferSize.
func (t *Table) Append(dst []byte, code uint16) []byte {
	e := &t[code]
	length, room := int(e.length), dst[len(dst):cap(dst)]
	for at := (length - 1) &^ (pieceSize - 1); at >= 0; at -= pieceSize {
		binary.LittleEndian.PutUint32(room[at:], e.piece)
		e = &t[e.before]
	}
	return dst[:len(dst)+length]
}
