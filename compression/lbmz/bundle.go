package lbmz

import "github.com/lbm-go/lbm/compression/internal/bundle"

const maxImportSize = bundle.MaxFileSize

// A file is an import, ready to pack.
type file struct {
	path    string // as the import form spells it
	content []byte
}

// gather strips the script, and loads every file that it imports, once for each path.
func gather(source []byte, opts Options) (script []byte, files []file, err error) {
	script, imports, err := bundle.Gather(source, bundle.Options{
		Name: opts.Name, KeepLines: opts.KeepLines, ReadFile: opts.ReadFile, ReadPackage: opts.ReadPackage, Warn: opts.Warn,
	})
	seen := map[string]bool{}
	for _, imported := range imports {
		if !seen[imported.Path] {
			seen[imported.Path] = true
			files = append(files, file{imported.Path, imported.Content})
		}
	}
	return script, files, err
}
