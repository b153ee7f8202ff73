package metaword_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"log"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/metaword"
)

func Example() {
	var file bytes.Buffer
	w := metaword.NewWriter(&file)
	w.Write(make([]byte, 100_000)) // an error would stick until Close
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Len())

	r, err := metaword.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(io.Copy(io.Discard, r))
	// Output:
	// 41
	// 100000 <nil>
}

var codec = codectest.Codec{
	Golden:         "metaword/mixed.mw",
	NewReader:      func(src io.Reader) (codectest.Reader, error) { return metaword.NewReader(src) },
	NewWriter:      func(dst io.Writer) codectest.Writer { return metaword.NewWriter(dst) },
	SeesTruncation: true,
	SeesDamage:     true,
	Seal:           func(record []byte, crc uint32) { binary.BigEndian.PutUint32(record[5:], crc) },
}

func TestSuite(t *testing.T)  { codec.Run(t) }
func FuzzReader(f *testing.F) { codec.Fuzz(f) }

func readBypassed(t *testing.T, blob []byte) ([]byte, error) {
	r, err := metaword.NewReader(bytes.NewReader(blob))
	if err != nil {
		t.Fatal(err)
	}
	r.Bypass = true
	return io.ReadAll(r)
}

func TestBypassCompression(t *testing.T) {
	plain := make([]byte, 9*500)
	var file bytes.Buffer
	w := metaword.NewWriter(&file)
	w.Bypass = true
	if _, err := w.Write(plain); err != nil || w.Close() != nil {
		t.Fatal(err, w.Close())
	}
	codec.Restores(t, codectest.Golden(t, "metaword/bypassed.mw", file.Bytes()), plain)
	if stored, err := readBypassed(t, file.Bytes()); err != nil || !bytes.Equal(stored, plain) {
		t.Errorf("the file stores %d bytes, with error %v; want the plain %d", len(stored), err, len(plain))
	}
}

func TestBypassExpansionRecoversDamagedFile(t *testing.T) {
	blob := codec.Compress(t, append([]byte("survivors"), make([]byte, 900)...))
	blob[14] ^= 0x80 // the first metaword's prefix
	if _, err := codec.Decompress(blob); !errors.Is(err, metaword.ErrChecksum) {
		t.Errorf("with expansion: got error %v", err)
	}
	want := pack(1<<35|pze(202, 1, 2), 0x737572766, 0x9766f7273)
	if got, err := readBypassed(t, blob); err != nil || !bytes.Equal(got, want) {
		t.Errorf("without: got % x and error %v, want % x", got, err, want)
	}
}

func pack(list ...word) (packed []byte) {
	digits := ""
	for _, w := range append(list, repeat(0, len(list)%2)...) {
		digits += fmt.Sprintf("%09x", w)
	}
	fmt.Sscanf(digits, "%x", &packed)
	return packed
}

// Each of these streams has the right checksums.
func TestImplausibleStreams(t *testing.T) {
	const sign, end = 1 << 35, 1<<15 | 2
	for _, test := range []struct {
		entry   byte
		records []words
		want    string
	}{
		{0x80, []words{{sign | 1, pze(4, 1, 0)}, {end, 0, 10}}, "<nil>"},
		{0x80, []words{{sign | 1, pze(4, 1, 0)}, {end, 0, 9}}, "stated length of 9 bytes"},
		{0x80, []words{{sign | 1, pze(4, 1, 0)}, {end, 0, 19}}, "stated length of 19 bytes"},
		{0x80, []words{{sign | 1, pze(3, 1, 0)}, {end, 0, 10}}, "stated length of 10 bytes"},
		{0x80, []words{{sign | 2, pze(1, 1, 0), pze(4, 0, 0)}}, "offset 18: damaged data: a quantum runs past"},
		{0x00, []words{{sign | 1, pze(4, 1, 0)}}, "a plain file has a compressed track"},
		{0x80, []words{{465}}, "offset 5: damaged data: impossible control word 000000000721"},
	} {
		blob, crc := append([]byte(metaword.Magic), test.entry), uint32(0)
		for _, record := range test.records {
			body := pack(record[1:]...)
			crc = crc32.Update(crc, crc32.IEEETable, append(pack(record[0]), body...))
			blob = append(append(blob, pack(record[0], word(crc))...), body...)
		}
		if _, err := codec.Decompress(blob); !strings.Contains(fmt.Sprint(err), test.want) {
			t.Errorf("%o: got error %v, want %s", test.records, err, test.want)
		}
	}
}
