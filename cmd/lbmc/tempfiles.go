package main

import (
	"crypto/rand"
	"io/fs"
	"os"
	"slices"
	"sync"
)

// temporaryFiles are the files that must not outlast the process.
type temporaryFiles struct {
	mu    sync.Mutex
	files []*os.File
}

// create makes a file in dir, which is empty or ends in a separator. Unlike
// os.CreateTemp it takes permissions, and so lets the umask apply.
func (t *temporaryFiles) create(dir string, perm fs.FileMode) (*os.File, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	file, err := os.OpenFile(dir+".lbmc-"+rand.Text(), os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
	if err == nil {
		t.files = append(t.files, file)
	}
	return file, err
}

// rename makes a closed file permanent.
func (t *temporaryFiles) rename(file *os.File, name string) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	err := os.Rename(file.Name(), name)
	if err == nil {
		t.forget(file)
	}
	return err
}

// remove deletes a file, unless it was made permanent.
func (t *temporaryFiles) remove(file *os.File) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if slices.Contains(t.files, file) {
		t.forget(file)
		closeAndRemove(file)
	}
}

// abandon deletes every file. Any later call blocks, for the process is about to end.
func (t *temporaryFiles) abandon() {
	t.mu.Lock()
	for _, file := range t.files {
		closeAndRemove(file)
	}
}

func (t *temporaryFiles) forget(file *os.File) {
	t.files = slices.DeleteFunc(t.files, func(f *os.File) bool { return f == file })
}

func closeAndRemove(file *os.File) {
	file.Close() // Windows removes no open file
	os.Remove(file.Name())
}
