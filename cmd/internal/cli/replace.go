package cli

import (
	"cmp"
	"crypto/rand"
	"io/fs"
	"os"
	"path/filepath"
)

// ReplaceFile is [os.WriteFile], except that a failure leaves a regular file as it was.
func ReplaceFile(path string, data []byte, perm fs.FileMode) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, perm)
	} else if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	file, err := createBeside(path, perm)
	if err != nil {
		return err
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems, such as FAT, have none
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		os.Remove(file.Name())
	}
	return err
}

// CanReplaceFile returns the error that ReplaceFile is sure to meet, so that long work need not be done in vain.
func CanReplaceFile(path string) error {
	if old, err := os.Stat(path); err == nil && old.IsDir() {
		return ErrIsDirectory
	} else if err == nil && !old.Mode().IsRegular() {
		return nil
	}
	file, err := createBeside(path, 0o600)
	if err != nil {
		return err
	}
	return cmp.Or(file.Close(), os.Remove(file.Name()))
}

// createBeside lets the umask apply, which os.CreateTemp does not.
func createBeside(path string, perm fs.FileMode) (*os.File, error) {
	folder, _ := filepath.Split(path)
	return os.OpenFile(folder+".lbm-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
}
