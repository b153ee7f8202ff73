package compression

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"io"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A gzipReader gives the errors of package gzip an offset and our causes, and accepts
// zeros after the last member, as gzip does: tapes and flash images are padded with them.
type gzipReader struct {
	z        gzip.Reader
	src      countingReader
	buffered *bufio.Reader
}

func newGzipReader(src io.Reader) (io.Reader, error) {
	r := &gzipReader{src: countingReader{Reader: src}}
	r.buffered = bufio.NewReaderSize(&r.src, 32<<10)
	err := r.startMember()
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return r, r.explain(err)
}

func (r *gzipReader) Read(p []byte) (n int, err error) {
	for {
		if n, err = r.z.Read(p); err == io.EOF {
			err = r.nextMember()
		}
		if n > 0 || err != nil || len(p) == 0 {
			return n, r.explain(err)
		}
	}
}

func (r *gzipReader) startMember() error {
	err := r.z.Reset(r.buffered)
	r.z.Multistream(false)
	return err
}

// nextMember starts on what follows a member, or returns io.EOF if that is only zeros.
func (r *gzipReader) nextMember() error {
	for padded := false; ; padded = true {
		switch next, err := r.buffered.Peek(1); {
		case err != nil:
			return err
		case next[0] == 0:
			r.buffered.Discard(1)
		case padded:
			return gzip.ErrHeader
		default:
			return r.startMember()
		}
	}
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
