package compression_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/lzw"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func openStored(t *testing.T, stored []byte) *compression.File {
	t.Helper()
	name := filepath.Join(t.TempDir(), "stored")
	if err := os.WriteFile(name, stored, 0o666); err != nil {
		t.Fatal(err)
	}
	f := must(compression.Open(name))
	t.Cleanup(func() { f.Close() })
	return f
}

func TestDuplicatesShareTheStream(t *testing.T) {
	for _, format := range detectable {
		name := filepath.Join(t.TempDir(), "script")
		f := must(compression.Create(name, format, nil))
		dup := must(f.Dup())
		must(io.WriteString(f, script[:3]))
		must(io.WriteString(dup, script[3:8]))
		if position := must(f.Seek(0, io.SeekCurrent)); position != 8 || f.Close() != nil {
			t.Errorf("%s: the position is %d", format, position)
		}
		_, writeErr := f.Write(nil)
		_, dupErr := f.Dup()
		for _, err := range []error{writeErr, dupErr, f.Close()} {
			if !errors.Is(err, fs.ErrClosed) {
				t.Errorf("%s: a closed File gave %v", format, err)
			}
		}
		must(io.WriteString(dup, script[8:]))
		if _, err := dup.Read(make([]byte, 1)); err == nil || dup.Close() != nil {
			t.Errorf("%s: Read of a file being written gave %v", format, err)
		}

		_, text := packedScript(t, format)
		f = must(compression.Open(name))
		dup = must(f.Dup())
		head := make([]byte, 2)
		must(io.ReadFull(f, head))
		if _, err := f.Write(head); err == nil || f.Close() != nil {
			t.Errorf("%s: Write to a file being read gave %v", format, err)
		}
		if must(dup.Seek(0, io.SeekCurrent)) != 2 || must(dup.Format()) != format {
			t.Errorf("%s: the duplicate has another position or format", format)
		}
		if got := append(head, must(io.ReadAll(dup))...); !bytes.Equal(got, text) || dup.Close() != nil {
			t.Errorf("%s: got %q", format, got)
		}
	}
}

func TestConcurrentDuplicates(t *testing.T) {
	name := filepath.Join(t.TempDir(), "log")
	f := must(compression.Create(name, compression.LZW, nil))
	var writers sync.WaitGroup
	for range 4 {
		dup := must(f.Dup())
		writers.Add(1)
		go func() {
			defer writers.Done()
			defer dup.Close()
			for range 500 {
				io.WriteString(dup, script)
			}
		}()
	}
	f.Close()
	writers.Wait()
	if got, err := unpack(bytes.NewReader(must(os.ReadFile(name))), 0); string(got) != strings.Repeat(script, 2000) {
		t.Errorf("got %d bytes and error %v", len(got), err)
	}
}

func TestSeekInPlainFile(t *testing.T) {
	if err := iotest.TestReader(openStored(t, []byte(script)), []byte(script)); err != nil {
		t.Error(err)
	}

	f := openStored(t, []byte("0123456789"))
	f.SetMaxSize(8)
	must(f.Read(make([]byte, 1)))
	must(f.Seek(4, io.SeekCurrent))
	if got, err := io.ReadAll(f); string(got) != "567" || !errors.Is(err, compression.ErrTooLarge) {
		t.Errorf("got %q and error %v", got, err)
	}

	name := filepath.Join(t.TempDir(), "patched")
	f = must(compression.Create(name, compression.Plain, nil))
	must(io.WriteString(f, "abc"))
	must(f.Seek(-2, io.SeekCurrent))
	must(io.WriteString(f, "X"))
	if err := f.Close(); err != nil || string(must(os.ReadFile(name))) != "aXc" {
		t.Errorf("the file holds %q, with error %v", must(os.ReadFile(name)), err)
	}
}

func TestSeekInCompressedFile(t *testing.T) {
	f := openStored(t, pack(t, []byte(script), compression.LZ78, nil))
	if _, err := f.Seek(3, io.SeekStart); !errors.Is(err, compression.ErrNotSeekable) || !strings.Contains(err.Error(), "lz78") {
		t.Errorf("Seek gave %v", err)
	}
	if got := must(io.ReadAll(f)); string(got) != script {
		t.Errorf("after a refused Seek: got %q", got)
	}
}

func TestErrorsNameTheFile(t *testing.T) {
	_, err := openStored(t, []byte(lzw.Magic+"\x08")).Read(make([]byte, 1))
	if named := new(fs.PathError); !errors.As(err, &named) || !errors.Is(err, compression.ErrHeader) {
		t.Errorf("a bad header gave %v", err)
	}
	if _, err := compression.Open(filepath.Join(t.TempDir(), "absent")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
}

func TestFailedCreate(t *testing.T) {
	name := filepath.Join(t.TempDir(), "precious")
	if err := os.WriteFile(name, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	bad := &compression.Options{LZW: lzw.Options{Bits: 17}, LBMZ: lbmz.Options{Window: lbmz.MaxWindow + 1}}
	for _, format := range []compression.Format{"zip", compression.LZW, compression.LBMZ} {
		if _, err := compression.Create(name, format, bad); err == nil || string(must(os.ReadFile(name))) != "old" {
			t.Fatalf("%s: got error %v, and the file holds %q", format, err, must(os.ReadFile(name)))
		}
	}

	f := must(compression.Create(name, compression.Classic64, nil))
	must(io.WriteString(f, "{}"))
	closeErr := f.Close()
	if _, err := os.Stat(name); closeErr == nil || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("Close gave %v, and Stat %v", closeErr, err)
	}
}

func TestFS(t *testing.T) {
	stored, texts, names := fstest.MapFS{}, map[string][]byte{}, []string{}
	for _, format := range detectable {
		name := "lib/script." + string(format)
		stored[name], names = new(fstest.MapFile), append(names, name)
		stored[name].Data, texts[name] = packedScript(t, format)
	}
	tree := compression.FS(stored, 0)
	if err := fstest.TestFS(tree, names...); err != nil {
		t.Error(err)
	}
	for name, text := range texts {
		if got := must(fs.ReadFile(tree, name)); !bytes.Equal(got, text) {
			t.Errorf("%s holds %q", name, got)
		}
		if size := must(fs.Stat(tree, name)).Size(); size != int64(len(text)) {
			t.Errorf("%s has size %d, want %d", name, size, len(text))
		}
		if _, seeks := must(tree.Open(name)).(io.Seeker); seeks != (name == "lib/script.plain") {
			t.Errorf("%s: seeking is %v", name, seeks)
		}
		if _, err := fs.ReadFile(compression.FS(stored, 10), name); !errors.Is(err, compression.ErrTooLarge) {
			t.Errorf("%s over the limit gave %v", name, err)
		}
	}
}
