package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/tokpar"
)

// A manifest is a pkgdesc.qml. The zero manifest says nothing.
type manifest struct {
	vesc.Manifest
	file, text string
}

// path returns the name of a file that m names, or "" for none.
func (m *manifest) path(name string) string {
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(m.file), name)
}

func isManifest(in *input) bool { return strings.EqualFold(filepath.Ext(in.name), ".qml") }

// encodePackage is -codec vescpkg. in is a manifest or a script.
func (c *command) encodePackage(name string, in *input) (err error) {
	var m *manifest
	if isManifest(in) {
		if m, err = c.readManifest(in.name); err != nil {
			return err
		} else if name, err = c.outputFor(m, in); err != nil {
			return err
		}
	} else if m, err = c.manifestFor(in); err != nil {
		return err
	}
	pkg, err := c.describePackage(m, in)
	switch {
	case err != nil:
		return err
	case !isManifest(in):
		return c.compileTo(name, in, pkg)
	case m.Script == "":
		return c.writePage(name, in, pkg)
	}
	script, err := c.openScript(m)
	if err != nil {
		return err
	}
	defer script.close()
	return c.compileTo(name, script, pkg)
}

func (c *command) openScript(m *manifest) (*input, error) {
	if m.Script == "" {
		return nil, errors.New("it names no script in pkgLisp")
	}
	name := m.path(m.Script)
	c.protected.add(name, "the input "+name)
	return openFile(name)
}

// writePage writes a package that has no script.
func (c *command) writePage(name string, in *input, pkg *vesc.Package) error {
	if pkg.QML == "" {
		return errors.New("it names neither a script in pkgLisp nor a page in pkgQml")
	}
	blob, err := vesc.EncodePackage(pkg)
	if err != nil {
		return err
	}
	return c.writeProduct(product{blob: blob, plainSize: int64(len(pkg.QML))}, in, name)
}

func (c *command) readManifest(file string) (*manifest, error) {
	text, err := c.readText(file)
	if err != nil {
		return nil, err
	}
	parsed, err := vesc.ParseManifest(text)
	if err != nil {
		return nil, inFile(file, err)
	}
	return &manifest{*parsed, file, text}, nil
}

// manifestFor returns the pkgdesc.qml beside the script, if there is one and it names that script.
func (c *command) manifestFor(script *input) (*manifest, error) {
	if script.isStdin() {
		return new(manifest), nil
	}
	m, err := c.readManifest(filepath.Join(filepath.Dir(script.name), "pkgdesc.qml"))
	if errors.Is(err, fs.ErrNotExist) {
		return new(manifest), nil
	} else if err != nil {
		return nil, err
	}
	if named, err := os.Stat(m.path(m.Script)); err != nil || !os.SameFile(named, script.info) {
		return new(manifest), nil
	}
	return m, nil
}

// outputFor returns where the package of a manifest goes.
func (c *command) outputFor(m *manifest, in *input) (string, error) {
	switch {
	case c.output != "" || m.Output == "":
		return c.outputName(in), nil
	case !filepath.IsLocal(m.Output) || !strings.EqualFold(filepath.Ext(m.Output), extension(codecPackage)):
		// Building somebody's package must not replace one's own files.
		return "", fmt.Errorf("pkgOutput %q is not a .vescpkg file within its folder; name the output with -o", m.Output)
	}
	return c.withFormat(m.path(m.Output), in), nil
}

// describePackage returns all of a package but its program. A flag overrides the manifest.
func (c *command) describePackage(m *manifest, in *input) (pkg *vesc.Package, err error) {
	pkg = &vesc.Package{Name: cmp.Or(c.pkg.name, m.Name), Fullscreen: m.Fullscreen, Manifest: m.text}
	if pkg.Name == "" && !in.isStdin() {
		pkg.Name = withoutExtension(filepath.Base(in.name))
	}
	if c.pkg.fullscreen != nil {
		pkg.Fullscreen = *c.pkg.fullscreen
	}
	if pkg.Markdown, err = c.readField(m, m.Markdown, "-pkg-description", c.pkg.description); err != nil {
		return nil, err
	}
	pkg.QML, err = c.readField(m, m.QML, "-pkg-qml", c.pkg.qml)
	return pkg, err
}

// readField returns the text of the file that was given with flag, or else of the one that m names, if any.
func (c *command) readField(m *manifest, named, flag, given string) (string, error) {
	if given != "" {
		return c.readText(given)
	} else if named == "" {
		return "", nil
	}
	text, err := c.readText(m.path(named))
	if errors.Is(err, fs.ErrNotExist) {
		advice := fmt.Sprintf("%s names that file. If a Makefile generates it, run make first; or pass %s FILE.", m.file, flag)
		err = detailedError{err, []string{advice}}
	}
	return text, err
}

// readText returns a file as UTF-8 with LF line ends, however an editor saved it.
func (c *command) readText(name string) (string, error) {
	data, err := c.readProtected(name, "the input")
	if err != nil {
		return "", inFile(name, err)
	}
	var text strings.Builder
	chars := tokpar.NewTextStream(bytes.NewReader(data))
	for chars.More() {
		text.WriteByte(byte(chars.Get()))
	}
	for i, line := range strings.Split(text.String(), "\n") {
		if !utf8.ValidString(line) {
			return "", inFile(name, fmt.Errorf("line %d is not UTF-8, which VESC Tool expects; save the file as that", i+1))
		}
	}
	return text.String(), inFile(name, chars.Err())
}
