package main

import (
	"io"
	"os"
	"path/filepath"

	"github.com/lbm-go/lbm/compression/lbmz"
)

// emitDecoder is -emit-decoder. It writes both files before it commits either.
func (c *command) emitDecoder() error {
	if err := os.MkdirAll(c.decoderDir, 0o777); err != nil {
		return err
	}
	header, source := lbmz.CDecoder()
	var outputs []*output
	for _, file := range []struct{ name, text string }{{"lbmz.h", header}, {"lbmz.c", source}} {
		out, err := c.createOutput(filepath.Join(c.decoderDir, file.name), 0o666)
		if err != nil {
			return err
		}
		defer out.release()
		if _, err := io.WriteString(out, file.text); err != nil {
			return err
		}
		outputs = append(outputs, out)
	}
	for _, out := range outputs {
		if err := out.commit(); err != nil {
			return err
		}
	}
	return nil
}
