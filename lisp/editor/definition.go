package editor

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// A Definition is of a variable of the program.
type Definition struct {
	Name string
	// Usage is such as "(area w h)" for a function or a macro, and otherwise empty.
	Usage string
	// Doc is the comment just above a global's definition, or after it on its first line.
	Doc     string
	IsLocal bool
	// At is where the name stands, and Form the top-level form that holds it.
	At, Form Range
}

// Definition returns the first one of the variable at a cursor.
func (x *Index) Definition(at lisp.Position) (Definition, bool) {
	if m, ok := x.mentionAt(at); ok {
		for _, other := range x.mentionsOf(m) {
			if other.defines {
				return x.describe(other), true
			}
		}
	}
	return Definition{}, false
}

// Outline returns the first definition of each global in a file.
func (x *Index) Outline(file string) (all []Definition) {
	seen := map[string]bool{}
	for _, form := range x.program.Forms {
		if form.File != x.file(file) {
			continue
		}
		for _, m := range x.mentionsIn(form) {
			if m.defines && m.local == nil && !seen[m.global] {
				seen[m.global], all = true, append(all, x.describe(m))
			}
		}
	}
	return all
}

// Visible returns the variables that can be used at a cursor, the nearest first. They have no Doc and no ranges.
func (x *Index) Visible(at lisp.Position) (all []Definition) {
	var locals []*analysis.Variable
	if m, ok := x.mentionAt(at); ok && m.use != nil {
		for v := m.use.Scope; v != nil; v = v.Outer {
			locals = append(locals, v)
		}
	} else if form := x.formAt(at); form != nil && len(openAt(form, at)) > 0 {
		for _, m := range slices.Backward(x.mentionsIn(form)) {
			if m.defines && m.local != nil && compare(inFile(m.place().End), inFile(at)) < 0 {
				locals = append(locals, m.local)
			}
		}
	}
	for _, v := range locals {
		all = append(all, Definition{Name: v.Name, Usage: usageOf(v.Name, v.Value), IsLocal: true})
	}
	for _, name := range slices.Sorted(maps.Keys(x.program.Definitions)) {
		if spelling := x.program.Spelling(name, x.file(at.File)); spelling != "" {
			all = append(all, Definition{Name: spelling, Usage: usageOf(spelling, x.program.Definitions[name][0].Form)})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(x.program.Imports)) {
		all = append(all, Definition{Name: name})
	}
	return slices.DeleteFunc(all, func(d Definition) bool { return d.Name == "" })
}

// Call returns where the operator of the innermost call around a cursor stands, and which argument is there, from 0.
func (x *Index) Call(at lisp.Position) (operator Range, argument int, ok bool) {
	form := x.formAt(at)
	if form == nil {
		return Range{}, 0, false
	}
	for _, list := range slices.Backward(openAt(form, at)) {
		if head := &form.Tokens[list.start+1]; form.Tokens[list.start].Kind == tokpar.OpenParen && head.Kind == tokpar.Symbol && list.items > 0 {
			return mention{form: form, token: head}.place(), list.items - 1, true
		}
	}
	return Range{}, 0, false
}

// An openList starts at a token of its form, and has so many items before a cursor that do not touch it.
type openList struct{ start, items int }

// openAt returns the lists around a cursor, the outermost first.
func openAt(form *analysis.Form, at lisp.Position) (open []openList) {
	for i, token := range form.Tokens {
		if compare(token.Pos, inFile(at)) >= 0 {
			break
		} else if closers[token.Kind] != "" {
			open = append(open, openList{start: i})
			continue
		} else if closers[token.Kind-1] != "" {
			open = open[:len(open)-1]
		}
		isPrefix := token.Kind >= tokpar.Quote && token.Kind <= tokpar.CommaAt
		if len(open) > 0 && !isPrefix && compare(endOf(token), inFile(at)) < 0 {
			open[len(open)-1].items++
		}
	}
	return open
}

func usageOf(name string, form value.Value) string {
	if !form.HasHead(value.LambdaSymbol) && !form.HasHead(value.Macro) {
		return ""
	}
	params, _ := value.Items(nil, form.Nth(1))
	for _, param := range params {
		name += " " + param.Brief()
	}
	return "(" + name + ")"
}

func (x *Index) describe(m mention) Definition {
	d := Definition{Name: m.token.Text, IsLocal: m.local != nil, At: m.place(), Form: m.place()}
	if m.local != nil {
		d.Usage = usageOf(d.Name, m.local.Value)
	} else if m.use != nil {
		d.Usage = usageOf(d.Name, m.use.Form)
	}
	first, end := m.form.Tokens[0].Pos, endOf(m.form.Tokens[len(m.form.Tokens)-1])
	d.Form.Start.Line, d.Form.Start.Column, d.Form.End.Line, d.Form.End.Column = first.Line, first.Column, end.Line, end.Column
	if !d.IsLocal {
		d.Doc = commentOn(x.linesOf(m.form.File), m.token.Pos.Line-1)
	}
	return d
}

// commentOn returns the comments that have the lines above one to themselves, or else the comment that ends it.
func commentOn(lines []string, n int) string {
	text := func(comment string) string { return strings.TrimSpace(strings.TrimLeft(comment, "; \t")) }
	var above []string
	for i := n - 1; i >= 0 && strings.HasPrefix(strings.TrimSpace(lines[i]), ";") && !strings.HasPrefix(text(lines[i]), "lbm: -"); i-- {
		above = append(above, text(lines[i]))
	}
	if above == nil && len(lines[n]) < longestCommented {
		if tokens := syntax.Parse(lines[n], false).Tokens; len(tokens) > 0 && tokens[len(tokens)-1].Kind == tokpar.Comment {
			return text(tokens[len(tokens)-1].Text)
		}
	}
	slices.Reverse(above)
	return strings.Join(above, "\n")
}

// longestCommented keeps a line with many definitions from being read for each.
const longestCommented = 500

func (x *Index) linesOf(file *analysis.File) []string {
	if x.lines[file] == nil {
		text, _ := syntax.Decode(file.Text)
		x.lines[file] = strings.Split(text, "\n")
	}
	return x.lines[file]
}

func endOf(token tokpar.Token) tokpar.Pos {
	end, lastLine := token.Pos, token.Text
	if i := strings.LastIndexByte(token.Text, '\n'); i >= 0 {
		end, lastLine = tokpar.Pos{Line: end.Line + strings.Count(token.Text, "\n"), Column: 1}, token.Text[i+1:]
	}
	end.Column += utf8.RuneCountInString(lastLine)
	return end
}
