package compression

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/lbm-go/lbm/compression/internal/stream"
	"github.com/lbm-go/lbm/compression/lz78"
)

// Errors that reading wraps, whatever the format. Truncation is
// io.ErrUnexpectedEOF, except that lbmz cannot tell it from ErrCorrupt.
var (
	ErrHeader   = stream.ErrHeader
	ErrCorrupt  = stream.ErrCorrupt
	ErrChecksum = stream.ErrChecksum
	ErrTooLarge = errors.New("too large")
)

// A Reader gives the plain bytes of a stream; of an lbmz blob, those of its
// script. It needs no closing.
type Reader struct {
	// MaxSize, if above zero, is the most plain bytes that the stream may hold.
	// Read delivers that many, and fails with ErrTooLarge if there are more.
	MaxSize int64

	format  Format
	decoder io.Reader
	offset  int64 // plain bytes delivered
	err     error // sticky
}

// NewReader detects the format of src as Detect does, and reads its header.
func NewReader(src io.Reader) (*Reader, error) {
	// The buffer need only hold a magic: longer reads bypass it.
	buffered := bufio.NewReaderSize(src, 16)
	format, err := detect(buffered)
	if err == io.EOF {
		// A terminal reports its end only once, so do not ask again.
		return NewFormatReader(io.LimitReader(buffered, int64(buffered.Buffered())), Plain)
	} else if err != nil {
		return nil, err
	}
	return NewFormatReader(buffered, format)
}

// NewFormatReader is NewReader for a stream whose format is known.
func NewFormatReader(src io.Reader, format Format) (*Reader, error) {
	c, err := format.codec()
	if err != nil {
		return nil, err
	}
	decoder, err := c.newReader(src)
	if err != nil {
		return nil, err
	}
	return &Reader{format: format, decoder: decoder}, nil
}

// Format returns the format of the stream.
func (r *Reader) Format() Format { return r.format }

// Mode returns the permissions of the original file if the format records them,
// as LZ78 does.
func (r *Reader) Mode() (mode fs.FileMode, ok bool) {
	if z, ok := r.decoder.(*lz78.Reader); ok {
		return z.Mode, true
	}
	return 0, false
}

// Read reads plain bytes. An error is repeated by every later call.
func (r *Reader) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	room := max(r.MaxSize-r.offset, 0)
	capped := r.MaxSize > 0 && int64(len(p)) > room
	if capped {
		p = p[:room+1] // the last byte only shows whether there is more
	}
	n, err := r.decoder.Read(p)
	if capped && n == len(p) {
		n, err = n-1, fmt.Errorf("compression: %w: over the limit of %d plain bytes", ErrTooLarge, r.MaxSize)
	}
	r.offset += int64(n)
	r.err = err
	return n, err
}
