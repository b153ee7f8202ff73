package main

import (
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/lbm-go/lbm/compression"
)

// measure reports the peak resident size of runs of lbm.
func (f folder) measure(b *testing.B, wantCode int, args ...string) {
	// A child starts with the peak of its parent, so that must be small.
	debug.FreeOSMemory()
	f.Must(os.WriteFile("/proc/self/clear_refs", []byte("5"), 0))
	var peak int64
	for b.Loop() {
		cmd := f.Command(args...)
		cmd.Stdout = io.Discard
		f.failed(f.Finish(cmd), wantCode)
		peak = max(peak, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss))
	}
	b.ReportMetric(float64(peak)*1024/1e6, "peak-MB")
}

func BenchmarkHostileScript(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(hostileScripts())) {
		b.Run(name, func(b *testing.B) {
			newFolder(b, hostileScripts()).measure(b, 1, "-timeout", "1s", "-max-memory", "64MiB", name)
		})
	}
}

func BenchmarkLargeBlob(b *testing.B) {
	f := newFolder(b, nil)
	f.Write("large.lbmz", f.compress(compression.LBMZ, smallForms(20e6)))
	f.measure(b, 0, "large.lbmz")
}

func BenchmarkHugeValue(b *testing.B) { newFolder(b, nil).measure(b, 0, "-e", hugeValue) }

func smallForms(size int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for text.WriteString("(define n 0)\n"); text.Len() < size; {
		fmt.Fprintf(&text, "(setq n (mod (+ n %d) %d))\n", random.IntN(1e6), 1+random.IntN(1e6))
	}
	return text.String()
}
