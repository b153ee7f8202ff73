package lisp

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/source"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// A Warning is about source that is accepted, but is probably a mistake.
type Warning struct {
	Pos     Position
	Message string
}

// String returns "file:line:column: warning: message".
func (w Warning) String() string { return w.Pos.String() + ": warning: " + w.Message }

// A Source is one file of a program, as packages device and minify take it:
// in a list that holds the script and then the files that it imports, directly or not.
type Source struct {
	// Name is what messages call the file.
	Name string
	// Import is the path as an import form spells it. It is empty for the script.
	Import string
	// Text is the content of the file, which need not be Lisp.
	Text []byte
}

// Check reads plain source without running it, and returns its warnings in order: a form that is
// malformed or dropped, a ( closed by }, a number that does not fit its type, a variable that has the name of a built-in,
// a wrong number of arguments for a built-in, a string that is not UTF-8, and a string or symbol that is too long for LispBM.
//
// A syntax error is an [*Error]. If more input could mend it, it matches [tokpar.ErrIncomplete].
func Check(name string, src io.Reader) ([]Warning, error) {
	return checkForms(name, src, false, analysis.WarnOfFaults)
}

func checkForms(name string, src io.Reader, wide bool, lint func(value.Value, analysis.Warn)) ([]Warning, error) {
	var warnings []Warning
	warn := func(pos tokpar.Pos, msg string) {
		if msg != "" {
			warnings = append(warnings, Warning{Position{name, pos.Line, pos.Column}, msg})
		}
	}
	forms := analysis.NewReader(tokpar.NewTextStream(src), wide, func(tok tokpar.Token) {
		if !wide { // such a script is not for LispBM
			warn(tok.Pos, analysis.TokenFault(tok))
		}
	}, warn)
	form, _, err := forms.Read()
	for ; err == nil; form, _, err = forms.Read() {
		lint(form, func(at value.Position, msg string) {
			_, line, column := at.Unpack()
			warn(tokpar.Pos{Line: line, Column: column}, msg)
		})
	}
	sortByPlace(warnings)
	if err == io.EOF {
		return warnings, nil
	}
	return warnings, newError(nil, vm.ReadError(source.Origin{Name: name}, err))
}

func sortByPlace(warnings []Warning) {
	slices.SortStableFunc(warnings, func(a, b Warning) int {
		return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
}

// Check is like the function [Check], but holds the script against the interpreter's mode, functions, extensions and globals.
// It also finds names that nothing defines, wrong numbers of arguments, and calls such as (<= 200 status 299) that seldom mean
// what they seem to. It follows load and use through Options.FS. Nothing runs, and no global changes.
func (in *Interp) Check(name string, src io.Reader) ([]Warning, error) {
	s, err := in.core().Acquire()
	if err != nil {
		return nil, err
	}
	defer s.Release()
	program, err := gather(s, name, src)
	if err != nil {
		return nil, err
	}
	byFile := map[string][]Warning{}
	for _, w := range program.Check(in.target(s)) {
		byFile[w.Pos.File] = append(byFile[w.Pos.File], Warning{Position(w.Pos), w.Message})
	}
	var all []Warning
	for _, file := range program.Files {
		warnings, err := checkForms(file.Name, bytes.NewReader(file.Text), s.Mode == value.Wide, analysis.WarnOfFaultsAndTraps)
		if syntax := new(Error); errors.As(err, &syntax) {
			warnings = append(warnings, Warning{syntax.Pos, "this file cannot run: " + syntax.Message})
		}
		warnings = append(warnings, byFile[file.Name]...)
		sortByPlace(warnings)
		all = append(all, warnings...)
	}
	return all, nil
}

// gather reads a script, and the files that it loads or uses.
func gather(s *host.Session, name string, src io.Reader) (*analysis.Program, error) {
	files := s.Files.Clone()
	files.Main, files.Poll = name, func() {}
	text, err := io.ReadAll(io.LimitReader(src, files.MaxSize+1))
	if err != nil {
		return nil, err
	} else if int64(len(text)) > files.MaxSize {
		return nil, fmt.Errorf("%s is larger than the limit of %d bytes", name, files.MaxSize)
	}
	for sources := []analysis.Source{{Name: name, Text: text}}; ; {
		program, e := analysis.Load(sources, s.Mode == value.Wide)
		if e != nil {
			return nil, newError(nil, e)
		}
		known := len(sources)
		for _, path := range program.Missing() {
			if name, text, err := files.Read(path, "", func(int64) {}); err == nil {
				sources = append(sources, analysis.Source{Name: name, Import: path, Text: text})
			}
		}
		if len(sources) == known {
			return program, nil
		}
	}
}

func (in *Interp) target(s *host.Session) *analysis.Target {
	names, has := in.Builtins(), map[string]bool{}
	values := map[string]*value.Symbol{}
	for _, symbol := range s.Symbols.Symbols() {
		if s.IsDefined(symbol) {
			names, values[symbol.Name] = append(names, symbol.Name), symbol
		}
	}
	for _, name := range names {
		has[name] = true
	}
	return &analysis.Target{
		Name: "the host",
		Has: func(name string) bool {
			return has[name] || analysis.IsReserved(name) || has[s.Files.Modules.Resolve(name)]
		},
		Reserves: func(name string) bool { return values[name] != nil && s.IsFixed(values[name].Value()) },
		Names:    func() []string { return names },
		Signature: func(name string) (least, most int, usage string, known bool) {
			if symbol := values[name]; symbol != nil {
				return s.Signature(symbol)
			} else if f := in.core().Extensions().Lookup(name); f != nil && strings.HasPrefix(f.Form, "(") {
				form := code.ParseForm(f.Form)
				return form.Min, form.Max, f.Form, true
			}
			return 0, 0, "", false
		},
	}
}
