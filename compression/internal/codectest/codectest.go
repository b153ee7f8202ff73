// Package codectest is the test suite that the streaming codecs share.
package codectest

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A Reader is a codec's reader.
type Reader interface {
	io.ReadCloser
	Reset(io.Reader) error
}

// A Writer is a codec's writer.
type Writer interface {
	io.WriteCloser
	Reset(io.Writer)
}

// A Codec describes a format to the suite.
type Codec struct {
	Golden    string // the name of its golden file
	NewReader func(io.Reader) (Reader, error)
	NewWriter func(io.Writer) Writer

	SeesTruncation bool // every cut is an error
	SeesDamage     bool // no changed byte gives wrong text
	// Seal, for a format with checksums, stores crc for the check that failed at data[0].
	Seal func(data []byte, crc uint32)
}

// Compress returns the compressed form of plain.
func (c Codec) Compress(t testing.TB, plain []byte) []byte {
	t.Helper()
	var out bytes.Buffer
	writeAll(t, c.NewWriter(&out), plain, len(plain)+1)
	return out.Bytes()
}

// Decompress returns what can be read from blob, and the error that ends it.
func (c Codec) Decompress(blob []byte) ([]byte, error) { return c.readAll(bytes.NewReader(blob)) }

func (c Codec) readAll(src io.Reader) ([]byte, error) {
	r, err := c.NewReader(src)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

// Restores checks that blob holds plain.
func (c Codec) Restores(t testing.TB, blob, plain []byte) {
	t.Helper()
	if got, err := c.Decompress(blob); err != nil || !bytes.Equal(got, plain) {
		t.Fatalf("got %d bytes and error %v, want the original %d", len(got), err, len(plain))
	}
}

func writeAll(t testing.TB, w Writer, plain []byte, chunkSize int) {
	t.Helper()
	for chunk := range slices.Chunk(plain, chunkSize) {
		if n, err := w.Write(chunk); n != len(chunk) || err != nil {
			t.Fatalf("Write of %d bytes = %d, %v", len(chunk), n, err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
}

// Run runs the suite.
func (c Codec) Run(t *testing.T) {
	t.Run("RoundTrip", c.roundTrip)
	t.Run("Golden", c.golden)
	t.Run("Pieces", c.pieces)
	t.Run("Truncation", c.truncation)
	t.Run("Damage", c.damage)
	t.Run("FailingSource", c.failingSource)
	t.Run("FailingDestination", c.failingDestination)
	t.Run("ResetAndClose", c.resetAndClose)
	t.Run("BoundedMemory", c.boundedMemory)
}

func (c Codec) roundTrip(t *testing.T) {
	for name, plain := range map[string][]byte{
		"text": Text(300_000), "noise": Noise(300_000), "mixed": Mixed(1_200_000),
		"zeros": make([]byte, 3<<20), "pairs": bytes.Repeat([]byte("a "), 600_000),
	} {
		t.Run(name, func(t *testing.T) { c.Restores(t, c.Compress(t, plain), plain) })
	}
	for n := range 40 {
		for _, plain := range [][]byte{Text(n), make([]byte, n)} {
			c.Restores(t, c.Compress(t, plain), plain)
		}
	}
}

func (c Codec) golden(t *testing.T) {
	plain := Mixed(32_000)
	c.Restores(t, Golden(t, c.Golden, c.Compress(t, plain)), plain)
}

// pieces checks that it does not matter how input and output are cut up.
func (c Codec) pieces(t *testing.T) {
	plain := Mixed(40_000)
	blob := c.Compress(t, plain)
	for _, size := range []int{1, 7, 4096} {
		var out bytes.Buffer
		if writeAll(t, c.NewWriter(&out), plain, size); !bytes.Equal(out.Bytes(), blob) {
			t.Errorf("writes of %d bytes give another stream", size)
		}
	}
	for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
		r, err := c.NewReader(wrap(bytes.NewReader(blob)))
		if err != nil {
			t.Fatal(err)
		}
		if err := iotest.TestReader(r, plain); err != nil {
			t.Errorf("%.200v", err)
		}
	}
}

// eachVariant decodes, with one reused Reader, a variant of a short stream for
// each of its offsets.
func (c Codec) eachVariant(t *testing.T, vary func(blob []byte, at int) []byte, check func(at int, plain, got []byte, err error)) {
	plain := append(Text(1500), Mixed(1200)...)
	blob := c.Compress(t, plain)
	r, err := c.NewReader(bytes.NewReader(blob))
	if err != nil {
		t.Fatal(err)
	}
	for at := range blob {
		variant := vary(slices.Clone(blob), at)
		resetErr := r.Reset(bytes.NewReader(variant))
		got, err := io.ReadAll(r)
		if resetErr != nil && err != resetErr {
			t.Fatalf("at %d: Reset gave %v, and Read %v", at, resetErr, err)
		}
		if err != nil {
			CheckFault(t, err, len(variant))
			if _, again := r.Read(make([]byte, 1)); again != err || r.Close() != err {
				t.Fatalf("at %d: the error %v did not stick", at, err)
			}
		}
		check(at, plain, got, err)
	}
}

// CheckFault checks that err has a known cause, and an offset within size.
func CheckFault(t testing.TB, err error, size int) {
	t.Helper()
	var fault *stream.Error
	if !errors.As(err, &fault) || fault.Offset < 0 || fault.Offset > int64(size) {
		t.Fatalf("the error %q has no offset within %d bytes", err, size)
	}
	causes := []error{stream.ErrHeader, stream.ErrCorrupt, stream.ErrChecksum, io.ErrUnexpectedEOF}
	if !slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) }) {
		t.Fatalf("the error %q has no known cause", err)
	}
}

func (c Codec) truncation(t *testing.T) {
	cut := func(blob []byte, at int) []byte { return blob[:at] }
	c.eachVariant(t, cut, func(at int, plain, got []byte, err error) {
		if !bytes.HasPrefix(plain, got) || (err != nil || c.SeesTruncation) && !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Fatalf("cut at %d: got %d bytes and error %v", at, len(got), err)
		}
	})
}

func (c Codec) damage(t *testing.T) {
	flip := func(blob []byte, at int) []byte {
		blob[at] ^= 1 << (at % 8)
		return blob
	}
	c.eachVariant(t, flip, func(at int, plain, got []byte, err error) {
		if at == 0 && !errors.Is(err, stream.ErrHeader) {
			t.Fatalf("wrong magic: got error %v", err)
		}
		if c.SeesDamage && (!bytes.HasPrefix(plain, got) || err == nil && len(got) < len(plain)) {
			t.Fatalf("change at %d: got wrong text and error %v", at, err)
		}
	})
	if c.SeesTruncation {
		if _, err := c.Decompress(append(c.Compress(t, Text(100)), 0)); !errors.Is(err, stream.ErrCorrupt) {
			t.Errorf("a byte after the end: got error %v", err)
		}
	}
}

func (c Codec) failingSource(t *testing.T) {
	blob, failure := c.Compress(t, Text(5000)), errors.New("unplugged")
	for _, at := range []int{0, 1, 4, 9, len(blob) / 2, len(blob) - 1, len(blob)} {
		if _, err := c.readAll(io.MultiReader(bytes.NewReader(blob[:at]), iotest.ErrReader(failure))); err != failure {
			t.Errorf("failure at %d: got error %v", at, err)
		}
	}
}

// A fullDisk takes room bytes, and then reports err, even if that is nil.
type fullDisk struct {
	room int
	err  error
}

func (d *fullDisk) Write(p []byte) (int, error) {
	n := min(len(p), d.room)
	if d.room -= n; n < len(p) {
		return n, d.err
	}
	return n, nil
}

func (c Codec) failingDestination(t *testing.T) {
	plain, failure := Noise(100_000), errors.New("disk full")
	size := len(c.Compress(t, plain))
	for _, room := range []int{0, 50_000, size - 1} {
		for reported, want := range map[error]error{failure: failure, nil: io.ErrShortWrite} {
			w := c.NewWriter(&fullDisk{room, reported})
			if _, err := w.Write(plain); err != nil && err != want {
				t.Errorf("room for %d: Write gave %v", room, err)
			}
			closeErr := w.Close()
			if _, err := w.Write(plain); closeErr != want || err != want || w.Close() != want {
				t.Errorf("room for %d: Close gave %v and the next Write %v, want %v", room, closeErr, err, want)
			}
		}
	}
}

func (c Codec) resetAndClose(t *testing.T) {
	plain, other := Text(5000), Mixed(200_000)
	blob := c.Compress(t, plain)

	var out bytes.Buffer
	w := c.NewWriter(&fullDisk{})
	w.Write(other) // may fail, which Reset must forget too
	w.Reset(&out)
	writeAll(t, w, plain, 100)
	if _, err := w.Write(plain); !errors.Is(err, fs.ErrClosed) || w.Close() != nil || !bytes.Equal(out.Bytes(), blob) {
		t.Errorf("a reused Writer gave %d bytes, want %d; Write after Close gave %v", out.Len(), len(blob), err)
	}

	r, err := c.NewReader(bytes.NewReader(c.Compress(t, other)))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := io.ReadFull(r, make([]byte, 1000)); err != nil || r.Close() != nil {
		t.Fatalf("reading a part: %v, %v", err, r.Close())
	}
	if _, err := r.Read(make([]byte, 1)); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("Read after Close gave %v", err)
	}
	if err := r.Reset(bytes.NewReader(blob)); err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, plain) {
		t.Errorf("a reused Reader gave %d bytes and error %v", len(got), err)
	}
}

// boundedMemory checks that one byte of a stream that expands greatly costs no
// more than the reader's fixed buffers.
func (c Codec) boundedMemory(t *testing.T) {
	blob := c.Compress(t, make([]byte, 12<<20))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err := c.NewReader(bytes.NewReader(blob))
	if err == nil {
		_, err = io.ReadFull(r, make([]byte, 1))
	}
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || used > 4<<20 {
		t.Errorf("allocated %d bytes, with error %v", used, err)
	}
}
