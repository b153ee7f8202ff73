package stream

import (
	"io"
	"io/fs"

	"github.com/lbm-go/lbm/compression/internal/bitio"
)

// chunkSize bounds the input encoded, and the output gathered, between writes.
const chunkSize = 32 << 10

// A Sink is the state of a compressing writer that is not its format's own.
type Sink struct {
	Bits bitio.Writer

	dst    io.Writer
	err    error // sticky
	closed bool
}

// Reset starts a stream that goes to dst.
func (s *Sink) Reset(dst io.Writer) {
	s.Bits.Reset()
	s.dst, s.err, s.closed = dst, nil, false
}

// Write implements io.Writer over encode, which appends to Bits.
func (s *Sink) Write(p []byte, encode func([]byte)) (n int, err error) {
	if s.closed && s.err == nil {
		return 0, fs.ErrClosed
	}
	for n < len(p) && s.err == nil {
		chunk := p[n:min(n+chunkSize, len(p))]
		encode(chunk)
		if len(s.Bits.Bytes()) >= chunkSize {
			s.err = s.Bits.Drain(s.dst)
		}
		if s.err == nil {
			n += len(chunk)
		}
	}
	return n, s.err
}

// Close calls finish to append the end of the stream, and writes everything
// out. Later calls only repeat the result.
func (s *Sink) Close(finish func()) error {
	if !s.closed && s.err == nil {
		finish()
		s.Bits.Align()
		s.err = s.Bits.Drain(s.dst)
	}
	s.closed = true
	return s.err
}
