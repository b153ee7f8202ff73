package cli

import (
	"errors"
	"fmt"
	"io/fs"
)

// ErrIsDirectory says that a folder was named in place of a file.
var ErrIsDirectory = errors.New("is a directory")

// InFile returns err as a fault in the file called name, without the name and operation that the system put in it.
func InFile(name string, err error) error {
	if pathErr, ok := err.(*fs.PathError); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
