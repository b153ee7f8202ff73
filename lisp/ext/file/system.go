package file

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A fileSystem is the files that scripts can reach. Its first methods are those of package os.
type fileSystem interface {
	OpenFile(path string, flag int, perm fs.FileMode) (*os.File, error)
	Stat(path string) (fs.FileInfo, error)
	Mkdir(path string, perm fs.FileMode) error
	Remove(path string) error
	Rename(old, new string) error
	// Abs returns the full path of a folder, as scripts see it.
	Abs(path string) (string, error)
}

type wholeSystem struct{}

func (wholeSystem) OpenFile(path string, flag int, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(path, flag, perm)
}

func (wholeSystem) Stat(path string) (fs.FileInfo, error)     { return os.Stat(path) }
func (wholeSystem) Mkdir(path string, perm fs.FileMode) error { return os.Mkdir(path, perm) }
func (wholeSystem) Remove(path string) error                  { return os.Remove(path) }
func (wholeSystem) Rename(old, new string) error              { return os.Rename(old, new) }

// Abs follows links first, since the ".." of a folder reached through one is not that of its path.
func (wholeSystem) Abs(path string) (string, error) {
	if !filepath.IsAbs(path) {
		start, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = start + string(filepath.Separator) + path
	}
	return filepath.EvalSymlinks(path)
}

// confined is the tree under a root, which may be nil. The root itself refuses every way out.
type confined struct{ root *os.Root }

// local makes a path that starts with a slash start from the root.
func local(path string) string {
	if strings.HasPrefix(path, "/") {
		return "." + path
	}
	return path
}

func (c confined) OpenFile(path string, flag int, perm fs.FileMode) (*os.File, error) {
	if c.root == nil {
		return nil, fs.ErrNotExist
	}
	return c.root.OpenFile(local(path), flag, perm)
}

func (c confined) Stat(path string) (fs.FileInfo, error) {
	if c.root == nil {
		return nil, fs.ErrNotExist
	}
	return c.root.Stat(local(path))
}

func (c confined) Mkdir(path string, perm fs.FileMode) error {
	if c.root == nil {
		return fs.ErrNotExist
	}
	return c.root.Mkdir(local(path), perm)
}

func (c confined) Remove(path string) error {
	if c.root == nil {
		return fs.ErrNotExist
	}
	return c.root.Remove(local(path))
}

var errCannotRename = errors.New("renaming under an os.Root needs a program built with Go 1.25 or later")

func (c confined) Rename(old, new string) error {
	if c.root == nil {
		return fs.ErrNotExist
	} else if root, ok := any(c.root).(interface{ Rename(old, new string) error }); ok {
		return root.Rename(local(old), local(new))
	}
	return errCannotRename
}

func (confined) Abs(path string) (string, error) {
	return filepath.ToSlash(filepath.Join("/", path)), nil
}

// cause returns err without its path, which may tell where the root is.
func cause(err error) error {
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		return fmt.Errorf("cannot %s the file: %w", pathError.Op, pathError.Err)
	}
	return err
}
