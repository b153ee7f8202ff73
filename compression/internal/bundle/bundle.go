// Package bundle finds and reads all that a script imports, for the formats that
// store a whole program. [Gather] returns a [File] for each import [Form].
package bundle

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/lbm-go/lbm/compression/internal/strip"
	"github.com/lbm-go/lbm/tokpar"
)

// MaxFileSize lets the size of an import fit a signed 32-bit number.
const MaxFileSize = 1<<31 - 1

// Options are described by the fields of the same names in lbmz.Options.
type Options struct {
	Name        string
	KeepLines   bool
	ReadFile    func(path string) ([]byte, error)
	ReadPackage func(path string) (name string, content []byte, err error)
	Warn        func(file string, pos tokpar.Pos, message string)

	// NeedPackages makes a package that is not at hand an error, as any other missing file is.
	NeedPackages bool
	// Scripts has the files of use and load gathered too, which only lbm has.
	Scripts bool
}

// A File is what a form imports.
type File struct {
	Form
	Name     string
	Original []byte
	Content  []byte // stripped, if it is Lisp source
}

// IsPackage reports whether the path of an import names a VESC package.
func IsPackage(path string) bool {
	return strings.HasPrefix(path, "pkg@") || strings.HasPrefix(path, "pkg::")
}

// hasLispName reports whether a file's name marks it as Lisp source.
func hasLispName(name string) bool {
	ext := strings.ToLower(path.Ext(name))
	return ext == ".lisp" || ext == ".lbm"
}

// Forms returns the import forms of source that have a literal path.
func Forms(name string, source []byte) (forms []Form, err error) {
	_, all, err := stripLisp(source, name, false)
	for _, form := range all {
		if !form.computed && !form.Runs {
			forms = append(forms, form)
		}
	}
	return forms, err
}

// Gather strips the script, and reads every file that it imports, directly or not.
// It returns one File for each form that it could serve, those of the script first.
func Gather(source []byte, opts Options) (script []byte, files []File, err error) {
	script, pending, err := stripLisp(source, opts.Name, opts.KeepLines)
	if err != nil || opts.ReadFile == nil {
		return script, nil, err
	}
	loaded := map[string]File{} // by path
	for ; len(pending) > 0; pending = pending[1:] {
		form := pending[0]
		if form.Runs && !opts.Scripts {
			continue
		} else if form.fromUser {
			form.Path = path.Clean(form.Path)
		}
		if form.computed {
			opts.warn(form, "this import is not bundled, because its path is not a literal string")
			continue
		}
		file, seen := loaded[form.Path]
		if !seen {
			var more []Form
			if file, more, err = opts.load(form); err != nil && !opts.canSpare(form, err) {
				return nil, nil, form.Fail(err)
			} else if err != nil {
				opts.warn(form, fmt.Sprintf("%q is not bundled: %v", form.Path, WithoutPath(err)))
				continue
			}
			loaded[form.Path], pending = file, append(pending, more...)
		}
		file.Form = form
		files = append(files, file)
	}
	return script, files, nil
}

// load returns what form imports, and the import forms in that.
func (o *Options) load(form Form) (file File, forms []Form, err error) {
	if file.Name, file.Original, err = o.read(form.Path); err != nil {
		return file, nil, err
	} else if len(file.Original) > MaxFileSize {
		return file, nil, fmt.Errorf("it is larger than the limit of %d bytes", MaxFileSize)
	}
	file.Content = file.Original
	isLisp := hasLispName(file.Name)
	if !isLisp && !bytes.Contains(file.Original, []byte("(import ")) { // a file of any name can be evaluated
		return file, nil, nil
	}
	text, forms, err := stripLisp(file.Original, file.Name, o.KeepLines)
	if err != nil {
		return file, nil, nil // the script may want the bytes, and never evaluate them
	} else if isLisp {
		file.Content = text
	}
	for i := range forms {
		if forms[i].fromUser && !path.IsAbs(forms[i].Path) {
			forms[i].Path = path.Join(path.Dir(form.Path), forms[i].Path)
		}
		// What a package's files import lies beside their source, which the script's author need not have.
		forms[i].optional = forms[i].optional || form.optional || !isLisp || IsPackage(form.Path)
	}
	return file, forms, nil
}

var errNoPackages = errors.New("it names a VESC package, not a file")

func (o *Options) read(path string) (name string, content []byte, err error) {
	switch {
	case path == "" || strings.Contains(path, "\x00"):
		return "", nil, errors.New("that is not a file name")
	case IsPackage(path) && o.ReadPackage == nil:
		return "", nil, errNoPackages
	case IsPackage(path):
		return o.ReadPackage(path)
	case !filepath.IsAbs(path):
		path = filepath.Join(filepath.Dir(o.Name), path)
	}
	name = filepath.ToSlash(path)
	content, err = o.ReadFile(name)
	return name, content, err
}

// canSpare reports whether a bundle may do without the file of form, which could not be read.
func (o *Options) canSpare(form Form, err error) bool {
	return form.optional || (IsPackage(form.Path) && !o.NeedPackages && (err == errNoPackages || errors.Is(err, fs.ErrNotExist)))
}

func (o *Options) warn(form Form, message string) {
	if o.Warn != nil {
		o.Warn(form.From, form.Pos, message)
	}
}

// Fail returns the error "file:line:column: cannot import "path": cause", which wraps a [*tokpar.Error].
func (f Form) Fail(cause error) error {
	return inFile(f.From, &tokpar.Error{Pos: f.Pos, Msg: fmt.Sprintf("cannot import %q: %v", f.Path, WithoutPath(cause)), Err: cause})
}

// WithoutPath drops a PathError, which would repeat the path, and unquoted.
func WithoutPath(err error) error {
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}

func inFile(name string, err error) error {
	if name == "" {
		return err
	}
	return fmt.Errorf("%s:%w", name, err)
}

func stripLisp(source []byte, name string, keepLines bool) ([]byte, []Form, error) {
	forms := finder{from: name}
	text, err := strip.Text(source, keepLines, forms.visit)
	if err != nil {
		return nil, nil, inFile(name, err)
	}
	return text, forms.found, nil
}
