package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"
)

const (
	standardStream = "-" // as the name of a file
	stdinName      = "<stdin>"
	stdoutName     = "<stdout>"

	// maxWholeSize bounds a file that is held in memory: a script, an import or a blob.
	maxWholeSize = 256 << 20
)

// An input is a file being read.
type input struct {
	name  string // as messages show it
	file  *os.File
	info  fs.FileInfo
	count atomic.Int64 // bytes read so far
}

func displayName(name string) string {
	if name == standardStream {
		return stdinName
	}
	return name
}

// openInput opens a FILE of the command line.
func openInput(name string) (*input, error) {
	if name == standardStream {
		return newInput(stdinName, os.Stdin)
	}
	return openFile(name)
}

func openFile(name string) (*input, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	return newInput(name, file)
}

func newInput(name string, file *os.File) (in *input, err error) {
	in = &input{name: name, file: file}
	if in.info, err = file.Stat(); err == nil && in.info.IsDir() {
		err = errors.New("is a directory")
	}
	if err != nil {
		in.close()
		return nil, inFile(name, err)
	}
	return in, nil
}

func (in *input) isStdin() bool { return in.file == os.Stdin }

func (in *input) close() {
	if !in.isStdin() {
		in.file.Close()
	}
}

func (in *input) Read(p []byte) (int, error) {
	n, err := in.file.Read(p)
	in.count.Add(int64(n))
	if err == io.EOF {
		return n, err
	}
	return n, inFile(in.name, err)
}

// size returns the length of a regular file, and 0 for any other.
func (in *input) size() int64 {
	if !in.info.Mode().IsRegular() {
		return 0
	}
	return in.info.Size()
}

// permissions returns those of a regular file, and the usual ones for any other.
func (in *input) permissions() fs.FileMode {
	if !in.info.Mode().IsRegular() {
		return 0o644
	}
	return in.info.Mode().Perm()
}

func (in *input) readWhole() ([]byte, error) {
	if in.size() <= maxWholeSize {
		whole := bytes.NewBuffer(make([]byte, 0, in.size()+bytes.MinRead))
		if n, err := whole.ReadFrom(io.LimitReader(in, maxWholeSize+1)); n <= maxWholeSize {
			return whole.Bytes(), err
		}
	}
	return nil, fmt.Errorf("over the limit of %d MiB for a script, an import or a blob", maxWholeSize>>20)
}
