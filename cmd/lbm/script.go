package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/lisp"
)

const standardInput = "-"

// A script is a file to run.
type script struct {
	path  string
	codec compression.Format // empty if it is to be detected
}

func (s script) isStdin() bool { return s.path == standardInput }

// load runs a script, and returns its last value.
func (s *session) load(ctx context.Context, script script) (v lisp.Value, err error) {
	name, file := "<stdin>", os.Stdin
	if !script.isStdin() {
		name = script.path
		if file, err = s.sources.open(name); err != nil {
			return v, inFile(name, err)
		}
		defer file.Close()
	}
	var src io.Reader = file
	switch script.codec {
	case "":
	case compression.Classic66, compression.Classic64:
		s.sources.forget(name) // it would pass for plain text
		src, err = s.decode(src, script.codec)
	default:
		src, err = expectFormat(src, script.codec)
	}
	if err != nil {
		return v, inFile(name, err)
	}
	s.files.volume = filepath.VolumeName(name)
	return s.interp.Load(ctx, name, src)
}

func (s *session) decode(src io.Reader, format compression.Format) (io.Reader, error) {
	text, err := compression.NewFormatReader(src, format)
	if err == nil {
		text.MaxSize = s.limits.MaxFileSize
	}
	return text, err
}

// expectFormat leaves the decoding to Load, which also finds the imports of a blob.
func expectFormat(src io.Reader, want compression.Format) (io.Reader, error) {
	buffered := bufio.NewReader(src)
	format, err := compression.Detect(buffered)
	if err == nil && format != want {
		err = fmt.Errorf("its format is %s, not %s", format, want)
	}
	return buffered, err
}

func inFile(name string, err error) error { return fmt.Errorf("%s: %w", name, withoutPath(err)) }

func withoutPath(err error) error {
	if pathErr, ok := err.(*fs.PathError); ok {
		return pathErr.Err
	}
	return err
}
