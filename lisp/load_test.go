package lisp_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"
	"unicode/utf16"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
)

func (r *rig) load(name string, data []byte) (lisp.Value, error) {
	return r.Load(r.ctx, name, bytes.NewReader(data))
}

func packed(t testing.TB, format compression.Format, source string) []byte {
	t.Helper()
	var out bytes.Buffer
	w, err := compression.NewWriter(&out, format, nil)
	if err == nil {
		_, err = io.WriteString(w, source)
	}
	if err == nil {
		err = w.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func blobOf(t testing.TB, source string, opts lbmz.Options) []byte {
	t.Helper()
	blob, err := lbmz.Encode([]byte(source), opts)
	if err != nil {
		t.Fatal(err)
	}
	return blob
}

var detectedFormats = []compression.Format{
	compression.Plain, compression.LBMZ, compression.Gzip, compression.LZW, compression.LZ78, compression.WordHuff, compression.Metaword,
}

func TestLoadEveryFormat(t *testing.T) {
	const source = "; squares\n(defun SQUARE (x) (* x x))\n(list \"räv\" (square 7))"
	for _, format := range detectedFormats {
		t.Run(string(format), func(t *testing.T) {
			data := packed(t, format, source)
			r := newRig(t, lisp.Options{FS: fstest.MapFS{"script": {Data: data}}})
			r.prints(`("räv" 49)`)(r.load("script", data))
			r.prints(`("räv" 49)`)(r.Load(r.ctx, "script", iotest.OneByteReader(bytes.NewReader(data))))
			r.gives(`(load "script")`, `("räv" 49)`)
			r.prints("nil")(r.load("empty", packed(t, format, "")))
		})
	}
}

func TestLoadClassicThroughItsReader(t *testing.T) {
	for _, format := range []compression.Format{compression.Classic66, compression.Classic64} {
		r := newRig(t, lisp.Options{})
		text, err := compression.NewFormatReader(bytes.NewReader(packed(t, format, "(+ 1 2)")), format)
		r.must(err)
		r.prints("3")(r.Load(r.ctx, "classic", text))
	}
}

func TestDamagedBlobsRunNothing(t *testing.T) {
	r := newRig(t, lisp.Options{})
	blob := blobOf(t, `(print "first") (print "second")`, lbmz.Options{})
	for i := len(lbmz.Magic); i < len(blob); i++ {
		wantError(t, errorOf(r.load("cut.lbmz", blob[:i])), "read_error", "cut.lbmz: lbmz: ")
		for bit := range 8 {
			damaged := bytes.Clone(blob)
			damaged[i] ^= 1 << bit
			wantError(t, errorOf(r.load("damaged.lbmz", damaged)), "read_error", "damaged.lbmz: lbmz: ")
		}
	}
	wantIs(t, errorOf(r.load("cut.lbmz", blob[:len(blob)-1])), lbmz.ErrCorrupt)
	newer := bytes.Clone(blob)
	newer[len(lbmz.Magic)] = 0xFF
	wantIs(t, errorOf(r.load("newer.lbmz", newer)), lbmz.ErrVersion)
	wantSame(t, r.printed.String(), "")
	r.prints("t")(r.load("whole.lbmz", blob))
}

func TestLoadOfATruncatedStream(t *testing.T) {
	for _, format := range []compression.Format{compression.Gzip, compression.LZ78, compression.WordHuff, compression.Metaword} {
		data := packed(t, format, strings.Repeat("(+ 1 2)\n", 100))
		err := errorOf(newRig(t, lisp.Options{}).load("cut", data[:len(data)-2]))
		wantIs(t, wantError(t, err, "read_error", "cut"), io.ErrUnexpectedEOF)
	}
}

func TestLoadFromAFailingReader(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for _, before := range []string{"", "(print 1) (print 2", lbmz.Magic} {
		_, err := r.Load(r.ctx, "net.lisp", io.MultiReader(strings.NewReader(before), iotest.ErrReader(io.ErrClosedPipe)))
		wantIs(t, wantError(t, err, "read_error", "net.lisp"), io.ErrClosedPipe)
	}
	wantSame(t, r.printed.String(), "1\n")
}

func TestLoadRunsEachFormAsItArrives(t *testing.T) {
	source, feed := io.Pipe()
	ran := make(chan struct{})
	r := newRig(t, lisp.Options{Stdout: onPrint(func() { close(ran) })})
	go func() {
		defer feed.Close()
		io.WriteString(feed, "(print 1)")
		select {
		case <-ran:
			io.WriteString(feed, "'second")
		case <-r.ctx.Done():
		}
	}()
	r.prints("second")(r.Load(r.ctx, "pipe", source))
}

func TestPositionsInBlobs(t *testing.T) {
	const source = "; comment\n\n  (car 1)"
	r := newRig(t, lisp.Options{})
	e := wantError(t, errorOf(r.load("app.lbmz", blobOf(t, source, lbmz.Options{Name: "app.lisp", KeepLines: true}))), "type_error")
	wantSame(t, e.Pos, lisp.Position{File: "app.lisp", Line: 3})
	e = wantError(t, errorOf(r.load("app.lbmz", blobOf(t, source, lbmz.Options{}))), "type_error")
	wantSame(t, e.Pos, lisp.Position{File: "app.lbmz", Line: 1, Column: 1})
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	const source = "; å\n(def text \"å\n😀\")\n(defun fail ()\n  (car 1))\n"
	wide := func(order binary.AppendByteOrder, text string) (data []byte) {
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return data
	}
	crlf := strings.ReplaceAll(source, "\n", "\r\n")
	for name, data := range map[string][]byte{
		"clean": []byte(source), "BOM": []byte("\uFEFF" + source), "CRLF": []byte(crlf), "CR": []byte(strings.ReplaceAll(source, "\n", "\r")),
		"UTF-16LE": wide(binary.LittleEndian, "\uFEFF"+crlf), "UTF-16BE": wide(binary.BigEndian, "\uFEFF"+source),
		"UTF-16LE with no mark": wide(binary.LittleEndian, source),
	} {
		const file = "mina filer/räv.lisp"
		for route, main := range map[string]string{
			"Load": "", "load": `(load "räv.lisp")`, "import": `(import "räv.lisp" 'code) (read-eval-program code)`,
		} {
			t.Run(name+" by "+route, func(t *testing.T) {
				r := newRig(t, lisp.Options{FS: fstest.MapFS{file: {Data: data}}})
				if main == "" {
					r.must(errorOf(r.load(file, data)))
				} else {
					r.must(errorOf(r.load("mina filer/main.lisp", []byte(main))))
				}
				r.gives("text", `"å\n😀"`)
				wantSame(t, r.raises("(fail)", "type_error").Pos, lisp.Position{File: file, Line: 5, Column: 3})
			})
		}
	}
}
