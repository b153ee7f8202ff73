package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lz78"
)

const bufferSize = 64 << 10

// encode compiles or compresses in.
func (c *command) encode(in *input) error {
	name := c.outputName(in)
	if name == standardStream && c.format == formatBin && cli.IsTerminal(os.Stdout) {
		return errBinaryToTerminal // before anyone types a script in vain
	}
	if c.format == formatGo && strings.HasSuffix(name, ".go") && !goAlwaysBuilds(name) {
		c.stderr.println("lbmc: " + name + ": warning: because of its name, Go leaves this file out of some or all builds")
	}
	switch {
	case c.codec == codecPackage:
		return c.encodePackage(name, in)
	case c.compiles():
		return c.compileTo(name, in, nil)
	}
	return c.writeBlob(in, name, func(blob io.Writer) (int64, error) {
		return compress(blob, in, c.codec, optionsFor(in))
	})
}

// optionsFor lets a codec record the permissions of in.
func optionsFor(in *input) *compression.Options {
	return &compression.Options{LZ78: &lz78.Header{Mode: in.permissions()}}
}

// writeBlob stores what fill writes in the named output, in the chosen -format.
func (c *command) writeBlob(in *input, name string, fill func(blob io.Writer) (plainSize int64, err error)) error {
	out, err := c.createOutput(name, permissionsFor(in))
	if err != nil {
		return err
	}
	defer out.release()
	if !cli.IsTerminal(out.file) {
		defer c.stderr.showProgress(in, in.amountRead)()
	} else if c.format == formatBin {
		return inFile(out.name, errBinaryToTerminal)
	}
	if c.codec == compression.LZ78 && c.format == formatBin && in.info.Mode().IsRegular() {
		out.setPermissions(in.permissions())
	}

	buffered := bufio.NewWriterSize(out, bufferSize)
	formatted := c.newFormatter(buffered, in)
	blob := &meter{dst: formatted, limit: c.maxSize}
	plainSize, err := fill(blob)
	if err != nil {
		return err
	} else if blob.isOver() {
		return fmt.Errorf("the blob is %d bytes, %d over -max-size %d", blob.size, blob.size-c.maxSize, c.maxSize)
	}
	formatted.finish()
	if err := buffered.Flush(); err != nil {
		return err
	} else if err := out.commit(); err != nil {
		return err
	}
	if out.target != "" {
		c.protected.add(out.target, "the output for "+in.name)
	}
	c.printSizes(in, blob.size, plainSize)
	return nil
}

func compress(dst io.Writer, src io.Reader, codec compression.Format, opts *compression.Options) (plainSize int64, err error) {
	w, err := compression.NewWriter(dst, codec, opts)
	if err != nil {
		return 0, err
	}
	if plainSize, err = io.Copy(w, src); err != nil {
		return 0, err
	}
	return plainSize, w.Close()
}

// A meter counts bytes, and passes them on while they are within its limit.
// It counts on beyond that, so that the user learns how much must go.
type meter struct {
	dst   io.Writer
	limit int64 // 0 for none
	size  int64
}

func (m *meter) isOver() bool { return m.limit > 0 && m.size > m.limit }

func (m *meter) Write(p []byte) (int, error) {
	if m.size += int64(len(p)); m.isOver() {
		return len(p), nil
	}
	return m.dst.Write(p)
}

// printSizes is -v.
func (c *command) printSizes(in *input, packed, plain int64) {
	if !c.verbose {
		return
	}
	line := fmt.Sprintf("%s: compressed %d bytes, uncompressed %d bytes", in.name, packed, plain)
	if plain > 0 {
		line += fmt.Sprintf(", space saving %.2f%%", 100*(1-float64(packed)/float64(plain)))
	}
	c.stderr.println(line)
}
