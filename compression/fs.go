package compression

import (
	"io"
	"io/fs"
	"path"
	"sync"
)

// FS returns the tree fsys with every file reading as its plain bytes, under its
// own name. maxSize, if above zero, caps each file as [Reader.MaxSize] does.
//
// Only plain files can seek. A compressed file's Size is that of the plain bytes
// that can be read from it, and asking for it decompresses the file once.
func FS(fsys fs.FS, maxSize int64) fs.FS { return &plainFS{fsys, maxSize} }

type plainFS struct {
	stored  fs.FS
	maxSize int64
}

func (t *plainFS) Open(name string) (fs.File, error) {
	stored, err := t.stored.Open(name)
	if err != nil {
		return nil, err
	}
	info, err := stored.Stat()
	if err != nil {
		stored.Close()
		return nil, err
	}
	if info.IsDir() {
		if dir, ok := stored.(fs.ReadDirFile); ok {
			return &treeDir{dir, t, name}, nil
		}
		return stored, nil
	}
	file := &File{shared: &openFile{name: name, file: stored, handles: 1, maxSize: t.maxSize}}
	opened := treeFile{file, t.plainInfo(name, info)}
	// A damaged header is left for Read to report.
	if _, seeks := stored.(io.Seeker); seeks && info.Mode().IsRegular() {
		if format, _ := file.Format(); format == Plain {
			return seekingFile{opened, file}, nil
		}
	}
	return opened, nil
}

// ReadFile spares fs.ReadFile from asking for the size first.
func (t *plainFS) ReadFile(name string) ([]byte, error) {
	file, err := t.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(file)
}

func (t *plainFS) plainInfo(name string, stored fs.FileInfo) fs.FileInfo {
	if !stored.Mode().IsRegular() {
		return stored
	}
	return sizedInfo{stored, sync.OnceValue(func() int64 {
		file, err := t.stored.Open(name)
		if err != nil {
			return stored.Size()
		}
		defer file.Close()
		r, err := NewReader(file)
		if err != nil || r.format == Plain {
			return stored.Size()
		}
		r.MaxSize = t.maxSize
		size, _ := io.Copy(io.Discard, r) // whoever reads the file meets the error too
		return size
	})}
}

type sizedInfo struct {
	fs.FileInfo
	size func() int64
}

func (i sizedInfo) Size() int64 { return i.size() }

type treeFile struct {
	io.ReadCloser
	info fs.FileInfo
}

func (f treeFile) Stat() (fs.FileInfo, error) { return f.info, nil }

type seekingFile struct {
	treeFile
	io.Seeker
}

// A treeDir lists entries whose sizes agree with those of the opened files.
type treeDir struct {
	fs.ReadDirFile
	tree *plainFS
	name string
}

func (d *treeDir) ReadDir(n int) ([]fs.DirEntry, error) {
	stored, err := d.ReadDirFile.ReadDir(n)
	entries := make([]fs.DirEntry, len(stored))
	for i, entry := range stored {
		entries[i] = treeEntry{entry, d}
	}
	return entries, err
}

type treeEntry struct {
	fs.DirEntry
	dir *treeDir
}

func (e treeEntry) Info() (fs.FileInfo, error) {
	info, err := e.DirEntry.Info()
	if err != nil {
		return nil, err
	}
	return e.dir.tree.plainInfo(path.Join(e.dir.name, e.Name()), info), nil
}
