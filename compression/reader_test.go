package compression_test

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/lz78"
	"github.com/lbm-go/lbm/compression/lzw"
)

// script comes back unchanged from every format.
const script = `(define greeting "hello, hello, hello")`

func pack(t testing.TB, plain []byte, format compression.Format, opts *compression.Options) []byte {
	t.Helper()
	var stored bytes.Buffer
	w, err := compression.NewWriter(&stored, format, opts)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := w.Write(plain); err != nil || w.Close() != nil {
		t.Fatal(format, err, w.Close())
	}
	return stored.Bytes()
}

func unpack(src io.Reader, maxSize int64) ([]byte, error) {
	r, err := compression.NewReader(src)
	if err != nil {
		return nil, err
	}
	r.MaxSize = maxSize
	return io.ReadAll(r)
}

// detectable lists the formats that NewReader knows by themselves.
var detectable = []compression.Format{
	compression.Plain, compression.Gzip, compression.LZW, compression.LZ78,
	compression.WordHuff, compression.Metaword, compression.LBMZ,
}

// packedScript returns script in the format, and the text that is read from that.
func packedScript(t testing.TB, format compression.Format) (stored, text []byte) {
	t.Helper()
	stored = pack(t, []byte(script), format, nil)
	r, err := compression.NewFormatReader(bytes.NewReader(stored), format)
	if err != nil {
		t.Fatal(err)
	}
	// lbmz may drop a space that no token needs.
	if text, err = io.ReadAll(r); err != nil || !bytes.HasSuffix(text, []byte(`"hello, hello, hello")`)) ||
		format != compression.LBMZ && string(text) != script {
		t.Fatalf("%s: got %q and error %v", format, text, err)
	}
	return stored, text
}

func TestFormatsByName(t *testing.T) {
	for _, format := range compression.Formats() {
		if got, err := compression.ParseFormat(string(format)); got != format || err != nil {
			t.Errorf("ParseFormat(%q) = %q, %v", format, got, err)
		}
		packedScript(t, format)
	}
	if _, err := compression.ParseFormat("zip"); err == nil || !strings.Contains(err.Error(), "lz78, wordhuff") {
		t.Errorf("an unknown name gave %v", err)
	}
}

func TestDetection(t *testing.T) {
	for _, format := range detectable {
		stored, text := packedScript(t, format)
		src := bufio.NewReader(iotest.OneByteReader(bytes.NewReader(stored)))
		if got, err := compression.Detect(src); got != format || err != nil {
			t.Errorf("Detect of %s = %s, %v", format, got, err)
		}
		r, err := compression.NewReader(src)
		if err != nil || r.Format() != format {
			t.Fatalf("NewReader of %s = %+v, %v", format, r, err)
		}
		if err := iotest.TestReader(r, text); err != nil {
			t.Errorf("%s: %v", format, err)
		}
	}
}

// An endOnce fails if it is read after its end, where a terminal would wait.
type endOnce struct {
	io.Reader
	ended bool
}

func (r *endOnce) Read(p []byte) (int, error) {
	if r.ended {
		return 0, errors.New("read after the end")
	}
	n, err := r.Reader.Read(p)
	r.ended = err != nil
	return n, err
}

func TestAlmostMagicIsPlain(t *testing.T) {
	for _, plain := range []string{"", "\x1f", "\x1f(", "\xac\xba\xad", "\xac\xba\xad\xbb", "\x9fW", "\xc1"} {
		if got, err := unpack(&endOnce{Reader: strings.NewReader(plain)}, 0); string(got) != plain || err != nil {
			t.Errorf("%q gave %q and error %v", plain, got, err)
		}
	}
}

// Text is known by one byte, be that ASCII, a UTF-8 lead or part of a byte-order mark.
func TestTextNeedsOneByte(t *testing.T) {
	waited := errors.New("waited for more")
	for first := range 256 {
		if first == 0x1f || 0x80 <= first && first < 0xc2 {
			continue
		}
		r, err := compression.NewReader(io.MultiReader(bytes.NewReader([]byte{byte(first)}), iotest.ErrReader(waited)))
		if err != nil || r.Format() != compression.Plain {
			t.Fatalf("%#x gave %+v and error %v", first, r, err)
		}
		if n, err := r.Read(make([]byte, 100)); n != 1 || err != nil {
			t.Errorf("%#x: Read = %d, %v", first, n, err)
		}
	}
	if _, err := compression.Detect(bufio.NewReader(iotest.ErrReader(waited))); err != waited {
		t.Errorf("Detect of a failing reader gave %v", err)
	}
}

func TestMaxSize(t *testing.T) {
	for _, format := range detectable {
		stored, text := packedScript(t, format)
		size := int64(len(text))
		if got, err := unpack(bytes.NewReader(stored), size); err != nil || !bytes.Equal(got, text) {
			t.Errorf("%s at the limit: got %q and error %v", format, got, err)
		}
		got, err := unpack(bytes.NewReader(stored), size-1)
		if !errors.Is(err, compression.ErrTooLarge) || !bytes.Equal(got, text[:size-1]) {
			t.Errorf("%s over the limit: got %q and error %v", format, got, err)
		}
	}
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func TestBlobSizeLimit(t *testing.T) {
	for size, tooLarge := range map[int64]bool{64 << 20: false, 64<<20 + 1: true} {
		_, err := compression.NewReader(io.LimitReader(io.MultiReader(strings.NewReader(lbmz.Magic), zeros{}), size))
		if errors.Is(err, compression.ErrTooLarge) != tooLarge {
			t.Errorf("%d bytes gave %v", size, err)
		}
	}
}

func TestErrorsHaveCommonCauses(t *testing.T) {
	for format, want := range map[compression.Format]error{
		compression.Gzip: compression.ErrChecksum, compression.WordHuff: compression.ErrChecksum,
		compression.Metaword: compression.ErrChecksum, compression.LBMZ: compression.ErrCorrupt,
	} {
		stored, _ := packedScript(t, format)
		stored[len(stored)-1] ^= 1
		if _, err := unpack(bytes.NewReader(stored), 0); !errors.Is(err, want) {
			t.Errorf("%s: got error %v, want %v", format, err, want)
		}
	}
	stored, _ := packedScript(t, compression.Gzip)
	for cut := 2; cut < len(stored); cut++ {
		_, err := unpack(bytes.NewReader(stored[:cut]), 0)
		codectest.CheckFault(t, err, cut)
	}
}

func TestOptions(t *testing.T) {
	opts := &compression.Options{LZW: lzw.Options{Bits: 12, NonBlock: true}, LZ78: &lz78.Header{Mode: 0o700}}
	if stored := pack(t, nil, compression.LZW, opts); string(stored) != "\x1f\x9d\x0c" {
		t.Errorf("the .Z header is % x", stored)
	}
	for format, want := range map[compression.Format]fs.FileMode{compression.LZ78: 0o700, compression.LZW: 0} {
		r, err := compression.NewReader(bytes.NewReader(pack(t, nil, format, opts)))
		if err != nil {
			t.Fatal(err)
		}
		if mode, ok := r.Mode(); mode != want || ok != (want != 0) {
			t.Errorf("%s: Mode() = %v, %v", format, mode, ok)
		}
	}
}

func TestWriterErrorsStick(t *testing.T) {
	for _, format := range compression.Formats() {
		reader, closedPipe := io.Pipe()
		reader.Close()
		w, err := compression.NewWriter(closedPipe, format, nil)
		if err != nil {
			t.Fatal(err)
		}
		io.WriteString(w, script)
		closeErr := w.Close()
		if _, err := io.WriteString(w, script); closeErr != io.ErrClosedPipe || w.Close() != closeErr || err == nil {
			t.Errorf("%s: Close gave %v and the next Write %v", format, closeErr, err)
		}
	}
}

func FuzzNewReader(f *testing.F) {
	for _, format := range detectable {
		stored, _ := packedScript(f, format)
		f.Add(stored)
	}
	f.Fuzz(func(t *testing.T, stored []byte) {
		const limit = 5000
		got, err := unpack(iotest.OneByteReader(bytes.NewReader(stored)), limit)
		if len(got) > limit {
			t.Fatalf("got %d bytes, over the limit", len(got))
		}
		format, _ := compression.Detect(bufio.NewReader(bytes.NewReader(stored)))
		switch {
		case errors.Is(err, compression.ErrTooLarge):
		case format == compression.Plain && (err != nil || !bytes.Equal(got, stored)):
			t.Fatalf("plain input gave %q and error %v", got, err)
		case err != nil && format != compression.LBMZ:
			codectest.CheckFault(t, err, len(stored))
		}
	})
}
