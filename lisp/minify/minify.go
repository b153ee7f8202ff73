// Package minify gives the variables of a Lisp program short names, without changing what the program does.
//
// [Rename] does it, and returns a [Map], which puts the original names back into errors.
// [Prune] removes what nothing uses.
// Names are data in this language, so any name that might be quoted, evaluated or reached
// from outside stays as it is. docs/minify.md gives the rules.
package minify

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/keep"
	"github.com/lbm-go/lbm/lisp/internal/outward"
	"github.com/lbm-go/lbm/tokpar"
)

// Options say what to rename. The zero Options renames parameters and local variables.
type Options struct {
	// Globals renames the globals that the program defines too. It promises that no outside code needs them.
	Globals bool
	// Keep lists names that stay as they are, and that nothing is renamed to.
	// It should hold those of the device or the host that will run the program.
	Keep []string
	// Wide says that the program is for [lisp.Options.Wide].
	Wide bool
	// IgnoresValue tells [Prune] that what runs the script does nothing with its value, as a device does not.
	IgnoresValue bool
}

// Rename returns sources in the same order, with short names. The first is the script, and the others are its imports.
// Each file that the program evaluates, and puts to no other use, comes back without its comments and with every
// token on its original line. Any other comes back as it is, and if it is text, each name that it mentions stays.
//
// Equal input gives equal output. A syntax error in the script is a [*lisp.Error].
func Rename(sources []lisp.Source, opts Options) ([]lisp.Source, *Map, error) {
	program, err := outward.Load(sources, opts.Wide)
	if err != nil {
		return nil, nil, err
	}
	kept := keep.Find(program, opts.Keep, opts.Globals)
	n := newNamer(program, kept)
	renamed := slices.Clone(sources)
	for i, file := range program.Files {
		if !file.IsData() {
			renamed[i].Text = spell(file.Forms, n.namesIn)
		}
	}
	n.originals.notes = outward.Warnings(kept.Notes)
	return renamed, n.originals, nil
}

// spell writes the forms of a file with the new names that namesIn gives for each.
func spell(forms []*analysis.Form, namesIn func(*analysis.Form) map[string]string) []byte {
	var text []byte
	line, previous := 1, tokpar.Token{}
	for _, form := range forms {
		names := namesIn(form)
		for _, tok := range form.Tokens {
			if tok.Kind == tokpar.End {
				break
			}
			short := names[tok.Text]
			tok.Text = cmp.Or(short, tok.Text)
			if line < tok.Pos.Line {
				text = append(text, strings.Repeat("\n", tok.Pos.Line-line)...)
			} else if needsSpace(previous.Kind, tok) && (short != "" || !isExponent(previous, tok)) {
				text = append(text, ' ')
			}
			text = append(text, tok.Text...)
			line, previous = max(line, tok.Pos.Line)+strings.Count(tok.Text, "\n"), tok
		}
	}
	return append(text, '\n')
}

// needsSpace reports whether tok could be read as something else right after a token of the kind previous.
func needsSpace(previous tokpar.Kind, tok tokpar.Token) bool {
	if previous == tokpar.End { // it could pass for a shebang line, or for UTF-16
		return strings.HasPrefix(tok.Text, "#!") || strings.HasPrefix(tok.Text, "\"\x00")
	}
	return isWord(tok.Kind) && (isWord(previous) || (previous == tokpar.Comma && tok.Text[0] == '@'))
}

// isExponent reports whether tok touches an integer, as in 1e6, which is one number where [lisp.Options.Wide] is set.
func isExponent(previous, tok tokpar.Token) bool {
	return previous.Kind == tokpar.I && tok.Kind == tokpar.Symbol && tok.Pos.Column == previous.Pos.Column+len(previous.Text)
}

// isWord reports whether a token lacks delimiters of its own.
func isWord(kind tokpar.Kind) bool {
	return kind == tokpar.Dot || (kind >= tokpar.ConstStart && kind != tokpar.String)
}
