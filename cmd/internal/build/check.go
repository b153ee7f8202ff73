package build

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext"
)

// Check returns the warnings for all of p, a file at a time and in the order of its lines, with more among them.
// The error is a fault of syntax in the script.
func (p *Program) Check(more ...lisp.Warning) ([]lisp.Warning, error) {
	if p.opts.Wide || p.opts.Host != nil {
		warnings, err := p.checkForHost()
		return p.inOrder(append(warnings, more...)), err
	}
	warnings, err := lisp.Check(p.Script().Name, bytes.NewReader(p.Script().Text))
	if err == nil {
		for _, imported := range p.Sources[1:] {
			warnings = append(warnings, checkImport(imported)...)
		}
		warnings = append(warnings, more...)
	}
	if err == nil && p.opts.Profile != nil {
		var onDevice []lisp.Warning
		onDevice, err = p.opts.Profile.Check(p.Sources)
		// What the device says of a reserved name stands for what the language says of it.
		told := map[lisp.Position]bool{}
		for _, w := range onDevice {
			told[w.Pos] = true
		}
		warnings = slices.DeleteFunc(warnings, func(w lisp.Warning) bool { return told[w.Pos] && strings.Contains(w.Message, "is reserved") })
		warnings = append(warnings, onDevice...)
	}
	return p.inOrder(warnings), err
}

func (p *Program) inOrder(warnings []lisp.Warning) []lisp.Warning {
	rank := map[string]int{}
	for i, source := range slices.Backward(p.Sources) {
		rank[filepath.ToSlash(source.Name)] = i
	}
	slices.SortFunc(warnings, func(a, b lisp.Warning) int {
		return cmp.Or(rank[filepath.ToSlash(a.Pos.File)]-rank[filepath.ToSlash(b.Pos.File)],
			a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column, strings.Compare(a.Message, b.Message))
	})
	return slices.Compact(warnings) // two paths can lead to one file
}

func checkImport(imported lisp.Source) []lisp.Warning {
	if ext := strings.ToLower(path.Ext(imported.Name)); ext != ".lisp" && ext != ".lbm" {
		return nil
	}
	warnings, err := lisp.Check(imported.Name, bytes.NewReader(imported.Text))
	// The script may want the file's bytes, and never evaluate them.
	if syntax := new(lisp.Error); errors.As(err, &syntax) {
		warnings = append(warnings, lisp.Warning{Pos: syntax.Pos, Message: "this import cannot run: " + syntax.Message})
	}
	return warnings
}

// checkForHost leaves out the names that nothing defines, unless it knows those of the host.
func (p *Program) checkForHost() ([]lisp.Warning, error) {
	in, libraries := lisp.New(lisp.Options{Wide: p.opts.Wide, FS: sourceFS{p}}), []*lisp.Extension{p.opts.Host}
	if p.opts.Host == nil {
		libraries = ext.All(nil, nil)
	}
	if err := in.Use(libraries...); err != nil {
		return nil, err
	}
	warnings, err := in.Check(p.Script().Name, bytes.NewReader(p.Script().Text))
	return slices.DeleteFunc(warnings, func(w lisp.Warning) bool { return p.opts.Host == nil && strings.Contains(w.Message, "nothing defines") }), err
}

// sourceFS has the sources of a program under their names, without any slash at the start.
type sourceFS struct{ *Program }

func (s sourceFS) Open(name string) (fs.File, error) {
	for _, source := range s.Sources {
		if strings.TrimLeft(path.Clean(filepath.ToSlash(source.Name)), "/") == name {
			return fstest.MapFS{"source": {Data: source.Text}}.Open("source")
		}
	}
	return nil, fs.ErrNotExist
}
