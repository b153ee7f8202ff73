package main

import (
	"io"
	"os"
	"path/filepath"

	"github.com/lbm-go/lbm/compression/lbmz"
)

// emitDecoder is -emit-decoder. It writes every file before it commits any.
func (c *command) emitDecoder() error {
	files, err := lbmz.CFiles(c.table)
	if err != nil {
		return err
	} else if err := os.MkdirAll(c.decoderDir, 0o777); err != nil {
		return err
	}
	var outputs []*output
	for _, file := range files {
		out, err := c.createOutput(filepath.Join(c.decoderDir, file.Name), 0o666)
		if err != nil {
			return err
		}
		defer out.release()
		if _, err := io.WriteString(out, file.Text); err != nil {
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
