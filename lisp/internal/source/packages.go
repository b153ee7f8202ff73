package source

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"io/fs"

	"github.com/lbm-go/lbm/tokpar"
)

// Packages is lisp.Packages.
type Packages interface {
	Import(folder, path string, readFile func(path string) ([]byte, error)) (name string, content []byte, err error)
	Unpack(r *bufio.Reader, maxSize int64) (script []byte, imports map[string][]byte, err error)
}

// An upload is the imports of a VESC package or upload that was opened.
type upload struct {
	name    string
	main    string            // Files.Main at that time
	imports map[string][]byte // by symbol
}

// find returns the import of symbol, or nil if it is to be looked for elsewhere.
func (u *upload) find(main, symbol string) (io.ReadCloser, error) {
	if u.imports == nil || main != u.main || symbol == "" {
		return nil, nil
	} else if data, ok := u.imports[symbol]; ok {
		return io.NopCloser(bytes.NewReader(data)), nil
	} else if u.name == main { // a file that happens to be there would hide what fails on the device
		return nil, notBundledError{u.name, symbol}
	}
	return nil, nil
}

type notBundledError struct{ upload, symbol string }

func (e notBundledError) Error() string {
	return fmt.Sprintf("%s has no import for the symbol %s", e.upload, e.symbol)
}

func (notBundledError) Unwrap() error { return fs.ErrNotExist }

// openUpload returns the script of r, or false if r is neither a package nor an upload.
func (f *Files) openUpload(name string, r *bufio.Reader) (_ Script, ok bool, err error) {
	text, imports, err := f.Packages.Unpack(r, f.MaxSize)
	if err != nil || imports == nil {
		return Script{}, false, err
	} else if int64(len(text)) > f.MaxSize {
		return Script{}, false, f.tooLarge()
	}
	f.upload = upload{name, f.Main, imports}
	footprint := streamSize + len(text)
	for _, data := range imports {
		footprint += len(data)
	}
	return Script{Origin{name, true}, tokpar.NewTextStream(polledReader{bytes.NewReader(text), f.Poll}), footprint}, true, nil
}

func (f *Files) findInPackage(path string) (name string, file io.ReadCloser, err error) {
	if f.Packages == nil {
		return "", nil, fmt.Errorf("%w: it names a VESC package, and the host has not set Options.Packages", fs.ErrPermission)
	}
	name, content, err := f.Packages.Import(f.folder(), path, func(name string) ([]byte, error) {
		file, err := f.open(name)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		return f.readAll(file)
	})
	return name, io.NopCloser(bytes.NewReader(content)), err
}
