package main

import (
	"bytes"
	"errors"
	"slices"

	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/minify"
	"github.com/lbm-go/lbm/tokpar"
)

// A minifyLevel is the value of -minify.
type minifyLevel string

const (
	minifyNone   minifyLevel = ""
	minifyLocals minifyLevel = "locals"
	minifyAll    minifyLevel = "all"
)

func (l *minifyLevel) String() string   { return string(*l) }
func (l *minifyLevel) IsBoolFlag() bool { return true }

func (l *minifyLevel) Set(text string) error {
	level, ok := map[string]minifyLevel{"false": minifyNone, "true": minifyLocals, "locals": minifyLocals, "all": minifyAll}[text]
	if !ok {
		return errors.New("want -minify or -minify=all")
	}
	*l = level
	return nil
}

// rename is -minify. It rewrites the sources of p, and returns the text of the map. pkg may be nil.
func (c *command) rename(p *program, pkg *vesc.Package) (nameMap []byte, err error) {
	keep, err := c.namesToKeep()
	if err != nil {
		return nil, err
	}
	for _, name := range c.keep {
		// A slip of the pen would rename what was to be spared. Of several scripts, only one need have the name.
		if len(c.files) == 1 && !slices.ContainsFunc(p.sources, func(s lisp.Source) bool { return hasSymbol(s.Text, name) }) {
			c.stderr.println(p.script().Name + ": warning: -keep " + name + ": the program has no such name")
		}
	}
	// Every name in a source that nothing imports is kept.
	var outside []lisp.Source
	if pkg != nil && pkg.QML != "" {
		outside = append(outside, lisp.Source{Name: "the QML page", Text: []byte(pkg.QML)})
	}
	if !bundles(c.codec) { // then the imports stay as they are
		for _, imported := range p.sources[1:] {
			outside = append(outside, lisp.Source{Name: imported.Name, Text: imported.Text})
		}
	}
	renamed, names, err := minify.Rename(slices.Concat(p.sources, outside), minify.Options{Globals: c.minify == minifyAll, Keep: keep})
	if err != nil {
		return nil, asSourceError(err)
	}
	p.sources = renamed[:len(p.sources)]
	if c.verbose {
		for _, note := range names.Notes() {
			c.stderr.println(note.Pos.String() + ": note: " + note.Message)
		}
	}
	return names.MarshalText()
}

// namesToKeep returns those of -keep and of the device, which without -device may be either stock one.
func (c *command) namesToKeep() ([]string, error) {
	if c.profile != nil {
		return slices.Concat(c.keep, c.profile.Names()), nil
	}
	keep := slices.Clone(c.keep)
	for _, name := range []string{"vesc", "vesc-express"} {
		profile, err := device.Load(name)
		if err != nil {
			return nil, err
		}
		keep = append(keep, profile.Names()...)
	}
	return keep, nil
}

func hasSymbol(source []byte, name string) bool {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(bytes.NewReader(source)))
	for {
		if tok, err := tokens.Next(); err != nil || tok.Kind == tokpar.End {
			return false
		} else if tok.Kind == tokpar.Symbol && tok.Text == name {
			return true
		}
	}
}
