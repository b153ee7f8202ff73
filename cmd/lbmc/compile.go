package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

// A build is a compiled script.
type build struct {
	blob      []byte
	plainSize int64  // of all the source that is in it
	nameMap   []byte // what -minify renamed
}

// compiles reports whether the input is taken for Lisp source.
func (o *options) compiles() bool { return takesSource(o.codec) || o.minify != minifyNone }

// compileTo compiles in, and writes the named output. pkg is all of a package but its program.
func (c *command) compileTo(name string, in *input, pkg *vesc.Package) error {
	b, err := c.compile(in, pkg)
	if err != nil && isManifest(in) {
		return detailedError{err, []string{"To build the package that a pkgdesc.qml describes, pass -codec vescpkg."}}
	} else if err != nil {
		return err
	}
	return c.writeBuild(b, in, name)
}

// writeBuild writes the named output, and -map. The map takes its place only after the blob has.
func (c *command) writeBuild(b build, in *input, name string) (err error) {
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
func (c *command) compile(in *input, pkg *vesc.Package) (b build, err error) {
	defer c.stderr.showProgress(in, func() string { return "compiling" })()
	script, err := readScript(in)
	if err != nil {
		return b, err
	}
	b.plainSize = int64(len(script.Text))
	if !bundles(c.codec) && c.minify == minifyNone { // the classic codecs take text that is not whole Lisp
		b.blob, err = c.encodeText(script, in)
		return b, err
	}

	p, err := c.gather(script)
	if err != nil {
		return b, err
	} else if bundles(c.codec) {
		b.plainSize = p.size()
	}
	if pkg != nil {
		b.plainSize += int64(len(pkg.Markdown) + len(pkg.QML) + len(pkg.Manifest))
	}
	if _, err := c.warn(p); err != nil {
		return b, err
	}
	if c.minify != minifyNone {
		if b.nameMap, err = c.rename(p, pkg); err != nil {
			return b, err
		}
	}
	switch {
	case c.codec == compression.LBMZ:
		b.blob, err = c.encodeLBMZ(p)
	case isVESC(c.codec):
		b.blob, err = c.encodeVESC(p, pkg)
	default:
		b.blob, err = c.encodeMinified(p.script(), in)
	}
	return b, asSourceError(err)
}

func (c *command) encodeLBMZ(p *program) ([]byte, error) {
	opts := lbmz.Options{Name: filepath.ToSlash(p.script().Name), Window: c.window, Table: c.table, KeepLines: c.keepLines}
	if c.bundle {
		opts.ReadFile, opts.ReadPackage = p.readFile, p.readPackage
	}
	blob, err := lbmz.Encode(p.script().Text, opts)
	if err != nil {
		return nil, err
	} else if _, err := compression.NewReader(bytes.NewReader(blob)); err != nil {
		return nil, fmt.Errorf("the blob could not be read back: %w", err)
	}
	return blob, nil
}

func (c *command) encodeVESC(p *program, pkg *vesc.Package) ([]byte, error) {
	compiled, err := vesc.Compile(p.script().Text, vesc.Options{
		Name: filepath.ToSlash(p.script().Name), KeepLines: c.keepLines, ReadFile: p.readFile, ReadPackage: p.readPackage,
	})
	if err != nil {
		return nil, err
	}
	upload, err := vesc.EncodeUpload(compiled)
	if err != nil {
		return nil, err
	} else if err := c.checkRoom(int64(len(upload)), p.script().Name, compiled); err != nil {
		return nil, err
	} else if c.codec == codecUpload {
		return upload, nil
	}
	pkg.Program = compiled
	return vesc.EncodePackage(pkg)
}

// encodeMinified gives a codec that bundles nothing the script as text that VESC Tool can upload.
func (c *command) encodeMinified(script lisp.Source, in *input) ([]byte, error) {
	// A classic codec drops the line breaks itself, and its errors have the right line only if they are there.
	stripped, err := vesc.Compile(script.Text, vesc.Options{Name: script.Name, KeepLines: c.keepLines || takesSource(c.codec)})
	if err != nil {
		return nil, err
	}
	script.Text = stripped.Script
	return c.encodeText(script, in)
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
