package lsp

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"github.com/lbm-go/lbm/cmd/internal/build"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/editor"
	"github.com/lbm-go/lbm/tokpar"
)

// A program is a main script with its imports, mended so that it can be read.
type program struct {
	*target
	// documents has the Lisp files as they were read, and versions tells when any file has changed.
	documents map[string]*document
	versions  map[string]version
	faults    []lisp.Warning
	warnings  func() []lisp.Warning
	index     func() *editor.Index
}

type version struct {
	open           *document
	modified, size int64
}

func (w *workspace) versionOf(name string) version {
	if d := w.open[name]; d != nil {
		return version{open: d}
	} else if info, err := os.Stat(name); err == nil {
		return version{modified: info.ModTime().UnixNano(), size: info.Size()}
	}
	return version{}
}

func (p *program) isStale(w *workspace) bool {
	for name, then := range p.versions {
		if w.versionOf(name) != then {
			return true
		}
	}
	return false
}

func (p *program) has(name string) bool { return p.documents[name] != nil }

func (w *workspace) gather(main string) *program {
	p := &program{documents: map[string]*document{}, versions: map[string]version{}}
	var err error
	if p.target, err = w.targetOf(main); err != nil {
		p.fail(main, err)
	}
	script := lisp.Source{Name: main}
	if script.Text, err = p.read(w, main); err != nil {
		p.fail(main, err)
	}
	if isTest(main) { // which sees the globals of a script that it starts
		script.Text = bytes.ReplaceAll(script.Text, []byte("(start-script "), []byte("(load         "))
	}
	opts := build.Options{Store: w.store, Profile: p.profile, Wide: p.wide, Host: p.host}
	opts.ReadFile = func(name string) ([]byte, error) { return p.read(w, name) }
	built, err := build.Gather(script, opts)
	if err != nil { // go on without the files that cannot be read
		p.fail(main, err)
		opts.ReadFile = func(name string) ([]byte, error) {
			text, _ := p.read(w, name)
			return text, nil
		}
		built, _ = build.Gather(script, opts)
	}
	p.warnings = sync.OnceValue(func() []lisp.Warning {
		go p.index() // which the editor is about to need
		warnings, err := built.Check(built.Unbundled...)
		if err != nil {
			p.fail(main, err)
		}
		return warnings
	})
	sources := slices.Concat(built.Sources, w.pagesBeside(main))
	p.index = sync.OnceValue(func() *editor.Index {
		index, err := editor.NewIndex(sources, p.wide)
		if err != nil {
			index, _ = editor.NewIndex([]lisp.Source{{Name: main}}, p.wide)
		}
		return index
	})
	return p
}

// pagesBeside returns the QML in a script's folder, which may send it code that names its globals.
func (w *workspace) pagesBeside(main string) (pages []lisp.Source) {
	names, _ := fs.Glob(os.DirFS(path.Dir(main)), "*.qml*")
	for _, name := range names {
		if text, err := w.read(path.Join(path.Dir(main), name)); err == nil {
			pages = append(pages, lisp.Source{Name: name, Text: text})
		}
	}
	return pages
}

// read returns the content of a file, mended if it is Lisp.
func (p *program) read(w *workspace, name string) ([]byte, error) {
	name = filepath.ToSlash(name)
	p.versions[name] = w.versionOf(name)
	text, err := w.read(name)
	d := w.open[name]
	if err != nil || (d == nil && !isLisp(name)) {
		return text, err
	} else if d == nil {
		text = decode(text)
		d = newDocument(uriOf(name), string(text))
	}
	mended, faults := editor.Mend(name, text, p.wide)
	if !p.has(name) {
		p.documents[name], p.faults = d, append(p.faults, faults...)
	}
	return mended, nil
}

// decode returns the text of a file in UTF-8, as an editor shows it.
func decode(content []byte) (text []byte) {
	for chars := tokpar.NewTextStream(bytes.NewReader(content)); chars.More(); {
		text = append(text, byte(chars.Get()))
	}
	return text
}

var placedMessage = regexp.MustCompile(`(?s)^(.+?):(\d+):(\d+): (.*)`)

// fail notes an error at its place or, if that is in no file of the program, at the start of the main script.
func (p *program) fail(main string, err error) {
	fault := lisp.Warning{Pos: lisp.Position{File: main, Line: 1, Column: 1}, Message: err.Error()}
	if e := new(lisp.Error); errors.As(err, &e) && e.Pos.File == main {
		fault = lisp.Warning{Pos: e.Pos, Message: e.Message}
	} else if parts := placedMessage.FindStringSubmatch(err.Error()); parts != nil && p.has(parts[1]) {
		fault.Pos.File, fault.Message = parts[1], parts[4]
		fault.Pos.Line, _ = strconv.Atoi(parts[2])
		fault.Pos.Column, _ = strconv.Atoi(parts[3])
	}
	if !slices.Contains(p.faults, fault) {
		p.faults = append(p.faults, fault)
	}
}
