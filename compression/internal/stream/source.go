package stream

import (
	"fmt"
	"io"
	"io/fs"

	"github.com/lbm-go/lbm/compression/internal/bitio"
)

// A Source is the state of a decompressing reader that is not its format's own.
type Source struct {
	Bits bitio.Reader

	format  string
	pending []byte // decoded but not yet read
	err     error  // sticky; due after pending
}

// Reset starts a stream of the named format, and calls readHeader. That
// function's error is returned, and by every Read too.
func (s *Source) Reset(format string, src io.Reader, readHeader func() error) error {
	s.format, s.pending = format, nil
	s.Bits.Reset(src)
	s.err = readHeader()
	return s.err
}

// Read implements io.Reader over decode, which returns the next stretch of
// plain bytes and may reuse their memory on its next call.
func (s *Source) Read(p []byte, decode func() ([]byte, error)) (int, error) {
	for len(s.pending) == 0 {
		if s.err != nil || len(p) == 0 {
			return 0, s.err
		}
		s.pending, s.err = decode()
	}
	n := copy(p, s.pending)
	s.pending = s.pending[n:]
	return n, nil
}

// Close makes further reads fail. It returns the error that decoding met, if any.
func (s *Source) Close() error {
	s.pending = nil
	if s.err == nil || s.err == io.EOF || s.err == fs.ErrClosed {
		s.err = fs.ErrClosed
		return nil
	}
	return s.err
}

// Fault returns an Error of the given cause at the current offset.
func (s *Source) Fault(cause error, format string, args ...any) error {
	return s.FaultAt(s.Bits.Offset()/8, cause, format, args...)
}

// FaultAt is Fault at the given offset.
func (s *Source) FaultAt(offset int64, cause error, format string, args ...any) error {
	return &Error{s.format, offset, fmt.Errorf("%w: %s", cause, fmt.Sprintf(format, args...))}
}

// Short explains why Bits ran out: the input is truncated, or its reader failed.
func (s *Source) Short() error {
	if err := s.Bits.Err(); err != io.EOF {
		return err
	}
	return &Error{s.format, (s.Bits.Offset() + int64(s.Bits.Available())) / 8, io.ErrUnexpectedEOF}
}

// ExpectMagic consumes the bytes of magic.
func (s *Source) ExpectMagic(magic string) error {
	for _, want := range []byte(magic) {
		if !s.Bits.Need(8) {
			return s.Short()
		}
		if byte(s.Bits.Peek(8)) != want {
			return s.Fault(ErrHeader, "not in this format, which starts with % x", magic)
		}
		s.Bits.Skip(8)
	}
	return nil
}

// ExpectEnd returns io.EOF if only the zero bits that fill the last byte remain.
func (s *Source) ExpectEnd() error {
	if s.Bits.Align() != 0 || s.Bits.Need(8) {
		return s.Fault(ErrCorrupt, "more input follows the end of the stream")
	}
	return s.Bits.Err()
}
