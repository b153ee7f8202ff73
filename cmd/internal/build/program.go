// Package build turns a script into what a device stores. [Gather] reads a [Program], whose methods
// check, minify and pack it. The package prints nothing, and reads files only through its caller.
package build

import (
	"bytes"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/header"
	"github.com/lbm-go/lbm/tokpar"
)

// Options say where a script's imports come from, and what it is for.
type Options struct {
	// ReadFile reads an imported file.
	ReadFile func(name string) ([]byte, error)
	// Alone leaves the files that the script imports out of the program.
	Alone bool
	// Store has the packages. One that it lacks is an error if NeedPackages is set, and otherwise a warning.
	Store        vesc.Store
	NeedPackages bool
	// Profile is the device that will run the program, or nil.
	Profile *device.Profile
	// Wide says that it is for [lisp.Options.Wide], and so for no device.
	Wide bool
	// Host, if set, has all the names of the Go program that will run it.
	Host *lisp.Extension
}

// A Program is a script and all that it imports, in memory.
type Program struct {
	// Sources has the script first.
	Sources []lisp.Source
	// Unbundled has a warning for each import that is not among the Sources.
	Unbundled []lisp.Warning

	opts Options
}

// Gather reads what script imports.
func Gather(script lisp.Source, opts Options) (*Program, error) {
	p := &Program{Sources: []lisp.Source{script}, opts: opts}
	if err := p.followHeader(); err != nil {
		return p, err
	}
	search := lbmz.Options{Name: filepath.ToSlash(script.Name)}
	if !opts.Alone {
		search.ReadFile = opts.ReadFile
	}
	search.ReadPackage = func(importPath string) (string, []byte, error) {
		name, content, err := opts.Store.Import(path.Dir(search.Name), importPath, opts.ReadFile)
		if err != nil && opts.NeedPackages {
			err = errors.New(err.Error()) // and so no longer one that an import may be spared for
		}
		return name, content, err
	}
	search.Warn = func(file string, pos tokpar.Pos, message string) {
		at := lisp.Position{File: file, Line: pos.Line, Column: pos.Column}
		p.Unbundled = append(p.Unbundled, lisp.Warning{Pos: at, Message: message})
	}
	imports, err := lbmz.Imports(script.Text, search)
	for _, imported := range imports {
		p.Sources = append(p.Sources, lisp.Source{Name: imported.Name, Import: imported.Path, Text: imported.Content})
	}
	return p, err
}

// Script returns the source that imports the others.
func (p *Program) Script() lisp.Source { return p.Sources[0] }

// Size returns the bytes of all the sources.
func (p *Program) Size() (size int64) {
	for _, source := range p.Sources {
		size += int64(len(source.Text))
	}
	return size
}

// readFile and readPackage serve an encoder from memory.
func (p *Program) readFile(name string) ([]byte, error) {
	_, text, err := p.find(func(s lisp.Source) bool { return s.Name == name })
	return text, err
}

func (p *Program) readPackage(path string) (name string, content []byte, err error) {
	return p.find(func(s lisp.Source) bool { return s.Import == path })
}

func (p *Program) find(matches func(lisp.Source) bool) (name string, content []byte, err error) {
	imports := p.Sources[1:]
	if i := slices.IndexFunc(imports, matches); i >= 0 {
		return imports[i].Name, imports[i].Text, nil
	}
	return "", nil, fs.ErrNotExist
}

// followHeader takes the target from the script's first comment, unless the options have one.
func (p *Program) followHeader() error {
	if p.opts.Profile != nil || p.opts.Wide || p.opts.Host != nil {
		return nil
	}
	target, err := header.Read(p.Script().Name, bytes.NewReader(p.Script().Text))
	if p.opts.Wide = target.Wide; err == nil && target.Device != "" {
		p.opts.Profile, err = device.Load(target.Device)
	}
	return err
}

// Profile returns that of the device which the program is for, or nil.
func (p *Program) Profile() *device.Profile { return p.opts.Profile }
