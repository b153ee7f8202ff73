package main

import (
	"github.com/lbm-go/lbm/cmd/internal/build"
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

// warn prints the warnings for all of p.
func (c *command) warn(p *build.Program) (warned bool, err error) {
	var unbundled []lisp.Warning
	if c.mode == modeCheck || bundles(c.codec) {
		unbundled = p.Unbundled
	}
	warnings, err := p.Check(unbundled...)
	for _, warning := range warnings {
		c.stderr.println(warning.String())
	}
	return len(warnings) > 0, asSourceError(err)
}
