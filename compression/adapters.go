package compression

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/lbm-go/lbm/compression/internal/stream"
	"github.com/lbm-go/lbm/compression/lbmz"
)

// A gzipReader gives the errors of package gzip an offset and our causes.
type gzipReader struct {
	z        gzip.Reader
	src      countingReader
	buffered *bufio.Reader
}

func newGzipReader(src io.Reader) (io.Reader, error) {
	r := &gzipReader{src: countingReader{Reader: src}}
	r.buffered = bufio.NewReaderSize(&r.src, 32<<10)
	err := r.z.Reset(r.buffered)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return r, r.explain(err)
}

func (r *gzipReader) Read(p []byte) (int, error) {
	n, err := r.z.Read(p)
	return n, r.explain(err)
}

func (r *gzipReader) explain(err error) error {
	switch _, corrupt := err.(flate.CorruptInputError); {
	case corrupt:
		err = ErrCorrupt
	case err == gzip.ErrHeader:
		err = ErrHeader
	case err == gzip.ErrChecksum:
		err = ErrChecksum
	case err != io.ErrUnexpectedEOF:
		return err
	}
	return &stream.Error{Format: string(Gzip), Offset: r.src.count - int64(r.buffered.Buffered()), Err: err}
}

type countingReader struct {
	io.Reader
	count int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.count += int64(n)
	return n, err
}

// maxBlobSize bounds the memory for an lbmz blob, which is verified as a whole
// before its first byte is read.
const maxBlobSize = 64 << 20

// An lbmzReader makes the errors of package lbmz match our causes too.
type lbmzReader struct{ script *lbmz.Reader }

func newLBMZReader(src io.Reader) (io.Reader, error) {
	data, err := io.ReadAll(io.LimitReader(src, maxBlobSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxBlobSize {
		return nil, fmt.Errorf("compression: %w: an lbmz blob of over %d MiB", ErrTooLarge, maxBlobSize>>20)
	}
	blob, err := lbmz.Open(data)
	if err != nil {
		return nil, lbmzError{err}
	}
	return lbmzReader{blob.Script()}, nil
}

func (r lbmzReader) Read(p []byte) (int, error) {
	n, err := r.script.Read(p)
	if err != nil && err != io.EOF {
		err = lbmzError{err}
	}
	return n, err
}

type lbmzError struct{ error }

func (e lbmzError) Unwrap() []error {
	if errors.Is(e.error, lbmz.ErrCorrupt) {
		return []error{e.error, ErrCorrupt}
	}
	return []error{e.error, ErrHeader}
}
