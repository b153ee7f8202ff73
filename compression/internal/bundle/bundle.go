// Package bundle finds and reads all that a script imports, for the formats that
// store a whole program. [Gather] returns a [File] for each import [Form].
package bundle

import (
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
}

// A File is what a form imports. Lisp source is stripped.
type File struct {
	Form
	Content []byte
}

// IsPackage reports whether the path of an import names a VESC package.
func IsPackage(path string) bool {
	return strings.HasPrefix(path, "pkg@") || strings.HasPrefix(path, "pkg::")
}

// IsLisp reports whether a file's name marks it as Lisp source.
func IsLisp(name string) bool {
	ext := strings.ToLower(path.Ext(name))
	return ext == ".lisp" || ext == ".lbm"
}

// Forms returns the import forms of source that have a literal path.
func Forms(name string, source []byte) (forms []Form, err error) {
	_, all, err := stripLisp(source, name, false)
	for _, form := range all {
		if !form.computed {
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
	contents := map[string][]byte{} // by path
	for ; len(pending) > 0; pending = pending[1:] {
		form := pending[0]
		if form.computed {
			opts.warn(form, "this import is not bundled, because its path is not a literal string")
			continue
		}
		content, seen := contents[form.Path]
		if !seen {
			var more []Form
			if content, more, err = opts.load(form); err != nil && !opts.canSpare(form, err) {
				return nil, nil, form.Fail(err)
			} else if err != nil {
				opts.warn(form, fmt.Sprintf("%q is not bundled: %v", form.Path, WithoutPath(err)))
				continue
			}
			contents[form.Path], pending = content, append(pending, more...)
		}
		files = append(files, File{form, content})
	}
	return script, files, nil
}

// load returns what form imports, and the import forms in that.
func (o *Options) load(form Form) (content []byte, forms []Form, err error) {
	name, content, err := o.read(form.Path)
	if err != nil {
		return nil, nil, err
	} else if len(content) > MaxFileSize {
		return nil, nil, fmt.Errorf("it is larger than the limit of %d bytes", MaxFileSize)
	} else if !IsLisp(name) {
		return content, nil, nil
	}
	text, forms, err := stripLisp(content, name, o.KeepLines)
	if err != nil {
		return content, nil, nil // the script may want the bytes, and never evaluate them
	}
	for i := range forms {
		// What a package's files import lies beside their source, which the script's author need not have.
		forms[i].optional = forms[i].optional || form.optional || IsPackage(form.Path)
	}
	return text, forms, nil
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
