package compression

import (
	"io"
	"io/fs"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/lz78"
	"github.com/lbm-go/lbm/compression/lzw"
)

// Options tune a writer. Each field bears on its own format only, and its zero
// value gives the default.
type Options struct {
	LZW  lzw.Options
	LZ78 *lz78.Header
	LBMZ lbmz.Options
}

// NewWriter returns a writer that stores what it is given in dst, in the format.
// opts may be nil. Close completes the stream and leaves dst open.
//
// The formats for Lisp source hold all of it in memory until Close, and write
// nothing if they find a fault in it.
func NewWriter(dst io.Writer, format Format, opts *Options) (io.WriteCloser, error) {
	c, err := format.codec()
	if err != nil {
		return nil, err
	}
	if opts == nil {
		opts = new(Options)
	}
	w, err := c.newWriter(dst, *opts)
	if err != nil {
		return nil, err
	}
	return w, nil
}

// A plainWriter passes bytes on, with the sticky errors of the other writers.
type plainWriter struct {
	dst    io.Writer
	err    error
	closed bool
}

func (w *plainWriter) Write(p []byte) (n int, err error) {
	if w.closed && w.err == nil {
		return 0, fs.ErrClosed
	}
	if w.err == nil {
		n, w.err = writeAll(w.dst, p)
	}
	return n, w.err
}

func (w *plainWriter) Close() error {
	w.closed = true
	return w.err
}

// A sourceWriter gathers Lisp source for an encoder that needs all of it.
type sourceWriter struct {
	dst    io.Writer
	encode func([]byte) ([]byte, error)
	source []byte
	err    error
	closed bool
}

func (w *sourceWriter) Write(p []byte) (int, error) {
	if w.closed {
		return 0, fs.ErrClosed
	}
	w.source = append(w.source, p...)
	return len(p), nil
}

func (w *sourceWriter) Close() error {
	if !w.closed {
		var blob []byte
		if blob, w.err = w.encode(w.source); w.err == nil {
			_, w.err = writeAll(w.dst, blob)
		}
		w.source, w.closed = nil, true
	}
	return w.err
}

func writeAll(dst io.Writer, p []byte) (int, error) {
	n, err := dst.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	return n, err
}
