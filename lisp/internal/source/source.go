// Package source opens scripts in any format, and finds the files that they import.
// [Files] is what the scripts of one interpreter can reach, and a [Script] is one that is open.
package source

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// An Origin is where some source came from.
type Origin struct {
	Name string
	// LinesOnly says that columns do not match those of the file called Name.
	LinesOnly bool
}

// A Script is source that is ready to be read.
type Script struct {
	Origin
	Chars tokpar.CharStream
	// Footprint is about how many bytes a decoder and its buffers take.
	Footprint int
}

// The footprints of a stream over a file, and of a decoder other than that of lbmz.
const streamSize, decoderSize = 5 << 10, 256 << 10

// Open detects the format of r and returns its text. It verifies a blob, and
// makes the files that it bundles available to Read.
func (f *Files) Open(name string, r io.Reader) (Script, error) {
	buffered := bufio.NewReaderSize(r, 16)
	format, err := compression.Detect(buffered)
	if err != nil {
		return Script{}, err
	} else if format == compression.LBMZ {
		return f.openBlob(name, buffered)
	} else if format == compression.Plain && f.Packages != nil && buffered.Buffered() > 0 {
		if script, ok, err := f.openUpload(name, buffered); ok || err != nil {
			return script, err
		}
	}
	text, err := compression.NewFormatReader(buffered, format)
	if err != nil {
		return Script{}, err
	}
	script := Script{Origin{Name: name}, tokpar.NewTextStream(polledReader{text, f.Poll}), streamSize}
	if format != compression.Plain {
		text.MaxSize, script.Footprint = f.MaxSize, decoderSize
	}
	return script, nil
}

func (f *Files) openBlob(name string, r io.Reader) (Script, error) {
	data, err := f.readAll(r)
	if err != nil {
		return Script{}, err
	}
	blob, err := lbmz.Open(data)
	if err != nil {
		return Script{}, err
	}
	f.keep(name, blob, len(data))
	origin := Origin{Name: name}
	if blob.Source() != "" {
		origin = Origin{blob.Source(), true}
	}
	return Script{origin, &meteredStream{Reader: blob.Script(), files: f}, streamSize + blob.Window()}, nil
}

// readAll is io.ReadAll within the size limit. It never grows or copies much without a poll.
func (f *Files) readAll(r io.Reader) ([]byte, error) {
	var pieces [][]byte
	size := 0
	for full := true; full; {
		piece, err := io.ReadAll(io.LimitReader(polledReader{r, f.Poll}, value.Large))
		if size += len(piece); int64(size) > f.MaxSize {
			return nil, f.tooLarge()
		} else if err != nil {
			return nil, err
		}
		pieces, full = append(pieces, piece), len(piece) == value.Large
	}
	data := value.Make[byte](size, f.Poll)[:0]
	for _, piece := range pieces {
		data = append(data, piece...)
	}
	return data, nil
}

func (f *Files) tooLarge() error {
	return fmt.Errorf("%w: over the limit of %d bytes", compression.ErrTooLarge, f.MaxSize)
}

// CopyOf returns a reader of a copy of text.
func (f *Files) CopyOf(text []byte) io.Reader {
	if len(text) < value.PollInterval {
		return strings.NewReader(string(text)) // for which a stream takes a smaller buffer
	}
	return polledReader{bytes.NewReader(value.Clone(text, f.Poll)), f.Poll}
}

type polledReader struct {
	io.Reader
	poll func()
}

func (r polledReader) Read(p []byte) (int, error) {
	r.poll()
	return r.Reader.Read(p[:min(len(p), value.Large)])
}

// A meteredStream is a blob's decoder that polls, and ends at the size limit.
type meteredStream struct {
	*lbmz.Reader
	files   *Files
	granted int64 // characters allowed so far
	left    int64 // of those
	err     error
}

func (s *meteredStream) Get() int {
	if s.left == 0 && !s.grant() {
		return -1
	}
	s.left--
	return s.Reader.Get()
}

func (s *meteredStream) grant() bool {
	const pollEvery = 1 << 14
	s.files.Poll()
	s.left = min(pollEvery, s.files.MaxSize-s.granted)
	if s.granted += s.left; s.left == 0 && s.Reader.More() {
		s.err = s.files.tooLarge()
	}
	return s.left > 0
}

func (s *meteredStream) More() bool { return s.Peek(0) >= 0 }

func (s *meteredStream) Peek(n int) int {
	if s.err != nil {
		return -1
	}
	return s.Reader.Peek(n)
}

func (s *meteredStream) Drop(n int) {
	for ; n > 0 && s.Get() >= 0; n-- {
	}
}

func (s *meteredStream) Err() error {
	if s.err != nil {
		return s.err
	}
	return s.Reader.Err()
}
