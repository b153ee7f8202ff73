package compression_test

import (
	"bytes"
	"flag"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/internal/codectest"
)

var inputFile = flag.String("input", "", "the file for BenchmarkFormats, in place of generated text")

// BenchmarkFormats measures the formats that take any bytes.
func BenchmarkFormats(b *testing.B) {
	plain := codectest.Text(2 << 20)
	if *inputFile != "" {
		plain = must(os.ReadFile(*inputFile))
	}
	for _, format := range []compression.Format{
		compression.Gzip, compression.LZW, compression.LZ78, compression.WordHuff, compression.Metaword,
	} {
		stored := pack(b, plain, format, nil)
		b.Run(string(format)+"/write", func(b *testing.B) {
			b.SetBytes(int64(len(plain)))
			for b.Loop() {
				w := must(compression.NewWriter(io.Discard, format, nil))
				must(w.Write(plain))
				w.Close()
			}
			b.ReportMetric(float64(len(stored)), "bytes")
			b.ReportMetric(float64(len(stored))/float64(len(plain)), "ratio")
		})
		b.Run(string(format)+"/read", func(b *testing.B) {
			b.SetBytes(int64(len(plain)))
			for b.Loop() {
				must(io.Copy(io.Discard, must(compression.NewReader(bytes.NewReader(stored)))))
			}
		})
	}
}

func BenchmarkDetectPlain(b *testing.B) {
	b.ReportAllocs()
	var src strings.Reader
	for b.Loop() {
		src.Reset(script)
		must(compression.NewReader(&src))
	}
}
