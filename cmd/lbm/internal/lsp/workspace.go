package lsp

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression/vesc"
)

const (
	// maxSource is the most bytes of a Lisp file that is looked into, and maxImport of any other.
	maxSource, maxImport = 4 << 20, 64 << 20
	// maxEntries is how many files and folders are searched for a main script.
	maxEntries = 20_000
)

// A workspace is the files as the editor has them. Its paths have forward slashes.
type workspace struct {
	settings Settings
	store    vesc.Store
	roots    []string
	open     map[string]*document

	// These hold until a file is opened, saved or closed.
	mains    map[string][]string
	nearby   map[string][]string // by folder
	programs map[string]*program // by main script
	targets  map[targetKey]*target
}

func newWorkspace(settings Settings, store vesc.Store) *workspace {
	w := &workspace{settings: settings, store: store, open: map[string]*document{}}
	w.forget()
	return w
}

func (w *workspace) forget() {
	w.mains, w.nearby, w.programs, w.targets = map[string][]string{}, map[string][]string{}, map[string]*program{}, map[targetKey]*target{}
}

func isLisp(name string) bool {
	ext := strings.ToLower(path.Ext(name))
	return ext == ".lisp" || ext == ".lbm"
}

func isTest(name string) bool { return strings.HasSuffix(name, "_test.lisp") }

// read returns the content of a document or a file. It does not wait for a pipe or a device.
func (w *workspace) read(name string) ([]byte, error) {
	d, limit := w.open[name], int64(maxImport)
	if d != nil || isLisp(name) {
		limit = maxSource
	}
	tooLarge := fmt.Errorf("it is larger than the %v that the language server reads", cli.Size(limit))
	if d != nil && len(d.text) <= maxSource {
		return []byte(d.text), nil
	} else if d != nil {
		return nil, tooLarge
	}
	switch info, err := os.Stat(name); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fs.ErrNotExist
	case info.Size() > limit:
		return nil, tooLarge
	}
	return os.ReadFile(name)
}

// scriptsNear returns the Lisp files in the editor's folder around a file, and those in its own folder and the three above.
func (w *workspace) scriptsNear(name string) []string {
	folder := path.Dir(name)
	if known, ok := w.nearby[folder]; ok || !filepath.IsAbs(name) {
		return known
	}
	found, entries := map[string]bool{}, 0
	search := func(top string, deep bool) {
		filepath.WalkDir(top, func(name string, entry fs.DirEntry, err error) error {
			if entries++; entries > maxEntries {
				return fs.SkipAll
			} else if err == nil && entry.IsDir() && name != top && (!deep || strings.HasPrefix(entry.Name(), ".")) {
				return fs.SkipDir
			} else if isLisp(name) {
				found[filepath.ToSlash(name)] = true
			}
			return nil
		})
	}
	for i, above := 0, folder; i <= 3; i, above = i+1, path.Dir(above) {
		search(above, false)
	}
	if i := slices.IndexFunc(w.roots, func(root string) bool { return root != "" && strings.HasPrefix(name, root+"/") }); i >= 0 {
		search(w.roots[i], true)
	}
	for open := range w.open {
		found[open] = true
	}
	w.nearby[folder] = slices.Sorted(maps.Keys(found))
	return w.nearby[folder]
}

// mainsOf returns the scripts that have a file in their program and are in no other's, the nearest first. Tests do not count.
func (w *workspace) mainsOf(name string) []string {
	if known, ok := w.mains[name]; ok {
		return known
	}
	w.mains[name] = []string{name} // for files that import each other
	var mains []string
	for _, other := range w.scriptsNear(name) {
		if text, _ := w.read(other); other == name || isTest(other) || !bytes.Contains(text, []byte(path.Base(name))) {
			continue
		}
		for _, main := range w.mainsOf(other) {
			if !slices.Contains(mains, main) && w.programOf(main).has(name) {
				mains = append(mains, main)
			}
		}
	}
	if mains != nil {
		distance := func(main string) int {
			relative, _ := filepath.Rel(path.Dir(name), path.Dir(main))
			return len(relative)
		}
		slices.SortStableFunc(mains, func(a, b string) int { return distance(a) - distance(b) })
		w.mains[name] = mains
	}
	return w.mains[name]
}

// programWith returns the one in which a file is checked.
func (w *workspace) programWith(name string) *program {
	if p := w.programOf(w.mainsOf(name)[0]); p.has(name) {
		return p
	}
	return w.programOf(name)
}

// programsWith returns every program and test that has a file.
func (w *workspace) programsWith(name string) []*program {
	all := []*program{w.programWith(name)}
	tests := slices.DeleteFunc(slices.Clone(w.scriptsNear(name)), func(other string) bool { return !isTest(other) })
	for _, main := range slices.Concat(w.mainsOf(name), tests) {
		if p := w.programOf(main); p.has(name) && !slices.Contains(all, p) {
			all = append(all, p)
		}
	}
	return all
}

func (w *workspace) programOf(main string) *program {
	if p := w.programs[main]; p == nil || p.isStale(w) {
		w.programs[main] = w.gather(main)
	}
	return w.programs[main]
}
