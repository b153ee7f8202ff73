// Package vesc reads and writes the two files in which a LispBM program reaches a device
// with stock VESC firmware: an upload, which is the program as it lies in flash, and a
// package (.vescpkg), which VESC Tool installs. docs/formats/vesc.md specifies both.
//
// A [Program] is a script with its imports, and [Compile] makes one from source.
// A [Package] adds a name, a description and a page for VESC Tool, which a [Manifest] may list.
// A [Store] finds what scripts import from packages, for Compile and for an interpreter.
package vesc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"
)

// MaxSize is the most bytes in an upload, and in a package both packed and unpacked.
// Devices hold a thirtieth of it at most.
const MaxSize = 16 << 20

// Errors for a file that cannot be read or written match one of these through [errors.Is].
var (
	ErrCorrupt  = errors.New("damaged")
	ErrTooLarge = errors.New("too large")
)

func corrupt(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrCorrupt, fmt.Sprintf(format, args...))
}

func overMaxSize() error { return fmt.Errorf("%w: over the limit of %d MiB", ErrTooLarge, MaxSize>>20) }

// A Format is one of the two kinds of file. Its value is the name of lbmc's codec.
type Format string

// The formats.
const (
	FormatUpload  Format = "vesc"
	FormatPackage Format = "vescpkg"
)

// Detect returns the format that the first bytes of r suggest, or "" for neither, and
// consumes nothing. Unless the first byte is zero it waits for no other, so r may be a terminal.
// Neither format has a magic number: look for those of other formats first.
func Detect(r *bufio.Reader) Format {
	const headSize = 16 // the least that a bufio.Reader holds
	head, _ := r.Peek(1)
	if len(head) == 0 {
		return ""
	} else if head[0] == 0 {
		head, _ = r.Peek(headSize)
	} else {
		head, _ = r.Peek(min(r.Buffered(), headSize))
	}
	if len(head) < uploadHeaderSize {
		return ""
	}
	// No text starts with a small size. VESC Tool's zlib header, 78 da, gives away a package of any size.
	isSmall := head[0] == 0 && head[1] < '\t'
	isZlib := head[4] == 0x78 && ((head[5] == 0xda && !utf8.Valid(head[:7])) || (isSmall && (0x7800+int(head[5]))%31 == 0))
	switch hasFlags := head[0] == 0 && head[6] == 0 && head[7] == 0; {
	case isZlib && (!hasFlags || bytes.HasSuffix(head, []byte(signature[:5]))): // a stored block can pass for flags
		return FormatPackage
	case hasFlags:
		return FormatUpload
	}
	return ""
}
