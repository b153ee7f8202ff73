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

func TestCDecoder(t *testing.T) { forEachTable(t, testCDecoder) }

func testCDecoder(t *testing.T, table lbmz.Table) {
	d := startCDecoder(t, table, cPeekReach)
	t.Run("golden", func(t *testing.T) {
		for name := range goldenBlobs() {
			d.compare(t, must(os.ReadFile(testdata+name)))
		}
	})
	t.Run("windows", func(t *testing.T) {
		source := slices.Concat(sample(), awkwardScript(), script(4000))
		for _, window := range windows {
			d.compare(t, encode(t, source, lbmz.Options{Table: table, Window: window, ReadFile: sampleFiles().read}))
		}
	})
	t.Run("long", func(t *testing.T) {
		d.compare(t, encode(t, script(150_000), lbmz.Options{Table: table, Window: lbmz.MaxWindow}))
		font := files{"font.bin": string(codectest.Mixed(100_000))}
		d.compare(t, encode(t, []byte(`(import "font.bin" 'font)`), lbmz.Options{Table: table, Window: 1000, ReadFile: font.read}))
	})
	t.Run("farthest match", func(t *testing.T) {
		for _, window := range []int{1000, lbmz.MaxWindow} {
			blob := encode(t, farRepeat(window-1), lbmz.Options{Table: table, Window: window})
			d.compare(t, blob)
			d.compare(t, withWindow(blob, window-1))
		}
	})
	t.Run("random bits", func(t *testing.T) {
		// They reach the symbols that no sample has.
		header, noise := encode(t, nil, lbmz.Options{Table: table})[:5], codectest.Noise(40_000)
		start := unsealed(encode(t, sample(), lbmz.Options{Table: table}))[len(header):]
		for bits := range slices.Chunk(noise, 100) {
			d.compare(t, sealed(slices.Concat(header, start[:len(start)-1-int(bits[0])], bits)))
		}
	})
	t.Run("crafted", func(t *testing.T) {
		for _, c := range craftedBlobs(t, table) {
			d.compare(t, c.blob)
		}
	})
	t.Run("cut and damaged", func(t *testing.T) {
		blob := goldenBundle(table)
		for at := range blob {
			damaged := slices.Clone(blob)
			damaged[at] ^= 1 << (at % 8)
			for _, variant := range [][]byte{blob[:at], damaged, sealed(blob[:at]), sealed(unsealed(damaged))} {
				d.compare(t, variant)
			}
		}
	})
	t.Run("missing import", func(t *testing.T) {
		for _, blob := range [][]byte{goldenBundle(table), encode(t, sample(), lbmz.Options{Table: table})} {
			for _, path := range []string{"glyphs", "glyphs.bin2", "sample.lisp"} {
				if got := d.decode(t, blob, path, lbmz.DefaultWindow); got != (outcome{Opened: cErrorNotFound, Ended: cErrorNotFound}) {
					t.Errorf("%s: got %+v", path, got)
				}
			}
		}
	})
	t.Run("buffer size", func(t *testing.T) {
		for window, needed := range map[int]int{lbmz.NoWindow: cPeekReach, 256: cPeekReach, 515: 515, lbmz.MaxWindow: lbmz.MaxWindow} {
			blob := encode(t, sample(), lbmz.Options{Table: table, Window: window})
			good := outcome{Text: string(readAll(t, open(t, blob).Script()))}
			refused := outcome{Opened: cErrorWindow, Ended: cErrorWindow}
			for size, want := range map[int]outcome{0: refused, needed - 1: refused, needed: good, 1 << 16: good} {
				if got := d.decode(t, blob, "", size); got != want {
					t.Errorf("window %d in a buffer of %d: opening gave %d, and %d bytes followed", window, size, got.Opened, len(got.Text))
				}
			}
		}
	})
}

func TestCDecoderWithShortestPeek(t *testing.T) {
	const table = lbmz.Table1 // the seeds of FuzzCDecoder try the other
	d := startCDecoder(t, table, 1, "-DLBMZ_PEEK_REACH=1")
	for _, window := range []int{lbmz.NoWindow, 1, 2, 3, 17, 64} {
		blob := encode(t, append(sample(), awkwardScript()...), lbmz.Options{Table: table, Window: max(window, 3)})
		d.compare(t, withWindow(blob, max(window, 0)))
		d.compare(t, encode(t, sample(), lbmz.Options{Table: table, Window: window}))
	}
}

func TestCDecoderFitsCortexM4(t *testing.T) { forEachTable(t, testFitsCortexM4) }

func testFitsCortexM4(t *testing.T, table lbmz.Table) {
	flags := []string{"-mcpu=cortex-m4", "-mthumb", "-Os", "-ffreestanding"}
	object := compileC(t, table, []string{"lbmz.c"}, "arm-none-eabi-gcc", append(flags, "-c")...)
	if needs := codectest.Filter(t, nil, "arm-none-eabi-nm", "--undefined-only", object); len(needs) > 0 {
		t.Errorf("the decoder needs a library:\n%s", needs)
	}
	header, _ := lbmz.CDecoder()
	state := t.TempDir() + "/state.o"
	codectest.Filter(t, []byte(header+"lbmz_stream state = {0};"), "arm-none-eabi-gcc", append(flags, "-c", "-xc", "-", "-o", state)...)

	code, arrays := sectionSize(t, object, ".text"), sectionSize(t, object, ".rodata")
	flash := map[lbmz.Table]int{lbmz.Table1: 18 << 10, lbmz.TableSmall: 4608}[table]
	for _, c := range []struct {
		what              string
		size, least, most int
	}{
		{"code", code, 1, 2 << 10},
		{"tables", arrays, 1, 16 << 10},
		{"code and tables", code + arrays, 1, flash},
		{"globals", sectionSize(t, object, ".data") + sectionSize(t, object, ".bss"), 0, 0},
		{"state", sectionSize(t, state, ".bss"), 1, 64},
	} {
		if t.Logf("%s: %d bytes", c.what, c.size); c.size < c.least || c.size > c.most {
			t.Errorf("%s must take %d to %d bytes", c.what, c.least, c.most)
		}
	}
}

// sectionSize adds up the sections of an ARM object file whose names start with prefix.
func sectionSize(t *testing.T, object, prefix string) (total int) {
	for line := range strings.Lines(string(codectest.Filter(t, nil, "arm-none-eabi-size", "-A", object))) {
		var section string
		var size int
		if fmt.Sscan(line, &section, &size); strings.HasPrefix(section, prefix) {
			total += size
		}
	}
	return total
}

func TestCFilesNameTheirTable(t *testing.T) {
	for table, name := range map[lbmz.Table]string{0: "1", lbmz.Table1: "1", lbmz.TableSmall: "small"} {
		header := must(lbmz.CFiles(table))[0]
		if want := fmt.Sprintf("#define LBMZ_TABLE %q\n", name); header.Name != "lbmz.h" || !strings.Contains(header.Text, want) {
			t.Errorf("%s of table %v lacks %q", header.Name, table, want)
		}
	}
	header, source := lbmz.CDecoder()
	if files := must(lbmz.CFiles(lbmz.Table1)); files[0].Text != header || files[1].Text != source {
		t.Error("CDecoder is not the decoder of table 1")
	}
}
