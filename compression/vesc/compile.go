package vesc

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/lbm-go/lbm/compression/internal/bundle"
	"github.com/lbm-go/lbm/compression/internal/strip"
	"github.com/lbm-go/lbm/tokpar"
)

// Options say how to compile a script. The zero value bundles nothing.
type Options struct {
	// Name is the path of the script. Errors show it, and imports are found from its folder.
	Name string
	// KeepLines leaves every token on its line, so that a device's errors point at the source.
	KeepLines bool
	// ReadFile supplies the files to bundle; [os.ReadFile] fits. It gets the path of each import
	// joined to the folder of Name, with forward slashes, also for the imports of imported
	// Lisp files. If it is nil, nothing is bundled.
	ReadFile func(path string) ([]byte, error)
	// ReadPackage supplies what a path that starts with pkg@ or pkg:: names; see [Store.Import].
	ReadPackage func(path string) (name string, content []byte, err error)
	// Warn, if set, hears of each import that is not bundled and is no error: one whose
	// path is computed, and a file that quoted code names in vain.
	Warn func(file string, pos tokpar.Pos, message string)
}

// Compile takes the comments and spare white space out of source and of the .lisp and .lbm files
// that it imports, and bundles those and any other imports. The script keeps its import forms,
// each on a line of its own, so it is also text that VESC Tool can upload.
//
// A syntax error or a failed import reads "file:line:column: cause" and wraps a [*tokpar.Error].
func Compile(source []byte, opts Options) (*Program, error) {
	script, files, err := bundle.Gather(source, bundle.Options{
		Name: opts.Name, KeepLines: opts.KeepLines, ReadFile: opts.ReadFile, ReadPackage: opts.ReadPackage, Warn: opts.Warn,
		NeedPackages: true,
	})
	if err != nil {
		return nil, err
	}
	// The firmware would stop at a NUL. Only a string or a character can hold one, and both take the escape.
	script = bytes.ReplaceAll(script, []byte{0}, []byte(`\0`))
	p := new(Program)
	if p.Script, err = spaceImports(script, opts.KeepLines); err != nil {
		return nil, err
	}
	const bySymbol = "VESC firmware finds an import by its symbol"
	bound := map[string]bundle.File{}
	for _, file := range files {
		switch first, taken := bound[file.Symbol]; {
		case file.Symbol == "":
			return nil, file.Fail(errors.New(bySymbol + ", so that must be written as 'name"))
		case !taken:
			bound[file.Symbol] = file
			p.Imports = append(p.Imports, Import{file.Symbol, file.Content, file.Path})
		case !bytes.Equal(first.Content, file.Content):
			return nil, file.Fail(fmt.Errorf("%s, and '%s already stands for %q", bySymbol, file.Symbol, first.Path))
		}
	}
	return p, nil
}

// spaceImports respells the import forms of stripped text for VESC Tool, which takes
// a line that starts with "(import " for one, and the rest of that line for its symbol.
func spaceImports(stripped []byte, keepLines bool) ([]byte, error) {
	type word struct {
		tokpar.Token
		start int
	}
	var (
		text        []byte
		form        [6]word // the last tokens, as many as ( import "path" ' symbol ) has
		end, copied int     // offsets in stripped
	)
	_, err := strip.Text(stripped, false, func(tok tokpar.Token) {
		start := end + bytes.Index(stripped[end:], []byte(tok.Text))
		end = start + len(tok.Text)
		copy(form[:], form[1:])
		form[5] = word{tok, start}
		if form[0].Kind != tokpar.OpenParen || form[1].Text != "import" || form[2].Kind != tokpar.String ||
			form[3].Kind != tokpar.Quote || form[4].Kind != tokpar.Symbol || form[5].Kind != tokpar.CloseParen ||
			(keepLines && form[0].Pos.Line != form[5].Pos.Line) {
			return
		}
		text, copied = append(text, stripped[copied:form[0].start]...), end
		if !keepLines && len(text) > 0 && text[len(text)-1] != '\n' {
			text = append(text, '\n')
		}
		text = fmt.Appendf(text, "(import %s '%s)", form[2].Text, form[4].Text)
		if !keepLines {
			text = append(text, '\n')
		}
	})
	return append(text, stripped[copied:]...), err
}
