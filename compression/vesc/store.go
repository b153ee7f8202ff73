package vesc

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/compression/internal/bundle"
)

// A Store finds what scripts import from packages. As lisp.Options.Packages it also
// lets an interpreter run packages and uploads. The zero Store knows only .vescpkg files.
type Store struct {
	// FS, if set, is a checkout of the official store, github.com/vedderb/vesc_pkg.
	FS fs.FS
	// Name is how messages call the folder of FS.
	Name string
	// OnlyByImport binds a file of an upload only where an import form names it, as a controller does. An Express binds all.
	OnlyByImport bool
}

const (
	storePrefix = "://vesc_packages/"

	// maxChain is how many packages an import may pass through.
	maxChain = 8
)

type noCheckoutError struct{}

func (noCheckoutError) Error() string {
	return "that package is in the official store: run git clone https://github.com/vedderb/vesc_pkg and pass -packages vesc_pkg"
}

func (noCheckoutError) Unwrap() error { return fs.ErrNotExist }

// Import returns what an import of importPath gets: for "pkg@PATH" the script of the package
// at PATH, and for "pkg::SYMBOL@PATH" one of its imports. The name that it returns is for
// messages, and ends in .lisp or .lbm if the content is known to be Lisp source.
//
// A PATH under ://vesc_packages/ is in s.FS. Any other starts from folder, and is read with
// readFile. A package that has not been built is taken from its source, which the pkgdesc.qml
// or the Makefile beside it names. The error for what is not at hand matches [fs.ErrNotExist].
func (s Store) Import(folder, importPath string, readFile func(path string) ([]byte, error)) (name string, content []byte, err error) {
	return s.follow(tree{readFile: readFile}, filepath.ToSlash(folder), importPath, maxChain)
}

// follow is Import from a folder of files, through at most so many packages.
func (s Store) follow(files tree, folder, importPath string, packages int) (name string, content []byte, err error) {
	kind, location, _ := strings.Cut(importPath, "@")
	symbol, hasSymbol := strings.CutPrefix(kind, "pkg::")
	inStore, isInStore := strings.CutPrefix(location, storePrefix)
	switch {
	case location == "" || symbol == "" || (!hasSymbol && kind != "pkg"):
		return "", nil, errors.New("an import from a package reads pkg@PATH or pkg::SYMBOL@PATH")
	case packages == 0:
		return "", nil, fmt.Errorf("it leads through more than %d packages, or in a circle", maxChain)
	case isInStore && s.FS == nil:
		return "", nil, noCheckoutError{}
	case isInStore:
		files, location = tree{s.readFile, filepath.ToSlash(s.Name)}, path.Clean(inStore)
	default:
		location = join(folder, location)
	}
	if !hasSymbol {
		symbol = ""
	}

	built, err := files.read(location)
	if err == nil {
		return fromBuilt(files.name(location), built, symbol)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return "", nil, err
	}
	script, recipeErr := files.scriptOf(location)
	if recipeErr != nil {
		return "", nil, recipeErr
	} else if script == "" {
		return "", nil, fmt.Errorf("%w, and no pkgdesc.qml or Makefile beside it builds it", err)
	}
	source, err := files.read(script)
	if err != nil || symbol == "" {
		return files.name(script), source, err
	}

	forms, err := bundle.Forms(files.name(script), source)
	if err != nil {
		return "", nil, err
	}
	i, err := indexOf(symbol, forms, func(f bundle.Form) string { return f.Symbol })
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w", files.name(script), err)
	} else if bundle.IsPackage(forms[i].Path) {
		return s.follow(files, path.Dir(script), forms[i].Path, packages-1)
	}
	file := join(path.Dir(script), forms[i].Path)
	if content, err = files.read(file); errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w; if it is a native library, run make in %s", err, files.name(path.Dir(location)))
	}
	return files.name(file), content, err
}

// fromBuilt returns the script of a .vescpkg file, or the import that has the symbol.
func fromBuilt(file string, data []byte, symbol string) (name string, content []byte, err error) {
	p, err := decodeEither(FormatPackage, data)
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w", file, err)
	} else if symbol == "" {
		return file + "/script.lisp", p.Script, nil
	}
	i, err := indexOf(symbol, p.Imports, func(i Import) string { return i.Symbol })
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w", file, err)
	}
	name = symbol
	forms, _ := bundle.Forms("", p.Script) // they only lend the file its name
	if j, err := indexOf(symbol, forms, func(f bundle.Form) string { return f.Symbol }); err == nil {
		name = forms[j].Path
	}
	return file + "/" + name, p.Imports[i].Data, nil
}

// indexOf finds the import that has the symbol, in either case.
func indexOf[T any](symbol string, imports []T, symbolOf func(T) string) (int, error) {
	var symbols []string
	for _, imported := range imports {
		symbols = append(symbols, symbolOf(imported))
	}
	if i := slices.IndexFunc(symbols, func(s string) bool { return strings.EqualFold(s, symbol) }); i >= 0 {
		return i, nil
	} else if len(symbols) == 0 {
		return 0, errors.New("it has no imports; pkg@PATH gives its script")
	}
	return 0, fmt.Errorf("it has no import %q, only %.400s", symbol, strings.Join(symbols, ", "))
}

func (s Store) readFile(name string) ([]byte, error) {
	if !fs.ValidPath(name) {
		return nil, fmt.Errorf("%w: it is outside the store", fs.ErrPermission)
	}
	file, err := s.FS.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readAtMost(file, MaxSize)
}

func readAtMost(r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%w: over the limit of %d bytes", ErrTooLarge, limit)
	}
	return data, err
}

func join(folder, name string) string {
	if path.IsAbs(name) || filepath.IsAbs(name) {
		return name
	}
	return path.Join(folder, name)
}

// A tree is where packages lie: in the store, or among the user's files.
type tree struct {
	readFile func(path string) ([]byte, error)
	root     string // for messages
}

func (t tree) name(file string) string { return path.Join(t.root, file) }

// read names the file in its error, which is no PathError: importers cut those down to their cause.
func (t tree) read(file string) ([]byte, error) {
	data, err := t.readFile(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.name(file), bundle.WithoutPath(err))
	}
	return data, nil
}

// scriptOf returns the path of the script from which a package is built, or "" if nothing builds it.
func (t tree) scriptOf(pkg string) (string, error) {
	folder, output := path.Split(pkg)
	manifests := []string{"pkgdesc.qml"}
	makefile, _ := t.read(folder + "Makefile") // there need be none
	for _, match := range regexp.MustCompile(`--buildPkgFromDesc\s+["']?([^\s"']+)`).FindAllSubmatch(makefile, -1) {
		manifests = append(manifests, string(match[1]))
	}
	for _, name := range manifests {
		text, err := t.read(folder + name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return "", err
		}
		manifest, err := ParseManifest(string(text))
		if err != nil {
			return "", fmt.Errorf("%s: %w", t.name(folder+name), err)
		} else if path.Clean(manifest.Output) == output && manifest.Script != "" {
			return join(folder, manifest.Script), nil
		}
	}
	for _, match := range regexp.MustCompile(`--buildPkg\s+["']?([^:\n]+):([^:\n]+):`).FindAllSubmatch(makefile, -1) {
		if path.Clean(string(match[1])) == output {
			return join(folder, string(match[2])), nil
		}
	}
	return "", nil
}
