package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/vesc"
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
	src, codec := bufio.NewReader(in), c.codec
	if codec == "" {
		if codec, err = detectStored(src, in.name); err != nil {
			return nil, err
		} else if codec == compression.Plain {
			return nil, errors.New("not compressed in a format that can be detected; classic66 and classic64 need -codec")
		}
	}
	if isVESC(codec) {
		plain, err = readVESCScript(src, codec)
	} else {
		plain, err = compression.NewFormatReader(src, codec)
	}
	if err != nil {
		return nil, err
	}
	plain.MaxSize = c.maxSize
	return plain, nil
}

func readVESCScript(src io.Reader, codec compression.Format) (*compression.Reader, error) {
	data, err := io.ReadAll(io.LimitReader(src, vesc.MaxSize+1))
	if err != nil {
		return nil, err
	}
	pkg, err := decodeVESC(codec, data)
	if err != nil {
		return nil, err
	} else if pkg.Program == nil {
		return nil, errors.New("the VESC package has no script; -l lists what it has")
	}
	return compression.NewFormatReader(bytes.NewReader(pkg.Program.Script), compression.Plain)
}

// decodeVESC takes an upload for a package that has only a program.
func decodeVESC(codec compression.Format, data []byte) (*vesc.Package, error) {
	if codec == codecPackage {
		return vesc.DecodePackage(data)
	}
	program, err := vesc.DecodeUpload(data)
	return &vesc.Package{Program: program}, err
}
