package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/tokpar"
)

// takesSource reports whether the codec is for Lisp source, and so needs all of its input at once.
func takesSource(codec compression.Format) bool {
	return codec == compression.LBMZ || codec == compression.Classic66 || codec == compression.Classic64
}

type sourceFile struct {
	name    string
	content []byte
}

// A program is a compiled script.
type program struct {
	blob    []byte
	sources []sourceFile // the script, then what it bundles
}

func (p *program) plainSize() (size int64) {
	for _, source := range p.sources {
		size += int64(len(source.content))
	}
	return size
}

// compile encodes in with a codec for Lisp source, and prints the warnings.
func (c *command) compile(in *input) (p *program, warned bool, err error) {
	defer c.stderr.showProgress(in, func() string { return "compiling" })()
	script, err := readScript(in)
	if err != nil {
		return nil, false, err
	}
	p = &program{sources: []sourceFile{script}}
	opts := lbmz.Options{Name: filepath.ToSlash(in.name), Window: c.window, KeepLines: c.keepLines}
	if c.bundle {
		opts.ReadFile = func(name string) ([]byte, error) {
			content, err := readImport(name)
			c.protected.add(name, "the import "+name)
			p.sources = append(p.sources, sourceFile{name, content})
			return content, err
		}
	}
	if p.blob, err = encodeSource(script, c.codec, opts); err != nil || c.codec != compression.LBMZ {
		return p, false, err
	}
	if _, err := compression.NewReader(bytes.NewReader(p.blob)); err != nil {
		return nil, false, fmt.Errorf("the blob could not be read back: %w", err)
	}
	warned, err = c.warn(p)
	return p, warned, err
}

func readScript(in *input) (sourceFile, error) {
	content, err := in.readWhole()
	if err != nil {
		return sourceFile{}, err
	}
	codec, err := compression.Detect(bufio.NewReader(bytes.NewReader(content)))
	if err == nil && codec != compression.Plain {
		err = fmt.Errorf("this is not Lisp source but %s data; -d decodes it", codec)
	}
	return sourceFile{in.name, content}, err
}

func readImport(name string) ([]byte, error) {
	in, err := openFile(name)
	if err != nil {
		return nil, err
	}
	defer in.close()
	return in.readWhole()
}

func encodeSource(script sourceFile, codec compression.Format, opts lbmz.Options) ([]byte, error) {
	var blob bytes.Buffer
	_, err := compress(&blob, bytes.NewReader(script.content), codec, &compression.Options{LBMZ: opts})
	if errors.As(err, new(*tokpar.Error)) {
		if codec != compression.LBMZ { // which alone is told the name
			err = fmt.Errorf("%s:%w", script.name, err)
		}
		err = sourceError{err}
	}
	return blob.Bytes(), err
}
