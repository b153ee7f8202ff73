package compression_test

import (
	"bytes"
	"errors"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/internal/codectest"
)

var inputFile = flag.String("input", "", "the file to benchmark, in place of generated text")

func benchmarkInput() []byte {
	if *inputFile != "" {
		return must(os.ReadFile(*inputFile))
	}
	return codectest.Text(2 << 20)
}

// BenchmarkFormats measures the formats that take any bytes.
func BenchmarkFormats(b *testing.B) {
	plain := benchmarkInput()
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

// BenchmarkNcompress measures the program compress, from a file to the null device.
func BenchmarkNcompress(b *testing.B) {
	plain := benchmarkInput()
	stored := codectest.Filter(b, plain, "compress", "-cf")
	run := func(b *testing.B, input []byte, flags string) {
		name := filepath.Join(b.TempDir(), "input")
		if err := os.WriteFile(name, input, 0o666); err != nil {
			b.Fatal(err)
		}
		b.SetBytes(int64(len(plain)))
		for b.Loop() {
			cmd, file := exec.Command("compress", flags), must(os.Open(name))
			cmd.Stdin = file
			if err := errors.Join(cmd.Run(), file.Close()); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(len(stored))/float64(len(plain)), "ratio")
	}
	b.Run("write", func(b *testing.B) { run(b, plain, "-cf") })
	b.Run("read", func(b *testing.B) { run(b, stored, "-dc") })
}

func BenchmarkDetectPlain(b *testing.B) {
	b.ReportAllocs()
	var src strings.Reader
	for b.Loop() {
		src.Reset(script)
		must(compression.NewReader(&src))
	}
}
