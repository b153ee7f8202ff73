package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

// A program is a script and all that it imports, in memory.
type program struct {
	sources   []lisp.Source  // the script first
	unbundled []lisp.Warning // a warning for each import that is not among them
}

func (p *program) script() lisp.Source { return p.sources[0] }

func (p *program) size() (size int64) {
	for _, source := range p.sources {
		size += int64(len(source.Text))
	}
	return size
}

// readFile and readPackage serve an encoder from memory.
func (p *program) readFile(name string) ([]byte, error) {
	_, text, err := p.find(func(s lisp.Source) bool { return s.Name == name })
	return text, err
}

func (p *program) readPackage(path string) (name string, content []byte, err error) {
	return p.find(func(s lisp.Source) bool { return s.Import == path })
}

func (p *program) find(matches func(lisp.Source) bool) (name string, content []byte, err error) {
	imports := p.sources[1:]
	if i := slices.IndexFunc(imports, matches); i >= 0 {
		return imports[i].Name, imports[i].Text, nil
	}
	return "", nil, fs.ErrNotExist
}

// gather reads what script imports, unless -bundle=false.
func (c *command) gather(script lisp.Source) (*program, error) {
	p := &program{sources: []lisp.Source{script}}
	opts := lbmz.Options{Name: filepath.ToSlash(script.Name)}
	if c.bundle {
		opts.ReadFile = c.readImport
	}
	opts.ReadPackage = func(importPath string) (string, []byte, error) {
		name, content, err := c.store.Import(path.Dir(opts.Name), importPath, c.readImport)
		c.protected.add(name, "the import "+name)
		if err != nil && c.needsPackages() {
			err = errors.New(err.Error()) // and so no longer one that an import may be spared for
		}
		return name, content, err
	}
	opts.Warn = func(file string, pos tokpar.Pos, message string) {
		at := lisp.Position{File: file, Line: pos.Line, Column: pos.Column}
		p.unbundled = append(p.unbundled, lisp.Warning{Pos: at, Message: message})
	}
	imports, err := lbmz.Imports(script.Text, opts)
	for _, imported := range imports {
		p.sources = append(p.sources, lisp.Source{Name: imported.Name, Import: imported.Path, Text: imported.Content})
	}
	return p, asSourceError(err)
}

// needsPackages reports whether a package that is not at hand is an error, and not a warning.
func (o *options) needsPackages() bool {
	return o.mode == modeEncode && (isVESC(o.codec) || (o.codec == compression.LBMZ && o.packagesDir != ""))
}

func (c *command) readImport(name string) ([]byte, error) { return c.readProtected(name, "the import") }

// readProtected reads a whole file, and keeps any output from replacing it.
func (c *command) readProtected(name, role string) ([]byte, error) {
	in, err := openFile(name)
	if err != nil {
		return nil, err
	}
	defer in.close()
	c.protected.add(name, role+" "+name)
	return in.readWhole()
}

func readScript(in *input) (lisp.Source, error) {
	text, err := in.readWhole()
	if err != nil {
		return lisp.Source{}, err
	}
	codec, err := detect(bufio.NewReader(bytes.NewReader(text)))
	if err == nil && codec != compression.Plain {
		err = fmt.Errorf("this is not Lisp source but %s data; -d decodes it", codec)
	}
	return lisp.Source{Name: in.name, Text: text}, err
}
