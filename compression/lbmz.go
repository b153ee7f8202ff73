package compression

import (
	"errors"
	"fmt"
	"io"

	"github.com/lbm-go/lbm/compression/lbmz"
)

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
