package compression

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/lbm-go/lbm/compression/lz78"
	"github.com/lbm-go/lbm/compression/lzw"
)

// A Format is a way of storing bytes. Its value is its name.
type Format string

// The formats.
const (
	Plain Format = "plain" // not compressed
	Gzip  Format = "gzip"
	LBMZ  Format = "lbmz"
	LZW   Format = "lzw" // the .Z of Unix compress
	LZ78  Format = "lz78"
)

// A codec is what this package knows of a format.
type codec struct {
	format    Format
	magic     string // empty if the format cannot be detected
	newReader func(io.Reader) (io.Reader, error)
}

// codecs is never changed. No magic is a prefix of another, or can start text.
var codecs = [...]codec{
	{Plain, "", func(r io.Reader) (io.Reader, error) { return r, nil }},
	{Gzip, "\x1f\x8b", newGzipReader},
	{LZW, lzw.Magic, func(r io.Reader) (io.Reader, error) { return lzw.NewReader(r) }},
	{LZ78, lz78.Magic, func(r io.Reader) (io.Reader, error) { return lz78.NewReader(r) }},
}

func (f Format) codec() (*codec, error) {
	for i := range codecs {
		if codecs[i].format == f {
			return &codecs[i], nil
		}
	}
	return nil, fmt.Errorf("compression: unknown format %q", string(f))
}

// Detect tells the format of r from its first bytes, and consumes none of them.
// It waits for a further byte only while those it has seen could start a magic,
// so for text it needs one. Input that is too short for its magic is Plain.
func Detect(r *bufio.Reader) (Format, error) {
	format, err := detect(r)
	if err == io.EOF {
		err = nil
	}
	return format, err
}

// detect is Detect, except that it passes on an io.EOF.
func detect(r *bufio.Reader) (Format, error) {
	for n, possible := 1, true; possible; n++ {
		head, err := r.Peek(n)
		if err != nil {
			return Plain, err
		}
		possible = false
		for i := range codecs {
			if codecs[i].magic == string(head) {
				return codecs[i].format, nil
			}
			possible = possible || strings.HasPrefix(codecs[i].magic, string(head))
		}
	}
	return Plain, nil
}
