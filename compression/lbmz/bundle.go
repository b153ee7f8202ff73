package lbmz

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/lbm-go/lbm/compression/lbmz/internal/strip"
	"github.com/lbm-go/lbm/tokpar"
)

// maxImportSize lets the size of an import fit a signed 32-bit number.
const maxImportSize = 1<<31 - 1

// A file is an import, ready to pack.
type file struct {
	path    string // as the import form spells it
	content []byte
}

// A request is an import form.
type request struct {
	path string
	from string // the file that holds the form
	pos  tokpar.Pos
}

// gather strips the script, and loads every file that it imports, directly or not.
func gather(source []byte, opts Options) (script []byte, files []file, err error) {
	script, pending, err := stripLisp(source, opts.Name, opts.KeepLines)
	if err != nil || opts.ReadFile == nil {
		return script, nil, err
	}
	seen := map[string]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		req := pending[0]
		if seen[req.path] || strings.HasPrefix(req.path, "pkg@") || strings.HasPrefix(req.path, "pkg::") {
			continue
		}
		seen[req.path] = true
		name := resolve(opts.Name, req.path)
		content, err := readImport(opts.ReadFile, req.path, name)
		if err != nil {
			return nil, nil, req.failure(err)
		}
		if ext := strings.ToLower(path.Ext(req.path)); ext == ".lisp" || ext == ".lbm" {
			if text, more, err := stripLisp(content, name, opts.KeepLines); err == nil {
				content, pending = text, append(pending, more...)
			}
		}
		files = append(files, file{req.path, content})
	}
	return script, files, nil
}

func resolve(script, imported string) string {
	if !filepath.IsAbs(imported) {
		imported = filepath.Join(filepath.Dir(script), imported)
	}
	return filepath.ToSlash(imported)
}

func readImport(readFile func(string) ([]byte, error), written, resolved string) ([]byte, error) {
	if written == "" || strings.Contains(written, "\x00") {
		return nil, errors.New("that is not a file name")
	}
	content, err := readFile(resolved)
	if err == nil && len(content) > maxImportSize {
		return nil, fmt.Errorf("it is larger than the limit of %d bytes", maxImportSize)
	}
	return content, err
}

func (r request) failure(err error) error {
	cause := err
	// A PathError would repeat the path, and unquoted.
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		cause = pathErr.Err
	}
	return inFile(r.from, &tokpar.Error{Pos: r.pos, Msg: fmt.Sprintf("cannot import %q: %v", r.path, cause), Err: err})
}

func inFile(name string, err error) error {
	if name == "" {
		return err
	}
	return fmt.Errorf("%s:%w", name, err)
}

func stripLisp(source []byte, name string, keepLines bool) ([]byte, []request, error) {
	finder := importFinder{from: name}
	text, err := strip.Text(source, keepLines, finder.visit)
	if err != nil {
		return nil, nil, inFile(name, err)
	}
	return text, finder.found, nil
}

// An importFinder picks the import forms out of a file's tokens. A quoted list is data, and has none.
type importFinder struct {
	from             string
	found            []request
	beforeLast, last tokpar.Token
	quotedDepth      int // how many brackets of a quoted list are open
}

func (f *importFinder) visit(tok tokpar.Token) {
	switch tok.Kind {
	case tokpar.OpenParen, tokpar.OpenBrace:
		if f.quotedDepth > 0 || f.last.Kind == tokpar.Quote || f.follows("quote") {
			f.quotedDepth++
		}
	case tokpar.CloseParen, tokpar.CloseBrace:
		f.quotedDepth = max(f.quotedDepth-1, 0)
	case tokpar.String:
		if f.quotedDepth == 0 && f.follows("import") {
			f.found = append(f.found, request{tok.Data, f.from, f.beforeLast.Pos})
		}
	}
	f.beforeLast, f.last = f.last, tok
}

// follows reports whether the next token is the first argument of operator.
func (f *importFinder) follows(operator string) bool {
	return f.beforeLast.Kind == tokpar.OpenParen && f.last.Text == operator
}
