package lbmz_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lbmz"
)

func TestCDecoder(t *testing.T) {
	d := startCDecoder(t, cPeekReach)
	t.Run("golden", func(t *testing.T) {
		for name := range goldenBlobs() {
			d.compare(t, must(os.ReadFile(testdata+name)))
		}
	})
	t.Run("windows", func(t *testing.T) {
		source := slices.Concat(sample(), awkwardScript(), script(4000))
		for _, window := range windows {
			d.compare(t, encode(t, source, lbmz.Options{Window: window, ReadFile: sampleFiles().read}))
		}
	})
	t.Run("long", func(t *testing.T) {
		d.compare(t, encode(t, script(150_000), lbmz.Options{Window: lbmz.MaxWindow}))
		d.compare(t, bundle(t, "font.bin", string(codectest.Mixed(100_000)), 1000))
	})
	t.Run("farthest match", func(t *testing.T) {
		for _, window := range []int{1000, lbmz.MaxWindow} {
			blob := encode(t, farRepeat(window-1), lbmz.Options{Window: window})
			d.compare(t, blob)
			d.compare(t, withWindow(blob, window-1))
		}
	})
	t.Run("crafted", func(t *testing.T) {
		for _, c := range craftedBlobs(t) {
			d.compare(t, c.blob)
		}
	})
	t.Run("cut and damaged", func(t *testing.T) {
		blob := goldenBundle()
		for at := range blob {
			damaged := slices.Clone(blob)
			damaged[at] ^= 1 << (at % 8)
			for _, variant := range [][]byte{blob[:at], damaged, sealed(blob[:at]), sealed(unsealed(damaged))} {
				d.compare(t, variant)
			}
		}
	})
	t.Run("missing import", func(t *testing.T) {
		for _, blob := range [][]byte{goldenBundle(), encode(t, sample(), lbmz.Options{})} {
			for _, path := range []string{"glyphs", "glyphs.bin2", "sample.lisp"} {
				if got := d.decode(t, blob, path, lbmz.DefaultWindow); got != (outcome{Opened: cErrorNotFound, Ended: cErrorNotFound}) {
					t.Errorf("%s: got %+v", path, got)
				}
			}
		}
	})
	t.Run("buffer size", func(t *testing.T) {
		for window, needed := range map[int]int{lbmz.NoWindow: cPeekReach, 256: cPeekReach, 515: 515, lbmz.MaxWindow: lbmz.MaxWindow} {
			blob := encode(t, sample(), lbmz.Options{Window: window})
			good, refused := outcome{Text: string(readAll(t, open(t, blob).Script()))}, outcome{Opened: cErrorWindow, Ended: cErrorWindow}
			for size, want := range map[int]outcome{0: refused, needed - 1: refused, needed: good, 1 << 16: good} {
				if got := d.decode(t, blob, "", size); got != want {
					t.Errorf("window %d in a buffer of %d: opening gave %d, and %d bytes followed", window, size, got.Opened, len(got.Text))
				}
			}
		}
	})
}

func TestCDecoderWithShortestPeek(t *testing.T) {
	d := startCDecoder(t, 1, "-DLBMZ_PEEK_REACH=1")
	for _, window := range []int{lbmz.NoWindow, 1, 2, 3, 17, 64} {
		blob := encode(t, append(sample(), awkwardScript()...), lbmz.Options{Window: max(window, 3)})
		d.compare(t, withWindow(blob, max(window, 0)))
		d.compare(t, encode(t, sample(), lbmz.Options{Window: window}))
	}
}

func TestCDecoderFitsCortexM4(t *testing.T) {
	flags := []string{"-mcpu=cortex-m4", "-mthumb", "-Os", "-ffreestanding"}
	object := compileC(t, "arm-none-eabi-gcc", append(flags, "-c")...)
	if needs := codectest.Filter(t, nil, "arm-none-eabi-nm", "--undefined-only", object); len(needs) > 0 {
		t.Errorf("the decoder needs a library:\n%s", needs)
	}
	header, _ := lbmz.CDecoder()
	state := t.TempDir() + "/state.o"
	codectest.Filter(t, []byte(header+"lbmz_stream state = {0};"), "arm-none-eabi-gcc", append(flags, "-c", "-xc", "-", "-o", state)...)

	for _, c := range []struct {
		what, object, section string
		least, most           int
	}{
		{"code", object, ".text", 1, 2 << 10},
		{"tables", object, ".rodata", 1, 16 << 10},
		{"initialized globals", object, ".data", 0, 0},
		{"zeroed globals", object, ".bss", 0, 0},
		{"state", state, ".bss", 1, 64},
	} {
		total := 0
		for line := range strings.Lines(string(codectest.Filter(t, nil, "arm-none-eabi-size", "-A", c.object))) {
			var section string
			var size int
			if fmt.Sscan(line, &section, &size); strings.HasPrefix(section, c.section) {
				total += size
			}
		}
		if t.Logf("%s: %d bytes", c.what, total); total < c.least || total > c.most {
			t.Errorf("%s must take %d to %d bytes", c.what, c.least, c.most)
		}
	}
}
