package compression

import (
	"bytes"
	"compress/gzip"
	"io"

	"github.com/lbm-go/lbm/compression/classic"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/lz78"
	"github.com/lbm-go/lbm/compression/lzw"
	"github.com/lbm-go/lbm/compression/metaword"
	"github.com/lbm-go/lbm/compression/wordhuff"
)

// A codec is how to tell and read a format. The writers are apart, so that a program that only reads links no encoder.
type codec struct {
	format    Format
	magic     string // empty if the format cannot be detected
	newReader func(io.Reader) (io.Reader, error)
}

// codecs is never changed. No magic is a prefix of another, or can start text in
// UTF-8 or UTF-16.
var codecs = [...]codec{
	{Plain, "", func(src io.Reader) (io.Reader, error) { return src, nil }},
	{Gzip, "\x1f\x8b", newGzipReader},
	{LZW, lzw.Magic, func(src io.Reader) (io.Reader, error) { return lzw.NewReader(src) }},
	{LZ78, lz78.Magic, func(src io.Reader) (io.Reader, error) { return lz78.NewReader(src) }},
	{WordHuff, wordhuff.Magic, func(src io.Reader) (io.Reader, error) { return wordhuff.NewReader(src) }},
	{Metaword, metaword.Magic, func(src io.Reader) (io.Reader, error) { return metaword.NewReader(src) }},
	{LBMZ, lbmz.Magic, newLBMZReader},
	{Classic66, "", func(src io.Reader) (io.Reader, error) { return classic.NewReader(src, classic.Table66) }},
	{Classic64, "", func(src io.Reader) (io.Reader, error) { return classic.NewReader(src, classic.Table64) }},
}

// newWriter returns a writer for the format of c. It writes nothing yet.
func (c *codec) newWriter(dst io.Writer, o Options) (io.WriteCloser, error) {
	switch c.format {
	case Plain:
		return &plainWriter{dst: dst}, nil
	case Gzip:
		return gzip.NewWriter(dst), nil
	case LZW:
		return lzw.NewWriterOptions(dst, o.LZW)
	case LZ78:
		w := lz78.NewWriter(dst)
		if o.LZ78 != nil {
			w.Header = *o.LZ78
		}
		return w, nil
	case WordHuff:
		return wordhuff.NewWriter(dst), nil
	case Metaword:
		return metaword.NewWriter(dst), nil
	case LBMZ:
		encode := func(source []byte) ([]byte, error) { return lbmz.Encode(source, o.LBMZ) }
		_, err := encode(nil) // only the options can be at fault
		return &sourceWriter{dst: dst, encode: encode}, err
	case Classic66:
		return newClassicWriter(dst, classic.Table66), nil
	case Classic64:
		return newClassicWriter(dst, classic.Table64), nil
	}
	panic("compression: no writer for " + c.format)
}

func newClassicWriter(dst io.Writer, table classic.Table) io.WriteCloser {
	return &sourceWriter{dst: dst, encode: func(source []byte) ([]byte, error) { return classic.Encode(bytes.NewReader(source), table) }}
}
