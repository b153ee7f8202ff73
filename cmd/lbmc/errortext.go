package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

// errWarned fails a run whose warnings have said all there is to say.
var errWarned = errors.New("there were warnings")

// A sourceError reads "file:line:column: cause".
type sourceError struct{ error }

// asSourceError marks err if it has a place in some source.
func asSourceError(err error) error {
	if errors.As(err, new(*tokpar.Error)) || errors.As(err, new(*lisp.Error)) {
		return sourceError{err}
	}
	return err
}

// A detailedError has lines to print after its message.
type detailedError struct {
	error
	details []string
}

func (e detailedError) Unwrap() error { return e.error }

// inFile makes err, unless it is nil, an error of the named file, whatever file it named before.
func inFile(name string, err error) error {
	switch e := err.(type) {
	case nil:
		return nil
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return &fs.PathError{Path: name, Err: err}
}

// describe words err, which is about the named input unless it has a place of its own.
func describe(name string, err error) string {
	if errors.As(err, new(sourceError)) {
		return err.Error()
	}
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		name, err = pathErr.Path, pathErr.Err
	}
	return fmt.Sprintf("lbmc: %s: %v", name, err)
}
