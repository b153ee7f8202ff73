package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// errWarned fails a run whose warnings have said all there is to say.
var errWarned = errors.New("there were warnings")

// A sourceError reads "file:line:column: cause".
type sourceError struct{ error }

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
