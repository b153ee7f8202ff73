package testrun

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// suffix ends the name of a file of tests.
const suffix = "_test.lisp"

func isTestFile(path string) bool { return strings.HasSuffix(strings.ToLower(path), suffix) }

// findFiles returns the files of tests that paths stand for, each once.
func findFiles(paths []string) (files []string, err error) {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	for _, path := range paths {
		found, err := filesAt(strings.TrimSuffix(path, "..."))
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			if file = filepath.Clean(file); !slices.Contains(files, file) {
				files = append(files, file)
			}
		}
	}
	return files, nil
}

// filesAt returns the files of tests in and below a folder. A script stands for the file of tests
// beside it that is named for it, if there is one, and otherwise for itself.
func filesAt(path string) (files []string, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, cli.InFile(path, err)
	} else if !info.IsDir() {
		tests := strings.TrimSuffix(path, filepath.Ext(path)) + suffix
		if _, err := os.Stat(tests); err == nil {
			path = tests
		}
		return []string{path}, nil
	}
	root := path + string(filepath.Separator) // so that a link to a folder is followed
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		hidden := path != root && strings.HasPrefix(filepath.Base(path), ".")
		switch {
		case err != nil:
			return cli.InFile(path, err)
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case !hidden && !entry.IsDir() && isTestFile(path):
			files = append(files, path)
		}
		return nil
	})
	return files, err
}
