package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
)

// decode is -d.
func (c *command) decode(in *input) error {
	plain, err := c.newDecoder(in)
	if err != nil {
		return err
	}
	out, err := c.createOutput(c.output, permissionsFor(in))
	if err != nil {
		return err
	}
	defer out.release()
	if mode, ok := plain.Mode(); ok && len(c.files) == 1 {
		out.setPermissions(mode)
	}

	var size int64
	if cli.IsTerminal(out.file) {
		size, err = showAsText(out, plain)
	} else {
		defer c.stderr.showProgress(in, in.amountRead)()
		size, err = io.CopyBuffer(out, plain, make([]byte, bufferSize))
	}
	if errors.Is(err, compression.ErrTooLarge) {
		return fmt.Errorf("the decoded data is over -max-size %d", c.maxSize)
	} else if err != nil {
		return err
	} else if err := out.commit(); err != nil {
		return err
	}
	c.printSizes(in, in.count.Load(), size)
	return nil
}

func (c *command) newDecoder(in *input) (plain *compression.Reader, err error) {
	if cli.IsTerminal(in.file) {
		return nil, errors.New("will not read compressed data from a terminal; name a FILE")
	}
	if c.codec != "" {
		plain, err = compression.NewFormatReader(in, c.codec)
	} else if plain, err = compression.NewReader(in); err == nil && plain.Format() == compression.Plain {
		err = errors.New("not compressed in a format that can be detected; classic66 and classic64 need -codec")
	}
	if err != nil {
		return nil, err
	}
	plain.MaxSize = c.maxSize
	return plain, nil
}
