package lisp

import (
	"cmp"
	"io"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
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
	var warnings []Warning
	warn := func(pos tokpar.Pos, msg string) {
		if msg != "" {
			warnings = append(warnings, Warning{Position{name, pos.Line, pos.Column}, msg})
		}
	}
	forms := analysis.NewReader(tokpar.NewTextStream(src), false, func(tok tokpar.Token) { warn(tok.Pos, analysis.TokenFault(tok)) }, warn)
	form, _, err := forms.Read()
	for ; err == nil; form, _, err = forms.Read() {
		analysis.WarnOfFaults(form, func(at value.Position, msg string) {
			_, line, column := at.Unpack()
			warn(tokpar.Pos{Line: line, Column: column}, msg)
		})
	}
	slices.SortStableFunc(warnings, func(a, b Warning) int {
		return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	if err == io.EOF {
		return warnings, nil
	}
	return warnings, newError(nil, vm.ReadError(source.Origin{Name: name}, err))
}
