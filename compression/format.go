package compression

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// A Format is a way of storing bytes. Its value is its name.
type Format string

// The formats that keep any input byte for byte.
const (
	Plain    Format = "plain" // not compressed
	Gzip     Format = "gzip"
	LZW      Format = "lzw" // the .Z of Unix compress
	LZ78     Format = "lz78"
	WordHuff Format = "wordhuff"
	Metaword Format = "metaword"
)

// The formats for Lisp source, which drop its comments and spare white space.
// The classic ones have no magic, and so are never detected.
const (
	LBMZ      Format = "lbmz"
	Classic66 Format = "classic66"
	Classic64 Format = "classic64"
)

// Formats lists every format.
func Formats() []Format {
	formats := make([]Format, len(codecs))
	for i := range codecs {
		formats[i] = codecs[i].format
	}
	return formats
}

// ParseFormat returns the format with this name, or an error that lists the names.
func ParseFormat(name string) (Format, error) {
	c, err := Format(name).codec()
	if err != nil {
		return "", err
	}
	return c.format, nil
}

func (f Format) codec() (*codec, error) {
	names := make([]string, 0, len(codecs))
	for i := range codecs {
		if codecs[i].format == f {
			return &codecs[i], nil
		}
		names = append(names, string(codecs[i].format))
	}
	return nil, fmt.Errorf("compression: unknown format %q, want one of %s", f, strings.Join(names, ", "))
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
