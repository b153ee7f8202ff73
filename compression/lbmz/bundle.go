package lbmz

import "github.com/lbm-go/lbm/compression/internal/bundle"

const maxImportSize = bundle.MaxFileSize

// A file is an import, ready to pack.
type file struct {
	path    string // as the import form spells it
	content []byte
}

// gather strips the script, and loads every file that it imports.
func gather(source []byte, opts Options) (script []byte, files []file, err error) {
	script, imports, err := gatherOnce(source, opts)
	for _, imported := range imports {
		files = append(files, file{imported.Path, imported.Content})
	}
	return script, files, err
}

// gatherOnce returns one file for each path, however many forms import it.
func gatherOnce(source []byte, opts Options) (script []byte, files []bundle.File, err error) {
	script, all, err := bundle.Gather(source, bundle.Options{
		Scripts: true,
		Name:    opts.Name, KeepLines: opts.KeepLines, ReadFile: opts.ReadFile, ReadPackage: opts.ReadPackage, Warn: opts.Warn,
	})
	seen := map[string]bool{}
	for _, f := range all {
		if !seen[f.Path] {
			seen[f.Path], files = true, append(files, f)
		}
	}
	return script, files, err
}

// An Import is a file that a script imports, as it was read.
type Import struct {
	Path    string // as the import form spells it
	Name    string // as it was given to Options.ReadFile, or by Options.ReadPackage
	Content []byte
}

// Imports returns the files that [Encode] would bundle with the same options, and has its errors.
// It is for tools that check or rewrite a whole program.
func Imports(source []byte, opts Options) ([]Import, error) {
	_, files, err := gatherOnce(source, opts)
	imports := make([]Import, len(files))
	for i, f := range files {
		imports[i] = Import{f.Path, f.Name, f.Original}
	}
	return imports, err
}
