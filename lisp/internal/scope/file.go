package scope

import (
	"bytes"
	"io"

	"github.com/lbm-go/lbm/lisp/internal/reader"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// A Source is a script or an import, as package lisp describes it.
type Source struct {
	Name, Import string
	Text         []byte
}

// A File is a source and what the program does with it.
type File struct {
	Source
	// Runs says that the program evaluates the file. Only then does it have Forms.
	Runs  bool
	Forms []*Form
	// IsData says that the program may do something else with its bytes.
	IsData bool
}

// A Form is a top-level form, and what a walk finds in it.
type Form struct {
	File *File
	// Tokens spell it, with any directives before it. A file's last Form has nothing but those.
	Tokens    []tokpar.Token
	Variables []*Variable
	Uses      []*Use
	Data      []value.Value
}

// A Site is a use with the form that it is in.
type Site struct {
	*Use
	In *Form
}

// Pos returns the line and the column of at, or of the start of f if at is unknown.
func (f *Form) Pos(at value.Position) tokpar.Pos {
	if _, line, column := at.Unpack(); line > 0 {
		return tokpar.Pos{Line: line, Column: column}
	}
	return f.Tokens[0].Pos
}

// Read returns the forms of the file, whether or not it runs. An error is a *tokpar.Error.
func (f *File) Read() ([]*Form, error) {
	var forms []*Form
	var form *Form
	r := reader.Reader{
		Tokens: tokpar.NewTokenizer(tokpar.NewTextStream(bytes.NewReader(f.Text))), Intern: new(value.SymbolTable).Intern, Source: 1,
		Reserve: func(int64) {},
		Visit:   func(tok tokpar.Token) { form.Tokens = append(form.Tokens, tok) },
	}
	visit := Visitor{
		Variable: func(v *Variable) { form.Variables = append(form.Variables, v) },
		Use:      func(u *Use) { form.Uses = append(form.Uses, u) },
		Data:     func(v value.Value) { form.Data = append(form.Data, v) },
	}
	for {
		form = &Form{File: f}
		forms = append(forms, form)
		v, err := r.Read()
		if err == io.EOF {
			return forms, nil
		} else if err != nil {
			return nil, err
		}
		Walk(v, value.NewPosition(r.Source, r.Start.Line, r.Start.Column), visit)
	}
}
