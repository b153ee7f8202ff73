package analysis

import (
	"github.com/lbm-go/lbm/lisp/internal/reader"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// Each backquote around another multiplies the size of the form that is read. Source that no interpreter's
// memory limit covers may take this many bytes, and this many more for each token.
const baseAllowance, tokenAllowance = 32 << 20, 256

// A Reader reads source that is only to be looked at, in memory that is in proportion to its size.
type Reader struct {
	forms     reader.Reader
	allowance int64
}

// overspent is what a Reader panics with, to get out of the form that it is reading.
type overspent struct{}

// NewReader returns a Reader of src that shows each token to visit. Its warnings go to warn, which may be nil.
func NewReader(src tokpar.CharStream, wide bool, visit func(tokpar.Token), warn func(tokpar.Pos, string)) *Reader {
	r := &Reader{allowance: baseAllowance}
	r.forms = reader.Reader{
		Tokens: tokpar.NewTokenizer(src), Intern: new(value.SymbolTable).Intern, Source: 1,
		Reserve: func(bytes int64) {
			if r.allowance -= bytes; r.allowance < 0 {
				panic(overspent{})
			}
		},
		Visit: func(tok tokpar.Token) {
			r.allowance += tokenAllowance + int64(len(tok.Data))
			visit(tok)
		},
	}
	r.forms.Tokens.Warn, r.forms.Tokens.Wide = warn, wide
	return r
}

// Read returns the next form and its place, io.EOF after the last, or a *tokpar.Error.
func (r *Reader) Read() (form value.Value, at value.Position, err error) {
	defer func() {
		if raised := recover(); raised == (overspent{}) {
			err = &tokpar.Error{Pos: r.forms.Start, Msg: "the backquotes in this form nest so deeply that it is too large to read"}
		} else if raised != nil {
			panic(raised)
		}
	}()
	form, err = r.forms.Read()
	return form, value.NewPosition(r.forms.Source, r.forms.Start.Line, r.forms.Start.Column), err
}
