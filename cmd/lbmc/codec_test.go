package main

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression"
)

func TestCodecsKeepAnyFile(t *testing.T) {
	for codec, extension := range map[string]string{"gzip": ".gz", "lzw": ".Z", "lz78": ".lz78", "wordhuff": ".wh", "metaword": ".mw"} {
		t.Run(codec, func(t *testing.T) {
			data := noise(100_000) + strings.Repeat(script, 2000)
			f := newFolder(t, files{"data.bin": data})
			f.ok("-codec", codec, "data.bin")
			packed := f.read("data.bin" + extension)
			r, err := compression.NewReader(strings.NewReader(packed))
			f.Must(err)
			f.Equal(string(r.Format()), codec)
			f.Equal(f.ok("-d", "data.bin"+extension), data)
			f.Equal(f.succeeded(f.Pipe(packed, "-d", "-codec", codec)), data)
			f.Equal(f.succeeded(f.Pipe(f.ok("-codec", codec), "-d")), "")
		})
	}
}

func TestLZ78AsAFilter(t *testing.T) {
	f := newFolder(t, nil)
	const sizes = "<stdin>: compressed 18 bytes, uncompressed 11 bytes, space saving -63.64%\n"
	packed, _ := hex.DecodeString("acbaadbaa481000085252631862d6c610000")
	f.Equal(f.Pipe("abababababa", "-codec", "lz78", "-v"), result{Stdout: string(packed), Stderr: sizes})
	f.Equal(f.Pipe(string(packed), "-codec", "lz78", "-v", "-d"), result{Stdout: "abababababa", Stderr: sizes})
	f.Equal(f.Run("-codec", "lz78", "-v").Stderr, "<stdin>: compressed 10 bytes, uncompressed 0 bytes\n")
	f.failed(f.Pipe(script, "-codec", "lz78", "-d"), "<stdin>: lz78: offset 0")
}

func TestClassic(t *testing.T) {
	f := newFolder(t, files{"a.lisp": "(define apa 1)", "b.lisp": "(a\n b_c)"})
	for codec, want := range map[string]string{"classic66": "370000007f66d4337dec61", "classic64": "3800000090cf3c7aa379f5"} {
		f.ok("-codec", codec, "a.lisp")
		f.Equal(hex.EncodeToString([]byte(f.read("a."+codec))), want)
		f.Equal(f.ok("-d", "-codec", codec, "a."+codec), "(define apa 1)")
		f.failed(f.Run("-d", "a."+codec), "need -codec")
		f.failed(f.Run("-codec", codec, "b.lisp"), "b.lisp:2:3: "+codec+" has no code for")
	}
}

func TestDamagedInput(t *testing.T) {
	f := newFolder(t, files{"out": "old"})
	blob := f.succeeded(f.Pipe(script, "-"))
	for damaged, message := range map[string]string{
		"":                           "<stdin>: ",
		blob[:1]:                     "<stdin>: ",
		blob[:len(blob)-1]:           "truncated or damaged",
		blob[:2] + "\x21" + blob[3:]: "newer version",
	} {
		f.failed(f.Pipe(damaged, "-d"), message)
		f.failed(f.Pipe(damaged, "-l", "-"), message)
	}
	long := f.succeeded(f.Pipe(noise(300_000), "-codec", "lz78"))
	f.failed(f.Pipe(long[:250_000], "-d", "-o", "out"), "<stdin>: lz78: offset 250000")
	f.holds(files{"out": "old"})
}

func TestCompare(t *testing.T) {
	text := strings.Repeat("(define big_one 1)\n", 100)
	f := newFolder(t, nil)
	lines := strings.Split(f.succeeded(f.Pipe(text, "-compare", "-window", "0", "-")), "\n")
	f.Equal(lines[0], "<stdin>: 1900 bytes")
	for i, codec := range []string{"gzip", "lzw", "lz78", "wordhuff", "metaword", "lbmz"} {
		args := []string{"-codec", codec}
		if codec == "lbmz" {
			args = append(args, "-window", "0")
		}
		size := len(f.succeeded(f.Pipe(text, args...)))
		row := strings.Fields(lines[2+i])
		f.Equal(row[:3], []string{codec, strconv.Itoa(size), fmt.Sprintf("%.3f", float64(size)/1900)})
		f.Equal(len(row), 5)
	}
	f.Contains(lines[8], "classic66", "does not apply: 1:12: ")
	f.Contains(f.ok("-compare", "-"), "<stdin>: 0 bytes\n")
	f.holds(files{})
}
