package analysis

import (
	"bytes"
	"io"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/lbm-go/lbm/lisp/internal/source"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// A Source is a lisp.Source.
type Source struct {
	Name, Import string
	Text         []byte
}

// A Warning is a lisp.Warning.
type Warning struct {
	Pos     vm.Place
	Message string
}

// A File is a source and what the program does with it.
type File struct {
	Source
	// Runs says that the program evaluates the file. Only then does it have Forms.
	Runs  bool
	Forms []*Form
	// IsUsed says that the program may do something else with its bytes.
	IsUsed bool

	wide      bool
	namespace *namespace
}

// IsData reports whether f is anything but code, so that its bytes may matter.
func (f *File) IsData() bool { return f.IsUsed || !f.Runs }

// A Form is a top-level form, and what a walk finds in it.
type Form struct {
	File  *File
	Value value.Value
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

// Function returns the name of the global function that f defines, if that is all that f does, and else "".
func (f *Form) Function() (name string) {
	for _, u := range f.Uses {
		if u.Role == Define && !u.InFunction && u.Form.HasHead(value.LambdaSymbol) && name == "" {
			name = u.Name
		} else if !u.InFunction && !u.Calls("defun", "defunret") {
			return ""
		}
	}
	return name
}

// isOneName reports whether f is a bare name. Scripts have those to make a device load a part of its library.
func (f *Form) isOneName() bool {
	return len(f.Uses) == 1 && f.Tokens[len(f.Tokens)-1].Kind == tokpar.Symbol
}

// Warning returns a warning at a place in f, or at its start if the place is unknown.
func (f *Form) Warning(at value.Position, message string) Warning {
	pos := f.Tokens[0].Pos
	if _, line, column := at.Unpack(); line > 0 {
		pos = tokpar.Pos{Line: line, Column: column}
	}
	return Warning{Pos: vm.Place{File: f.File.Name, Line: pos.Line, Column: pos.Column}, Message: message}
}

// Warning returns a warning at s.
func (s Site) Warning(message string) Warning { return s.In.Warning(s.At, message) }

// Read returns the forms of the file, whether or not it runs.
func (f *File) Read() ([]*Form, *vm.Error) {
	var forms []*Form
	var form *Form
	var tokens []tokpar.Token // of form
	chars := tokpar.NewTextStream(bytes.NewReader(f.Text))
	r := NewReader(chars, f.wide, func(tok tokpar.Token) { tokens = append(tokens, tok) }, nil)
	visit := Visitor{
		Variable: func(v *Variable) { form.Variables = append(form.Variables, v) },
		Use:      func(u *Use) { form.Uses = append(form.Uses, u) },
		Data:     func(v value.Value) { form.Data = append(form.Data, v) },
	}
	for {
		form = &Form{File: f}
		forms = append(forms, form)
		v, at, err := r.Read()
		form.Value, form.Tokens, tokens = v, slices.Clone(tokens), tokens[:0]
		if err == io.EOF {
			return forms, nil
		} else if err != nil {
			return nil, vm.ReadError(source.Origin{Name: f.Name}, err)
		}
		Walk(v, at, visit)
	}
}

// NamesIn yields, in lower case, each name that could be read from text or be made of a whole word of it.
func NamesIn(text []byte) iter.Seq[string] {
	isSeparator := func(c rune) bool {
		return (c < 'a' || c > 'z') && (c < '0' || c > '9') && !strings.ContainsRune("+-*/=<>!?_#", c)
	}
	return func(yield func(string) bool) {
		for word := range strings.FieldsFuncSeq(strings.ToLower(string(text)), isSeparator) {
			if !yield(word) {
				return
			} else if word[0] >= 'a' && !strings.Contains(word, "#") {
				continue
			}
			// A word such as ?x or 2x is read as several tokens.
			tokens := tokpar.NewTokenizer(tokpar.NewByteStream(strings.NewReader(word)))
			for tok, err := tokens.Next(); err == nil && tok.Kind != tokpar.End; tok, err = tokens.Next() {
				if !yield(tok.Text) {
					return
				}
			}
		}
	}
}

// IsReserved reports whether name is one of the language's that nothing can bind.
func IsReserved(name string) bool { return reserved()[name] }

var reserved = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	for name := range value.ReservedNames() {
		names[name] = true
	}
	return names
})
