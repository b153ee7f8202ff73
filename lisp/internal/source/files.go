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
	// Packages may be nil.
	Packages Packages
	// MaxSize is the most bytes in a blob, an import, or what is decompressed.
	MaxSize int64
	// Modules holds the files that have been used.
	Modules Modules
	// Poll is called during long work, and may panic.
	Poll func()
	// Main is the name of the script that the host loaded last. Paths start from its folder.
	Main string

	bundles []bundle // oldest first
	upload  upload   // the newest: a device holds only one
}

type bundle struct {
	name string
	blob *lbmz.Blob
	size int64
}

func (f *Files) keep(name string, blob *lbmz.Blob, size int) {
	f.bundles = slices.DeleteFunc(f.bundles, func(b bundle) bool { return b.name == name })
	if len(blob.Entries()) > 0 {
		f.bundles = append(f.bundles, bundle{name, blob, int64(size)})
	}
}

// Read returns the content of the file that a script calls path, and its name as the host would
// spell it. symbol is that of an import, or empty. Read looks in the upload and the blobs that
// were loaded, and then in packages or in FS. It tells reserve of each piece that it reads.
func (f *Files) Read(path, symbol string, reserve func(bytes int64)) (name string, data []byte, err error) {
	name, file, err := f.find(path, symbol)
	if err == nil {
		defer file.Close()
		data, err = f.readAll(reservingReader{file, reserve})
	}
	// A PathError would repeat the name, as the tree spells it.
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return name, data, err
}

func (f *Files) find(path, symbol string) (name string, file io.ReadCloser, err error) {
	isPackage := strings.HasPrefix(path, "pkg@") || strings.HasPrefix(path, "pkg::")
	if name = path; !isPackage {
		name = from(f.folder(), path)
	}
	if file, err := f.upload.find(f.Main, symbol); file != nil || err != nil {
		return name, file, err
	}
	for _, b := range slices.Backward(f.bundles) {
		if r, ok := b.blob.Import(path); ok {
			return name, io.NopCloser(r), nil
		}
	}
	if isPackage {
		return f.findInPackage(path)
	}
	file, err = f.open(name)
	return name, file, err
}

// open opens a file of FS by its name as the host would spell it.
func (f *Files) open(name string) (fs.File, error) {
	if f.FS == nil {
		return nil, fmt.Errorf("%w: the host gives scripts no files", fs.ErrPermission)
	}
	full := path.Clean(strings.TrimLeft(from(f.Dir, name), "/"))
	if strings.HasPrefix(full+"/", "../") {
		return nil, fmt.Errorf("%w: it is outside the files that scripts may read", fs.ErrPermission)
	}
	return f.FS.Open(full)
}

// folder returns where the paths in scripts start.
func (f *Files) folder() string { return path.Dir(filepath.ToSlash(f.Main)) }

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
