package main

import (
	"bufio"
	"bytes"
	"fmt"

	"github.com/lbm-go/lbm/cmd/internal/build"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/lisp"
)

// gather reads what script imports, unless -bundle=false.
func (c *command) gather(script lisp.Source) (*build.Program, error) {
	p, err := build.Gather(script, build.Options{
		ReadFile: c.readImport, Alone: !c.bundle, Store: c.store, NeedPackages: c.needsPackages(), Profile: c.profile,
		Wide: c.wide,
	})
	for _, imported := range p.Sources[1:] { // those from the store are not read through readImport
		c.protected.add(imported.Name, "the import "+imported.Name)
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
