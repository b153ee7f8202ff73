package lbmz_test

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/lbm-go/lbm/compression/lbmz"
)

func goldenBundle(table lbmz.Table) []byte {
	return must(os.ReadFile(testdata + goldenPrefixes[table] + "bundle.lbmz"))
}

func TestTruncationIsRefused(t *testing.T) {
	blob := goldenBundle(lbmz.Table1)
	for size := range blob {
		want := lbmz.ErrCorrupt
		if size < len(lbmz.Magic) {
			want = lbmz.ErrHeader
		}
		if _, err := lbmz.Open(blob[:size]); !errors.Is(err, want) {
			t.Errorf("cut to %d bytes: got %v, want %v", size, err, want)
		}
	}
	if _, err := lbmz.Open(append(blob, 0xFF)); !errors.Is(err, lbmz.ErrCorrupt) {
		t.Errorf("with a byte added: got %v", err)
	}
}

func TestDamageIsRefused(t *testing.T) {
	blob := goldenBundle(lbmz.Table1)
	for at := range blob {
		for bit := range 8 {
			blob[at] ^= 1 << bit
			_, err := lbmz.Open(blob)
			blob[at] ^= 1 << bit
			if err == nil || (at > len(lbmz.Magic) && !errors.Is(err, lbmz.ErrCorrupt)) {
				t.Errorf("bit %d of byte %d: got %v", bit, at, err)
			}
		}
	}
}

// A craftedBlob has a fitting checksum, so that what lies behind it is judged.
type craftedBlob struct {
	name             string
	blob             []byte
	openErr, readErr error // reading is of the import "a"
}

func craftedBlobs(t testing.TB, table lbmz.Table) []craftedBlob {
	start := func(flags byte) string { return lbmz.Magic + string([]byte{flags | byte(table)}) }
	header, directory := start(0x10)+"\x00\x08", start(0x90)+"\x00\x08\x00"
	abc := string(unsealed(encode(t, []byte("abc"), lbmz.Options{Table: table}))[len(header):])
	record := func(method byte, size, packedSize int64, data string) string {
		tail := binary.LittleEndian.AppendUint32([]byte{method}, uint32(size))
		return "a\x00" + string(binary.LittleEndian.AppendUint32(tail, uint32(packedSize))) + data
	}
	withImport := func(records string) []byte { return sealed(directory + records + "\x00" + abc) }
	packed := func(size int64, data string) []byte { return withImport(record(1, size, int64(len(data)), data)) }
	corrupt := lbmz.ErrCorrupt
	return []craftedBlob{
		{"text", []byte("(print 1)"), lbmz.ErrHeader, nil},
		{"format 2", sealed(start(0x20) + "\x00\x08" + abc), lbmz.ErrVersion, nil},
		{"format 2 with another checksum", []byte(start(0x20) + " anything at all"), lbmz.ErrVersion, nil},
		{"table 3", sealed(lbmz.Magic + "\x13\x00\x08" + abc), lbmz.ErrVersion, nil},
		{"format 0", sealed(start(0) + "\x00\x08" + abc), corrupt, nil},
		{"table 0", sealed(lbmz.Magic + "\x10\x00\x08" + abc), corrupt, nil},
		{"window 32768", sealed(start(0x10) + "\x00\x80" + abc), nil, nil},
		{"window 32769", sealed(start(0x10) + "\x01\x80" + abc), corrupt, nil},
		{"no end to the source's name", sealed(directory[:len(header)] + "name"), corrupt, nil},
		{"no end to the directory", sealed(directory + record(0, 1, 1, "x")), corrupt, nil},
		{"half a record", sealed(directory + record(0, 0, 0, "")[:10]), corrupt, nil},
		{"method 3", withImport(record(3, 1, 1, "x")), corrupt, nil},
		{"data past the end", withImport(record(1, 1, math.MaxUint32, "")), corrupt, nil},
		{"stored", withImport(record(0, 1, 1, "x")), nil, nil},
		{"stored with two sizes", withImport(record(0, 2, 1, "x")), corrupt, nil},
		{"a path twice, of which the first counts", withImport(record(0, 1, 1, "x") + record(1, 9, 0, "")), nil, nil},
		{"packed", packed(3, abc), nil, nil},
		{"packed, and bytes after the end", packed(3, abc+"more"), nil, nil},
		{"packed, and cut short", packed(3, abc[:len(abc)-1]), nil, corrupt},
		{"more than its size", packed(2, abc), nil, corrupt},
		{"less than its size", packed(4, abc), nil, corrupt},
		{"the largest size", packed(math.MaxInt32, abc), nil, corrupt},
		{"too large a size", packed(math.MaxInt32+1, abc), corrupt, nil},
	}
}

func TestCraftedBlobs(t *testing.T) { forEachTable(t, testCraftedBlobs) }

func testCraftedBlobs(t *testing.T, table lbmz.Table) {
	for _, c := range craftedBlobs(t, table) {
		b, err := lbmz.Open(c.blob)
		if !errors.Is(err, c.openErr) {
			t.Errorf("%s: Open gave %v, want %v", c.name, err, c.openErr)
		}
		if err != nil || len(b.Entries()) == 0 {
			continue
		}
		r, _ := b.Import("a")
		text, err := io.ReadAll(r)
		if !errors.Is(err, c.readErr) || r.Err() != err || int64(len(text)) > b.Entries()[0].Size {
			t.Errorf("%s: read %q with error %v, want %v", c.name, text, err, c.readErr)
		}
	}
}

// withWindow returns blob with a header that claims another window.
func withWindow(blob []byte, window int) []byte {
	body := unsealed(blob)
	binary.LittleEndian.PutUint16(body[len(lbmz.Magic)+1:], uint16(window))
	return sealed(body)
}

func TestMatchOutsideTheWindowIsAnError(t *testing.T) {
	source := farRepeat(999)
	blob := encode(t, source, lbmz.Options{})
	checkTokens(t, source, withWindow(blob, 1000), false)
	text, err := io.ReadAll(open(t, withWindow(blob, 999)).Script())
	if !errors.Is(err, lbmz.ErrCorrupt) || len(text) < 1000 || !slices.Equal(text, source[:len(text)]) {
		t.Errorf("got %d bytes and error %v", len(text), err)
	}
}
