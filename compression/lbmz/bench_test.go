package lbmz_test

import (
	"bytes"
	"compress/flate"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path"
	"testing"
	"time"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/tokpar"
)

var scriptFolder = flag.String("scripts", "", "a folder of scripts to benchmark, joined, in place of a generated one")

func benchmarkSource(b *testing.B) (source []byte) {
	if *scriptFolder == "" {
		return script(1_000_000)
	}
	folder := os.DirFS(*scriptFolder)
	err := fs.WalkDir(folder, ".", func(name string, _ fs.DirEntry, err error) error {
		if ext := path.Ext(name); ext == ".lisp" || ext == ".lbm" {
			source = append(append(source, must(fs.ReadFile(folder, name))...), '\n')
		}
		return err
	})
	if err != nil {
		b.Fatal(err)
	}
	return source
}

// race runs ours and a peer in turns, so that a busy machine slows both alike.
// From the best run of each, it reports our speed, and our time over the peer's.
func race(b *testing.B, size int, ours func(), peerName string, peer func()) {
	best := [2]time.Duration{math.MaxInt64, math.MaxInt64}
	for b.Loop() {
		for i, run := range []func(){ours, peer} {
			start := time.Now()
			run()
			best[i] = min(best[i], time.Since(start))
		}
	}
	b.ReportMetric(float64(best[0]), "ns/op")
	b.ReportMetric(float64(size)/1e6/best[0].Seconds(), "MB/s")
	b.ReportMetric(float64(best[0])/float64(best[1]), "time/"+peerName)
}

// BenchmarkRead should take at most 3 times as long as compress/flate.
func BenchmarkRead(b *testing.B) {
	blob := encode(b, benchmarkSource(b), lbmz.Options{})
	text := readAll(b, open(b, blob).Script())
	var deflated bytes.Buffer
	w := must(flate.NewWriter(&deflated, flate.DefaultCompression))
	must(w.Write(text))
	w.Close()
	race(b, len(text),
		func() { must(io.Copy(io.Discard, must(lbmz.Open(blob)).Script())) },
		"flate", func() { must(io.Copy(io.Discard, flate.NewReader(bytes.NewReader(deflated.Bytes())))) })
}

// BenchmarkTokenize should take at most 1.3 times as long as on the plain source.
func BenchmarkTokenize(b *testing.B) {
	tokenize := func(src tokpar.CharStream) {
		for tokenizer := tokpar.NewTokenizer(src); must(tokenizer.Next()).Kind != tokpar.End; {
		}
	}
	run := func(b *testing.B, source []byte) {
		blob := encode(b, source, lbmz.Options{})
		race(b, len(source),
			func() { tokenize(must(lbmz.Open(blob)).Script()) },
			"plain", func() { tokenize(tokpar.NewTextStream(bytes.NewReader(source))) })
	}
	b.Run("scripts", func(b *testing.B) { run(b, benchmarkSource(b)) })
	b.Run("small-forms", func(b *testing.B) { run(b, smallForms(2_000_000)) })
}

func benchmarkEncode(b *testing.B, source []byte, opts lbmz.Options) {
	b.SetBytes(int64(len(source)))
	b.ReportAllocs()
	for b.Loop() {
		encode(b, source, opts)
	}
}

func BenchmarkEncode(b *testing.B) {
	b.Run("scripts", func(b *testing.B) { benchmarkEncode(b, benchmarkSource(b), lbmz.Options{}) })
	b.Run("small-forms-20MB", func(b *testing.B) { benchmarkEncode(b, smallForms(20_000_000), lbmz.Options{}) })
}

// BenchmarkEncodeRepetitive should show the same MB/s at both sizes of an input.
func BenchmarkEncodeRepetitive(b *testing.B) {
	repeat := func(unit string) func(int) []byte {
		return func(size int) []byte { return bytes.Repeat([]byte(unit), size/len(unit)) }
	}
	for _, input := range []struct {
		name string
		make func(size int) []byte
	}{
		{"one-letter", repeat("a")},
		{"zeros", repeat("0 ")},
		{"one-form", repeat("(setq n (+ n 1))")},
		{"small-forms", smallForms},
		{"random-bits", func(size int) (text []byte) {
			for _, c := range codectest.Noise(size / 2) {
				text = append(text, '0'+c&1, ' ')
			}
			return text
		}},
	} {
		for _, size := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", input.name, size), func(b *testing.B) {
				benchmarkEncode(b, input.make(size), lbmz.Options{Window: lbmz.MaxWindow})
			})
		}
	}
}
