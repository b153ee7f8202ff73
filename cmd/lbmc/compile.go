package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/build"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/minify"
	"github.com/lbm-go/lbm/tokpar"
)

// A product is a compiled script.
type product struct {
	blob      []byte
	plainSize int64  // of all the source that is in it
	nameMap   []byte // what -minify renamed
}

// compiles reports whether the input is taken for Lisp source.
func (o *options) compiles() bool { return takesSource(o.codec) || o.rewrites() }

// rewrites reports whether the program is to be changed.
func (o *options) rewrites() bool { return o.prune || o.minify != build.MinifyNone }

// compileTo compiles in, and writes the named output. pkg is all of a package but its program.
func (c *command) compileTo(name string, in *input, pkg *vesc.Package) error {
	b, err := c.compile(in, pkg)
	if err != nil && isManifest(in) {
		return detailedError{err, []string{"To build the package that a pkgdesc.qml describes, pass -codec vescpkg."}}
	} else if err != nil {
		return err
	}
	return c.writeProduct(b, in, name)
}

// writeProduct writes the named output, and -map. The map takes its place only after the blob has.
func (c *command) writeProduct(b product, in *input, name string) (err error) {
	var nameMap *output
	if c.mapFile != "" {
		if sameName(c.mapFile, name) {
			return inFile(c.mapFile, errors.New("the map and the output cannot be one file"))
		} else if nameMap, err = c.createOutput(c.mapFile, permissionsFor(in)); err != nil {
			return err
		}
		defer nameMap.release()
		if _, err := nameMap.Write(b.nameMap); err != nil {
			return err
		}
	}
	err = c.writeBlob(in, name, func(blob io.Writer) (int64, error) {
		_, err := blob.Write(b.blob)
		return b.plainSize, err
	})
	if err == nil && nameMap != nil {
		err = nameMap.commit()
	}
	return err
}

// compile also prints the warnings.
func (c *command) compile(in *input, pkg *vesc.Package) (b product, err error) {
	defer c.stderr.showProgress(in, func() string { return "compiling" })()
	script, err := readScript(in)
	if err != nil {
		return b, err
	}
	b.plainSize = int64(len(script.Text))
	if !bundles(c.codec) && !c.rewrites() { // the classic codecs take text that is not whole Lisp
		b.blob, err = c.encodeText(script, in)
		return b, err
	}

	p, err := c.gather(script)
	if err != nil {
		return b, err
	} else if bundles(c.codec) {
		b.plainSize = p.Size()
	}
	if pkg != nil {
		b.plainSize += int64(len(pkg.Markdown) + len(pkg.QML) + len(pkg.Manifest))
	}
	if _, err := c.warn(p); err != nil {
		return b, err
	}
	if b.nameMap, err = c.shrink(p, pkg); err != nil {
		return b, asSourceError(err)
	}
	switch {
	case c.codec == compression.LBMZ:
		b.blob, err = p.Blob(lbmz.Options{Window: c.window, Table: c.table, KeepLines: c.keepLines})
	case isVESC(c.codec):
		b.blob, err = c.encodeVESC(p, pkg)
	default:
		b.blob, err = c.encodeMinified(p, in)
	}
	return b, asSourceError(err)
}

// shrink is -prune and -minify. It returns the text of the map. pkg may be nil.
func (c *command) shrink(p *build.Program, pkg *vesc.Package) (nameMap []byte, err error) {
	for _, name := range c.keep {
		// A slip of the pen would rename what was to be spared. Of several scripts, only one need have the name.
		if len(c.files) == 1 && !p.Mentions(name) {
			c.stderr.println(p.Script().Name + ": warning: -keep " + name + ": the program has no such name")
		}
	}
	opts := build.MinifyOptions{Level: c.minify, Keep: c.keep, ScriptOnly: !bundles(c.codec), IgnoresValue: isVESC(c.codec)}
	if pkg != nil {
		opts.Page = pkg.QML
	}
	var notes []lisp.Warning
	if c.prune {
		notes, err = p.Prune(opts)
		// Such code, which a package's page sends, is the usual caller of what seems unused.
		if last := len(notes) - 1; last > 0 && opts.Page == "" && !c.verbose && strings.Contains(notes[last].Message, "from outside") {
			c.stderr.println(notes[last].String() + "; -v lists what -prune has removed")
		}
	}
	if err == nil && c.minify != build.MinifyNone {
		var names *minify.Map
		if names, err = p.Minify(opts); err == nil {
			notes = append(notes, slices.DeleteFunc(names.Notes(), func(note lisp.Warning) bool { return slices.Contains(notes, note) })...)
			nameMap, err = names.MarshalText()
		}
	}
	if c.verbose {
		for _, note := range notes {
			c.stderr.println(note.Pos.String() + ": note: " + note.Message)
		}
	}
	return nameMap, err
}

func (c *command) encodeVESC(p *build.Program, pkg *vesc.Package) ([]byte, error) {
	packed, upload, err := p.Upload(c.keepLines)
	if tooLarge := new(build.TooLargeError); errors.As(err, &tooLarge) {
		return nil, c.withAdvice(tooLarge)
	} else if err != nil || c.codec == codecUpload {
		return upload, err
	}
	pkg.Program = packed
	return vesc.EncodePackage(pkg)
}

// withAdvice adds what takes the room, and how to make it less.
func (c *command) withAdvice(err *build.TooLargeError) error {
	details := err.Parts()
	if c.minify != build.MinifyAll {
		details = append(details, "-minify=all makes the Lisp files smaller.")
	} else if !c.verbose {
		details = append(details, "-v shows where -minify had to keep names.")
	}
	if !c.prune {
		details = append(details, "-prune leaves out what nothing uses.")
	}
	return detailedError{err, details}
}

// encodeMinified is for a codec that bundles nothing.
func (c *command) encodeMinified(p *build.Program, in *input) ([]byte, error) {
	// A classic codec drops the line breaks itself, and its errors have the right line only if they are there.
	text, err := p.Stripped(c.keepLines || takesSource(c.codec))
	if err != nil {
		return nil, err
	}
	return c.encodeText(lisp.Source{Name: p.Script().Name, Text: text}, in)
}

// encodeText is for the codecs that know neither a script's name nor its imports.
func (c *command) encodeText(script lisp.Source, in *input) ([]byte, error) {
	var blob bytes.Buffer
	_, err := compress(&blob, bytes.NewReader(script.Text), c.codec, optionsFor(in))
	if errors.As(err, new(*tokpar.Error)) {
		err = sourceError{fmt.Errorf("%s:%w", script.Name, err)}
	}
	return blob.Bytes(), err
}
