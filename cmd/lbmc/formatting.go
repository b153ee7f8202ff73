package main

import (
	"bytes"
	"errors"
	"os"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	lispformat "github.com/lbm-go/lbm/lisp/format"
)

// reformat is -fmt.
func (c *command) reformat(in *input) error {
	script, err := readScript(in)
	if err != nil {
		return err
	}
	formatted, err := lispformat.Source(script.Name, script.Text)
	switch {
	case err != nil:
		return asSourceError(err)
	case !c.rewrite && !c.showDiff:
		return printSource(string(formatted))
	case bytes.Equal(formatted, script.Text):
		return nil
	case c.rewrite:
		return c.replace(in, formatted)
	}
	name := cli.Printable(in.name)
	if err := printSource(udiff.Unified(name, name, string(script.Text), string(formatted))); err != nil {
		return err
	}
	return errWarned
}

// replace gives the file of in a new content, whole or not at all.
func (c *command) replace(in *input, content []byte) error {
	if !in.info.Mode().IsRegular() {
		return errors.New("-w rewrites only a regular file")
	} else if in.permissions()&0o222 == 0 {
		return errors.New("the file is read-only")
	}
	in.close() // Windows replaces no open file
	out := &output{name: in.name, temporary: &c.temporary, replaces: true}
	if err := out.stage(in.permissions()); err != nil {
		return inFile(in.name, err)
	}
	defer out.release()
	out.setPermissions(in.permissions())
	if _, err := out.Write(content); err != nil {
		return err
	}
	return out.commit()
}

// printSource prints text as it is, or for a terminal so that it cannot be obeyed.
func printSource(text string) error {
	if !cli.IsTerminal(os.Stdout) {
		return printText(text)
	}
	_, err := showAsText(os.Stdout, strings.NewReader(text))
	return inFile(stdoutName, err)
}
