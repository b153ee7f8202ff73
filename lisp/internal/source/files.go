package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// Files is all that the scripts of one interpreter can read.
type Files struct {
	// FS may be nil. Dir is the folder in it from which the names of scripts start.
	FS  fs.FS
	Dir string
	// MaxSize is the most bytes in a blob, an import, or what is decompressed.
	MaxSize int64
	// Poll is called during long work, and may panic.
	Poll func()
	// Main is the name of the script that the host loaded last. Paths start from its folder.
	Main string

	bundles []bundle // oldest first
}

type bundle struct {
	name string
	blob *lbmz.Blob
}

func (f *Files) keep(name string, blob *lbmz.Blob) {
	f.bundles = slices.DeleteFunc(f.bundles, func(b bundle) bool { return b.name == name })
	if len(blob.Entries()) > 0 {
		f.bundles = append(f.bundles, bundle{name, blob})
	}
}

// Read returns the content of the file that a script calls name. It looks in the
// blobs that were loaded, and then in FS. It tells reserve of each piece that it reads.
func (f *Files) Read(name string, reserve func(bytes int64)) ([]byte, error) {
	file, err := f.find(name)
	if err == nil {
		defer file.Close()
		var data []byte
		if data, err = f.readAll(reservingReader{file, reserve}); err == nil {
			return data, nil
		}
	}
	// A PathError would repeat the name, as the tree spells it.
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return nil, err
}

func (f *Files) find(name string) (io.ReadCloser, error) {
	for _, b := range slices.Backward(f.bundles) {
		if r, ok := b.blob.Import(name); ok {
			return io.NopCloser(r), nil
		}
	}
	if strings.HasPrefix(name, "pkg@") || strings.HasPrefix(name, "pkg::") {
		return nil, errors.New("it names a VESC package, not a file")
	} else if f.FS == nil {
		return nil, fmt.Errorf("%w: the host gives scripts no files", fs.ErrPermission)
	}
	full := from(f.Dir, f.Path(name))
	if full = path.Clean(strings.TrimLeft(full, "/")); strings.HasPrefix(full+"/", "../") {
		return nil, fmt.Errorf("%w: it is outside the files that scripts may read", fs.ErrPermission)
	}
	return f.FS.Open(full)
}

// Path returns name as the host would spell it.
func (f *Files) Path(name string) string { return from(path.Dir(filepath.ToSlash(f.Main)), name) }

func from(folder, name string) string {
	if path.IsAbs(name) {
		return path.Clean(name)
	}
	return path.Join(folder, name)
}

// Clean returns the content of a Lisp file as a clean file would hold it, and any other as it is.
func (f *Files) Clean(name string, data []byte) []byte {
	if ext := strings.ToLower(path.Ext(name)); ext != ".lisp" && ext != ".lbm" {
		return data
	}
	text := value.Make[byte](len(data), f.Poll)[:0]
	chars := tokpar.NewTextStream(polledReader{bytes.NewReader(data), f.Poll})
	for chars.More() {
		text = append(text, byte(chars.Get()))
	}
	if chars.Err() != nil {
		return data
	}
	return text
}

type reservingReader struct {
	io.Reader
	reserve func(bytes int64)
}

func (r reservingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.reserve(int64(n))
	return n, err
}
