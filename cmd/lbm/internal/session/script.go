package session

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// StandardInput is the path that stands for it.
const StandardInput = "-"

// A Script is a file to run.
type Script struct {
	Path  string
	Codec compression.Format // empty if it is to be detected
}

// IsStdin reports whether the script is standard input.
func (s Script) IsStdin() bool { return s.Path == StandardInput }

// Load runs a script, and returns its last value.
func (s *Session) Load(ctx context.Context, script Script) (v lisp.Value, err error) {
	err = s.read(script, func(name string, src io.Reader) error {
		v, err = s.Interp().Load(ctx, name, src)
		return err
	})
	return v, err
}

// Start gives a script to the Device, which runs it in a process of its own when time next passes.
func (s *Session) Start(script Script) error { return s.read(script, s.Device.Start) }

// StartOn is Start for a node.
func (s *Session) StartOn(node *rig.Node, path string) error {
	return s.read(Script{Path: path}, node.Start)
}

// Launch is Start on a device that the user has named, where a script need not end, and otherwise Load.
func (s *Session) Launch(ctx context.Context, script Script) (lisp.Value, error) {
	if s.Profile != nil {
		return lisp.Bool(true), s.Start(script)
	}
	return s.Load(ctx, script)
}

// read opens a script for use, which must be done with it when it returns.
func (s *Session) read(script Script, use func(name string, src io.Reader) error) (err error) {
	name, file := "<stdin>", os.Stdin
	if !script.IsStdin() {
		name = script.Path
		if file, err = s.Reporter.Sources.Open(name); err != nil {
			return cli.InFile(name, err)
		}
		defer file.Close()
	}
	var src io.Reader = file
	switch script.Codec {
	case "":
	case compression.Classic66, compression.Classic64:
		s.Reporter.Sources.Forget(name) // it would pass for plain text
		src, err = s.decode(src, script.Codec)
	default:
		src, err = expectFormat(src, script.Codec)
	}
	if err != nil {
		return cli.InFile(name, err)
	}
	s.files.volume = filepath.VolumeName(name)
	return use(name, src)
}

func (s *Session) decode(src io.Reader, format compression.Format) (io.Reader, error) {
	text, err := compression.NewFormatReader(src, format)
	if err == nil {
		text.MaxSize = s.Options.MaxFileSize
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
