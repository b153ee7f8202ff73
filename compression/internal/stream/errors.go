// Package stream holds what the codecs' readers and writers have in common:
// buffering, sticky errors, and errors that name an offset.
package stream

import (
	"errors"
	"fmt"
)

// The causes of failure. Each codec exports these same values, so that one
// errors.Is works for every format.
var (
	ErrHeader   = errors.New("invalid header")
	ErrCorrupt  = errors.New("damaged data")
	ErrChecksum = errors.New("wrong checksum")
)

// An Error is a fault in compressed input.
type Error struct {
	Format string // the format's name
	Offset int64  // in bytes from the start of the compressed input
	Err    error  // wraps ErrHeader, ErrCorrupt, ErrChecksum or io.ErrUnexpectedEOF
}

func (e *Error) Error() string { return fmt.Sprintf("%s: offset %d: %v", e.Format, e.Offset, e.Err) }
func (e *Error) Unwrap() error { return e.Err }
