package main

import (
	"bytes"
	"cmp"
	"errors"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
)

// check is -check.
func (c *command) check(in *input) error {
	if isManifest(in) {
		m, err := c.readManifest(in.name)
		if err != nil {
			return err
		} else if in, err = c.openScript(m); err != nil {
			return err
		}
		defer in.close()
	}
	defer c.stderr.showProgress(in, func() string { return "checking" })()
	script, err := readScript(in)
	if err != nil {
		return err
	}
	p, err := c.gather(script)
	if err != nil {
		return err
	}
	warned, err := c.warn(p)
	if err == nil && warned {
		return errWarned
	}
	return err
}

// warn prints the warnings for all of p, a file at a time and in the order of its lines.
func (c *command) warn(p *program) (warned bool, err error) {
	warnings, err := lisp.Check(p.script().Name, bytes.NewReader(p.script().Text))
	if err == nil {
		for _, imported := range p.sources[1:] {
			warnings = append(warnings, checkImport(imported)...)
		}
		if c.mode == modeCheck || bundles(c.codec) {
			warnings = append(warnings, p.unbundled...)
		}
	}
	if err == nil && c.profile != nil {
		var onDevice []lisp.Warning
		onDevice, err = c.profile.Check(p.sources)
		warnings = append(warnings, onDevice...)
	}

	rank := map[string]int{}
	for i, source := range slices.Backward(p.sources) {
		rank[filepath.ToSlash(source.Name)] = i
	}
	slices.SortFunc(warnings, func(a, b lisp.Warning) int {
		return cmp.Or(rank[filepath.ToSlash(a.Pos.File)]-rank[filepath.ToSlash(b.Pos.File)],
			a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column, strings.Compare(a.Message, b.Message))
	})
	for _, warning := range slices.Compact(warnings) { // two paths can lead to one file
		c.stderr.println(warning.String())
	}
	return len(warnings) > 0, asSourceError(err)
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
