// Package lzw reads and writes the .Z files of Unix compress. The standard
// library's compress/lzw is the different format of GIF and PDF.
//
// A .Z file has neither a checksum nor a length. Most changed bytes, and a cut
// that falls between two codes, give wrong text and no error. The format is
// described in docs/formats/lzw.md.
package lzw

import "github.com/lbm-go/lbm/compression/internal/stream"

// Magic is how every .Z file starts.
const Magic = "\x1f\x9d"

// Errors that a Reader wraps, with an offset. Truncation is io.ErrUnexpectedEOF.
var (
	ErrHeader  = stream.ErrHeader
	ErrCorrupt = stream.ErrCorrupt
)

const (
	minWidth = 9
	maxWidth = 16

	// The byte after the magic.
	widthMask     = 0x1f
	reservedFlags = 0x60
	blockFlag     = 0x80

	literals  = 256 // the codes below stand for themselves
	clearCode = 256 // in block mode only
	groupSize = 8   // codes; the width changes only between groups
)

// Options select a variant of the format. The zero value is what compress writes.
type Options struct {
	// Bits is the width of the largest code, from 9 to 16. Zero means 16.
	Bits int
	// NonBlock selects the older variant without CLEAR, which keeps its first
	// table however badly that fits the rest of the input.
	NonBlock bool
}

// A schedule tracks the size of the table and of the codes, on which writer and
// reader must agree at every step.
type schedule struct {
	first   uint // the first code that is given to a phrase
	limit   uint // the size of a full table
	next    uint // the code of the phrase that the coming code begins
	width   uint
	inGroup uint // codes since the last group ended
}

func newSchedule(o Options) schedule {
	s := schedule{first: clearCode + 1, limit: 1 << o.Bits}
	if o.NonBlock {
		s.first = literals
	}
	s.clear()
	return s
}

// clear empties the table, and returns the bits of padding due after a CLEAR.
func (s *schedule) clear() (padding uint) {
	s.next = s.first
	s.inGroup++
	return s.setWidth(minWidth)
}

// advance accounts for a code other than CLEAR, and returns the bits of padding
// due after it.
func (s *schedule) advance() (padding uint) {
	s.inGroup++
	// Like compress and gzip, leave 9 bits for 10 even if the table ends there.
	if s.next == 1<<s.width && (s.next < s.limit || s.width == minWidth) {
		padding = s.setWidth(s.width + 1)
	}
	s.next = min(s.next+1, s.limit)
	return padding
}

func (s *schedule) setWidth(width uint) (padding uint) {
	padding = -s.inGroup % groupSize * s.width
	s.width, s.inGroup = width, 0
	return padding
}
