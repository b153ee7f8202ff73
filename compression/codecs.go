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

// A codec is what this package knows of a format. newWriter writes nothing.
type codec struct {
	format    Format
	magic     string // empty if the format cannot be detected
	newReader func(io.Reader) (io.Reader, error)
	newWriter func(io.Writer, Options) (io.WriteCloser, error)
}

// codecs is never changed. No magic is a prefix of another, or can start text in
// UTF-8 or UTF-16.
var codecs = [...]codec{
	{
		Plain, "",
		func(src io.Reader) (io.Reader, error) { return src, nil },
		func(dst io.Writer, _ Options) (io.WriteCloser, error) { return &plainWriter{dst: dst}, nil },
	},
	{
		Gzip, "\x1f\x8b",
		newGzipReader,
		func(dst io.Writer, _ Options) (io.WriteCloser, error) { return gzip.NewWriter(dst), nil },
	},
	{
		LZW, lzw.Magic,
		func(src io.Reader) (io.Reader, error) { return lzw.NewReader(src) },
		func(dst io.Writer, o Options) (io.WriteCloser, error) { return lzw.NewWriterOptions(dst, o.LZW) },
	},
	{
		LZ78, lz78.Magic,
		func(src io.Reader) (io.Reader, error) { return lz78.NewReader(src) },
		func(dst io.Writer, o Options) (io.WriteCloser, error) {
			w := lz78.NewWriter(dst)
			if o.LZ78 != nil {
				w.Header = *o.LZ78
			}
			return w, nil
		},
	},
	{
		WordHuff, wordhuff.Magic,
		func(src io.Reader) (io.Reader, error) { return wordhuff.NewReader(src) },
		func(dst io.Writer, _ Options) (io.WriteCloser, error) { return wordhuff.NewWriter(dst), nil },
	},
	{
		Metaword, metaword.Magic,
		func(src io.Reader) (io.Reader, error) { return metaword.NewReader(src) },
		func(dst io.Writer, _ Options) (io.WriteCloser, error) { return metaword.NewWriter(dst), nil },
	},
	{
		LBMZ, lbmz.Magic,
		newLBMZReader,
		func(dst io.Writer, o Options) (io.WriteCloser, error) {
			encode := func(source []byte) ([]byte, error) { return lbmz.Encode(source, o.LBMZ) }
			_, err := encode(nil) // only the options can be at fault
			return &sourceWriter{dst: dst, encode: encode}, err
		},
	},
	classicCodec(Classic66, classic.Table66),
	classicCodec(Classic64, classic.Table64),
}

func classicCodec(format Format, table classic.Table) codec {
	encode := func(source []byte) ([]byte, error) { return classic.Encode(bytes.NewReader(source), table) }
	return codec{
		format, "",
		func(src io.Reader) (io.Reader, error) { return classic.NewReader(src, table) },
		func(dst io.Writer, _ Options) (io.WriteCloser, error) {
			return &sourceWriter{dst: dst, encode: encode}, nil
		},
	}
}
