package device_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestShippedProfiles(t *testing.T) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	file, _ := w.Create("hello.txt")
	file.Write([]byte{1, 2, 3})
	w.Close()

	for name := range shippedProfiles {
		cases, err := os.ReadFile("testdata/" + name + ".txt")
		if err != nil {
			t.Fatal(err)
		}
		for _, paragraph := range strings.Split(strings.TrimSpace(string(cases)), "\n\n")[1:] {
			b := newBench(t, name)
			b.must(b.Interp().Set("archive", archive.Bytes()))
			b.must(b.Interp().Register("feed", func(input lisp.Symbol, args ...lisp.Value) error {
				values := make([]any, len(args))
				for i, arg := range args {
					values[i] = arg
				}
				return b.Feed(string(input), values...)
			}))
			for _, line := range strings.Split(paragraph, "\n") {
				source, want, _ := strings.Cut(line, " => ")
				got := b.eval(source)
				if part, fails := strings.CutPrefix(want, "error "); got != want && !(fails && strings.Contains(got, ": "+part)) {
					t.Errorf("%s: %s\n got %s\nwant %s", name, source, got, want)
				}
			}
		}
	}
}

// An error that names a place in the profile, for arguments of the kinds that its functions take, shows a fault there.
func TestEveryShippedFunctionRuns(t *testing.T) {
	faulty := regexp.MustCompile(`variable_not_bound|expected .* arguments?, got|is not a function|panic`)
	for name := range shippedProfiles {
		for _, argument := range []string{"1", `"ab"`} {
			b := newBench(t, name)
			b.eval(`(i2c-start) (esp-now-start) (ble-start-app) (nvs-qml-init)`)
			for _, function := range profileOf(t, name).Names() {
				doc, _ := b.Interp().Doc(function)
				form, _, _ := strings.Cut(doc, "\n")
				count := strings.Count(form, " ") - strings.Count(form, "...")
				if got := b.eval(fmt.Sprintf("(%s%s)", function, strings.Repeat(" "+argument, count))); faulty.MatchString(got) {
					t.Errorf("%s: %s with %s: %s", name, form, argument, got)
				}
			}
		}
	}
}

func TestLimitOnUnzippedFiles(t *testing.T) {
	b := newBench(t, "vesc-express")
	for size, want := range map[uint64]string{64 << 20: "unexpected EOF", 64<<20 + 1: "larger than the limit"} {
		var archive bytes.Buffer
		w := zip.NewWriter(&archive)
		w.CreateRaw(&zip.FileHeader{Name: "empty", UncompressedSize64: size})
		w.Close()
		b.must(b.Interp().Set("archive", archive.Bytes()))
		if got := b.eval("(unzip archive 0)"); !strings.Contains(got, want) {
			t.Errorf("a file that claims %d bytes: got %s, want %s", size, got, want)
		}
	}
}
