// Package lz78 reads and writes LZ78: a header with the original file's
// permissions, then pairs of a known phrase's code and the byte that follows it.
//
// Truncation is always detected, but there is no checksum: most changed bytes
// give wrong text and no error. The format is described in docs/formats/lz78.md.
package lz78

import (
	"io/fs"
	"math/bits"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// Magic is how every stream starts: 0xBAADBAAC, little-endian.
const Magic = "\xac\xba\xad\xba"

// Errors that a Reader wraps, with an offset. Truncation is io.ErrUnexpectedEOF.
var (
	ErrHeader  = stream.ErrHeader
	ErrCorrupt = stream.ErrCorrupt
)

// A Header is what a stream says about the file it came from.
type Header struct {
	// Mode holds the nine permission bits. Others, such as setuid, setgid and
	// sticky, are neither written nor reported.
	Mode fs.FileMode
}

const (
	stopCode  = 0
	emptyCode = 1
	firstCode = 2
	maxCode   = 65535 // never used: the dictionary is emptied on reaching it

	regularFile = 0o100000 // the type bits of a Unix mode
	defaultMode = 0o644
)

// codeWidth is the size of a pair's code when that pair defines the code next.
func codeWidth(next uint16) uint { return uint(bits.Len16(next)) }

// after returns the code that is defined after next.
func after(next uint16) uint16 {
	if next+1 == maxCode {
		return firstCode
	}
	return next + 1
}
