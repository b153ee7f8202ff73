package file

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// maxPath is the most bytes in a path. It is above what any system takes.
const maxPath = 1 << 15

// folders holds the current folder of an interpreter in each file system that it has changed it in.
type folders map[fileSystem]string

func (l library) folder(c lisp.Call) string { return (*lisp.State[folders](c))[l.fileSystem] }

// path returns argument i, joined to the current folder. It is not cleaned, since "link/.." need not be ".".
func (l library) path(c lisp.Call, i int) string {
	name := args.Text(c, i)
	if len(name) > maxPath {
		c.Fail("eval_error", "a path of %d bytes is over the limit of %d", len(name), maxPath)
	}
	path := string(name)
	if folder := l.folder(c); folder != "" && path != "" && !os.IsPathSeparator(path[0]) && !filepath.IsAbs(path) {
		return folder + "/" + path
	}
	return path
}

func (l library) isFolder(path string) bool {
	info, err := l.Stat(path)
	return err == nil && info.IsDir()
}

func (l library) exists(c lisp.Call) lisp.Value {
	_, err := l.Stat(l.path(c, 0))
	return lisp.Bool(err == nil)
}

func (l library) stat(c lisp.Call) lisp.Value {
	info, err := l.Stat(l.path(c, 0))
	if err != nil {
		return lisp.Value{}
	}
	return c.NewList(sizeOf(c, info), lisp.Bool(info.IsDir()))
}

func (l library) size(c lisp.Call) lisp.Value {
	if c.Arg(0).Handle() != nil {
		return sizeOf(c, fileArgument(c).info(c))
	} else if info, err := l.Stat(l.path(c, 0)); err == nil {
		return sizeOf(c, info)
	}
	return lisp.Value{}
}

// sizeOf returns an i32, as LispBM does, unless the size needs more.
func sizeOf(c lisp.Call, info fs.FileInfo) lisp.Value {
	if info.Size() > math.MaxInt32 {
		return c.NewInt(lisp.TypeI64, info.Size())
	}
	return c.NewInt(lisp.TypeI32, info.Size())
}

func (l library) makeFolder(c lisp.Call) lisp.Value {
	return lisp.Bool(l.Mkdir(l.path(c, 0), 0o777) == nil)
}

func (l library) remove(c lisp.Call) lisp.Value { return lisp.Bool(l.Remove(l.path(c, 0)) == nil) }

func (l library) rename(c lisp.Call) lisp.Value {
	err := l.Rename(l.path(c, 0), l.path(c, 1))
	if errors.Is(err, errCannotRename) {
		c.Fail("eval_error", "%w", err)
	}
	return lisp.Bool(err == nil)
}

func (l library) changeFolder(c lisp.Call) lisp.Value {
	path := l.path(c, 0)
	full, err := l.Abs(path)
	if err != nil || !l.isFolder(path) || !l.isFolder(full) {
		return lisp.Value{}
	}
	current := lisp.State[folders](c)
	if *current == nil {
		*current = folders{}
	}
	(*current)[l.fileSystem] = full
	return lisp.Bool(true)
}

func (l library) currentFolder(c lisp.Call) lisp.Value {
	full, err := l.Abs(cmp.Or(l.folder(c), "."))
	if err != nil {
		return lisp.Value{}
	}
	return c.NewText(full)
}

func (l library) list(c lisp.Call) lisp.Value {
	path := cmp.Or(l.folder(c), ".")
	if c.Len() > 0 {
		path = l.path(c, 0)
	}
	if !l.isFolder(path) {
		return lisp.Value{}
	}
	folder, err := l.OpenFile(path, os.O_RDONLY, 0)
	if err != nil {
		return lisp.Value{}
	}
	defer folder.Close()
	const batchSize, stringSize = 256, 16
	var names, batch []string
	for err == nil {
		c.Poll()
		batch, err = folder.Readdirnames(batchSize)
		for _, name := range batch {
			c.Reserve(int64(stringSize + len(name)))
		}
		names = append(names, batch...)
	}
	var list lisp.Value
	if err == io.EOF {
		slices.Sort(names)
		for _, name := range slices.Backward(names) {
			list = c.NewPair(c.NewText(name), list)
		}
	}
	return list
}
