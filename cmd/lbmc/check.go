package main

import (
	"bytes"
	"path"
	"strings"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
)

// check is -check. It compiles, so as to find the imports and any fault in them.
func (c *command) check(in *input) error {
	c.window = lbmz.NoWindow // the quickest
	_, warned, err := c.compile(in)
	if err == nil && warned {
		return errWarned
	}
	return err
}

// warn prints the warnings for p's script and for the Lisp files that it bundles.
func (c *command) warn(p *program) (warned bool, err error) {
	for i, source := range p.sources {
		isImport := i > 0
		if ext := strings.ToLower(path.Ext(source.name)); isImport && ext != ".lisp" && ext != ".lbm" {
			continue
		}
		warnings, err := lisp.Check(source.name, bytes.NewReader(source.content))
		for _, warning := range warnings {
			c.stderr.println(warning.String())
		}
		if err != nil && !isImport {
			return false, sourceError{err}
		} else if err != nil {
			// The script may want the file's bytes, and never evaluate them.
			position, cause, _ := strings.Cut(strings.TrimPrefix(err.Error(), source.name), ": ")
			c.stderr.println(source.name + position + ": warning: this import cannot run: " + cause)
		}
		warned = warned || err != nil || len(warnings) > 0
	}
	return warned, nil
}
