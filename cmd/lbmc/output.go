package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// An output is a file being written. A regular one is written under a temporary
// name, and takes its place on commit. Any other is written directly.
type output struct {
	name      string // as messages show it
	file      *os.File
	temporary *temporaryFiles
	target    string // what file becomes on commit; empty if it is written directly
	replaces  bool   // target exists
}

// createOutput opens the named output. A new file gets perm less the umask, and
// one that exists keeps its permissions. The caller must call release.
func (c *command) createOutput(name string, perm fs.FileMode) (*output, error) {
	out := &output{name: name, temporary: &c.temporary}
	stdout, _ := os.Stdout.Stat()
	existing, err := stdout, error(nil)
	if name == standardStream {
		out.name = stdoutName
	} else if existing, err = os.Stat(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if existing != nil {
		if err := c.protected.check(existing); err != nil {
			return nil, inFile(out.name, err)
		}
	}

	switch {
	case name == standardStream || os.SameFile(existing, stdout): // such as /dev/stdout
		out.file, err = os.Stdout, nil
	case existing == nil:
		err = out.stage(perm)
	case existing.Mode().IsRegular() && (name == "/dev/stderr" || strings.HasPrefix(name, "/dev/fd/")):
		out.file, err = os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0) // somebody holds it open
	case existing.Mode().IsRegular():
		out.replaces = true
		if err = out.stage(existing.Mode().Perm()); err == nil {
			out.setPermissions(existing.Mode())
		}
	default:
		out.file, err = os.OpenFile(name, os.O_WRONLY, 0)
	}
	if err != nil {
		return nil, inFile(out.name, err)
	}
	return out, nil
}

func (out *output) stage(perm fs.FileMode) (err error) {
	out.target = followLinks(out.name)
	dir, _ := filepath.Split(out.target)
	out.file, err = out.temporary.create(dir, perm)
	return err
}

// followLinks returns the name that a chain of symbolic links ends at, whether
// or not that exists. It cleans no path, since "link/.." is not ".".
func followLinks(name string) string {
	const maxLinks = 255 // more than any system follows
	for range maxLinks {
		target, err := os.Readlink(name)
		if err != nil {
			break
		}
		if dir, _ := filepath.Split(name); !filepath.IsAbs(target) {
			target = dir + target
		}
		name = target
	}
	return name
}

// setPermissions gives the nine permission bits to a file that is lbmc's own to
// fill: not a device, nor standard output that holds something already.
func (out *output) setPermissions(mode fs.FileMode) {
	if info, err := out.file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		_ = out.file.Chmod(mode.Perm()) // some file systems, such as FAT, have none
	}
}

func (out *output) Write(p []byte) (int, error) {
	n, err := out.file.Write(p)
	return n, inFile(out.name, err)
}

// commit completes the output.
func (out *output) commit() (err error) {
	if out.file == os.Stdout {
		return nil
	}
	if out.replaces {
		err = out.file.Sync() // or a power cut could lose both the old and the new
	}
	if err == nil {
		err = out.file.Close()
	}
	if err == nil && out.target != "" {
		err = out.temporary.rename(out.file, out.target)
	}
	return inFile(out.name, err)
}

// release drops an output that was not committed.
func (out *output) release() {
	if out.target != "" {
		out.temporary.remove(out.file)
	} else if out.file != os.Stdout {
		out.file.Close()
	}
}

// permissionsFor returns those of a new output, which lets no more people in than in does.
func permissionsFor(in *input) fs.FileMode { return in.permissions()&0o066 | 0o600 }

// sameName reports whether two outputs would end up as one file, which need not exist yet.
func sameName(a, b string) bool {
	folderA, nameA := filepath.Split(followLinks(a))
	folderB, nameB := filepath.Split(followLinks(b))
	infoA, _ := os.Stat(folderA + ".")
	infoB, _ := os.Stat(folderB + ".")
	return nameA == nameB && os.SameFile(infoA, infoB)
}
