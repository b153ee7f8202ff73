// Package editor answers what an editor asks about a program, without running it.
//
// [Mend] makes half-typed source readable, and an [Index] knows where each name is defined and used.
// [Export] describes a Go host's functions for lbm -lsp. Columns count characters from 1, as in errors.
package editor

import (
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/outward"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// A Range is a part of a file, from Start up to End.
type Range struct{ Start, End lisp.Position }

// An Occurrence is one place where a variable is spelled.
type Occurrence struct {
	Range
	Defines bool
}

// An Index is of one program. One goroutine may use it at a time.
type Index struct {
	program *analysis.Program
	lines   map[*analysis.File][]string
	// mentions holds those of each form that has been asked about.
	mentions map[*analysis.Form][]mention
}

// A variable is a local, or else the global with a name.
type variable struct {
	local  *analysis.Variable
	global string
}

// A mention is a token that stands for a variable.
type mention struct {
	variable
	form    *analysis.Form
	token   *tokpar.Token
	use     *analysis.Use // or nil
	defines bool
	// isGuess says that the reader has lost the place, as it does in a backquote.
	isGuess bool
}

// NewIndex reads a script and its imports. A syntax error in the script is a [*lisp.Error].
func NewIndex(sources []lisp.Source, wide bool) (*Index, error) {
	program, err := outward.Load(sources, wide)
	if err != nil {
		return nil, err
	}
	return &Index{program, map[*analysis.File][]string{}, map[*analysis.Form][]mention{}}, nil
}

func (x *Index) file(name string) *analysis.File {
	for _, file := range x.program.Files {
		if file.Name == name && file.Runs {
			return file
		}
	}
	return nil
}

func compare(a, b tokpar.Pos) int {
	if a.Line != b.Line {
		return a.Line - b.Line
	}
	return a.Column - b.Column
}

func inFile(at lisp.Position) tokpar.Pos { return tokpar.Pos{Line: at.Line, Column: at.Column} }

// formAt returns the last top-level form that starts at or before a place, or nil.
func (x *Index) formAt(at lisp.Position) *analysis.Form {
	if file := x.file(at.File); file != nil {
		for _, form := range slices.Backward(file.Forms) {
			if len(form.Tokens) > 0 && form.Tokens[0].Kind != tokpar.End && compare(form.Tokens[0].Pos, inFile(at)) <= 0 {
				return form
			}
		}
	}
	return nil
}

// mentionAt returns the one at a cursor, which may be just after it.
func (x *Index) mentionAt(at lisp.Position) (mention, bool) {
	if form := x.formAt(at); form != nil {
		for _, m := range x.mentionsIn(form) {
			if pos := m.token.Pos; pos.Line == at.Line && pos.Column <= at.Column && at.Column <= pos.Column+len(m.token.Text) {
				return m, true
			}
		}
	}
	return mention{}, false
}

func (x *Index) mentionsIn(form *analysis.Form) []mention {
	if known, ok := x.mentions[form]; ok {
		return known
	}
	type unplaced struct {
		mention
		name string
		at   value.Position
	}
	var wanted []unplaced
	for _, v := range form.Variables {
		if v.Binding != analysis.Implicit {
			wanted = append(wanted, unplaced{mention{variable: variable{local: v}, defines: true}, v.Name, v.At})
		}
	}
	for _, u := range form.Uses {
		m := mention{variable: variable{local: u.Local}, use: u, defines: u.Role == analysis.Define}
		if u.Local == nil {
			m.global = u.Name
		}
		wanted = append(wanted, unplaced{m, u.Name, u.At})
		if name := analysis.QuotedName(u.Form.Nth(2)); u.Calls("import") && name != "" {
			wanted = append(wanted, unplaced{mention{variable: variable{global: name}, defines: true}, name, u.Form.Nth(2).Position()})
		}
	}
	// A name that is not at its place gets the next token of that spelling which no other has, if one is near.
	const near = 512
	var found []mention
	claimed := make([]bool, len(form.Tokens))
	for _, reach := range []int{1, near} {
		wanted = slices.DeleteFunc(wanted, func(w unplaced) bool {
			_, line, column := w.at.Unpack()
			first, _ := slices.BinarySearchFunc(form.Tokens, tokpar.Pos{Line: line, Column: column}, func(t tokpar.Token, at tokpar.Pos) int { return compare(t.Pos, at) })
			if first < len(form.Tokens) && (form.Tokens[first].Kind == tokpar.Quote || form.Tokens[first].Kind == tokpar.OpenParen) {
				first++
			}
			for i := first; i < min(first+reach, len(form.Tokens)); i++ {
				if !claimed[i] && x.spells(&form.Tokens[i], w.name) {
					claimed[i], w.form, w.token, w.isGuess = true, form, &form.Tokens[i], reach > 1
					found = append(found, w.mention)
					return true
				}
			}
			return false
		})
	}
	slices.SortFunc(found, func(a, b mention) int { return compare(a.token.Pos, b.token.Pos) })
	x.mentions[form] = found
	return found
}

// spells reports whether a token can stand for name. A module's global has a prefix, which its file leaves out and others choose.
func (x *Index) spells(token *tokpar.Token, name string) bool {
	if token.Kind != tokpar.Symbol || token.Text == name {
		return token.Kind == tokpar.Symbol
	}
	_, bare, isQualified := strings.Cut(name, "/")
	_, afterAlias, _ := strings.Cut(token.Text, "/")
	return x.program.UsesModules && isQualified && (token.Text == bare || afterAlias == bare)
}

// mentionsOf returns all those of the variable of m.
func (x *Index) mentionsOf(m mention) (all []mention) {
	forms := []*analysis.Form{m.form}
	if m.local == nil {
		forms = slices.DeleteFunc(slices.Clone(x.program.Forms), func(form *analysis.Form) bool {
			isSecondPath := x.file(form.File.Name) != form.File
			return isSecondPath || !slices.ContainsFunc(form.Uses, func(u *analysis.Use) bool { return u.Name == m.global || u.Calls("import") })
		})
	}
	for _, form := range forms {
		for _, other := range x.mentionsIn(form) {
			if other.variable == m.variable {
				all = append(all, other)
			}
		}
	}
	return all
}

func (m mention) place() Range {
	start := lisp.Position{File: m.form.File.Name, Line: m.token.Pos.Line, Column: m.token.Pos.Column}
	end := start
	end.Column += len(m.token.Text)
	return Range{start, end}
}

// Occurrences returns those of the variable at a cursor, in the order of the program.
func (x *Index) Occurrences(at lisp.Position) (all []Occurrence) {
	if m, ok := x.mentionAt(at); ok {
		for _, other := range x.mentionsOf(m) {
			all = append(all, Occurrence{other.place(), other.defines})
		}
	}
	return all
}
