// Package reader turns tokens into Lisp forms, one top-level form at a time.
package reader

import (
	"io"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// A Reader reads forms. Its exported fields are set before the first Read.
type Reader struct {
	// Tokens.Warn, if set, also hears of each number that does not fit its type.
	Tokens *tokpar.Tokenizer
	// Intern returns the symbol of a name.
	Intern func(name string) value.Value
	// Reserve hears of memory about to be used. It may panic.
	Reserve func(bytes int64)
	// Visit, if set, sees each token.
	Visit func(tokpar.Token)
	// Source is the source number in the positions of lists; 0 leaves them unknown.
	Source int

	// Const reports whether the last form read is in a @const-start block.
	Const bool
	// Start is where the last form read began.
	Start tokpar.Pos

	depth int
}

// Read returns the next form, io.EOF after the last, or a *tokpar.Error.
// It takes no token beyond the form's last.
func (r *Reader) Read() (value.Value, error) {
	tok, err := r.next()
	if err != nil {
		return value.Nil, err
	} else if tok.Kind == tokpar.End {
		return value.Nil, io.EOF
	}
	r.Start = tok.Pos
	return r.form(&tok)
}

// next returns the next token that is not a directive.
func (r *Reader) next() (tokpar.Token, error) {
	for {
		tok, err := r.Tokens.Next()
		r.Reserve(value.ConsSize + int64(len(tok.Data)))
		if r.Visit != nil {
			r.Visit(tok)
		}
		switch tok.Kind {
		case tokpar.ConstStart, tokpar.ConstEnd:
			r.Const = tok.Kind == tokpar.ConstStart
		case tokpar.ConstSymbolStrings:
		default:
			return tok, err
		}
	}
}

func (r *Reader) form(tok *tokpar.Token) (value.Value, error) {
	switch tok.Kind {
	case tokpar.Symbol:
		return r.Intern(tok.Text), nil
	case tokpar.String:
		return value.NewString(tok.Data), nil
	case tokpar.OpenBytes:
		return r.bytes()
	case tokpar.Dot, tokpar.CloseParen, tokpar.CloseBrace, tokpar.CloseBytes, tokpar.CloseArray:
		return value.Nil, syntaxError(tok, "expected a form, found "+tok.Text)
	}
	if tok.Kind >= tokpar.Byte {
		return r.number(tok)
	}
	// The tokenizer limits brackets. A chain of quotes nests too.
	if r.depth++; r.depth > 2*max(r.Tokens.MaxNesting, tokpar.DefaultMaxNesting) {
		return value.Nil, syntaxError(tok, "quotes nest too deeply")
	}
	r.Reserve(value.ConsSize)
	form, err := r.compound(tok)
	r.depth--
	if form.IsCons() {
		form = form.Located(r.position(tok))
	}
	return form, err
}

func (r *Reader) compound(tok *tokpar.Token) (value.Value, error) {
	switch tok.Kind {
	case tokpar.OpenParen:
		return r.list()
	case tokpar.OpenBrace:
		body, err := r.list()
		return value.NewCons(value.Progn, body), err
	case tokpar.OpenArray:
		return r.array()
	}
	form, err := r.operand(tok)
	if err != nil {
		return value.Nil, err
	}
	switch tok.Kind {
	case tokpar.Quote:
		return value.List(value.Quote, form), nil
	case tokpar.Comma:
		return value.List(Unquote, form), nil
	case tokpar.CommaAt:
		return value.List(Splice, form), nil
	}
	return r.expand(tok, form)
}

// operand reads the form that must follow a quote, a comma or a dot.
func (r *Reader) operand(prefix *tokpar.Token) (value.Value, error) {
	tok, err := r.next()
	if err != nil {
		return value.Nil, err
	} else if tok.Kind == tokpar.End {
		return value.Nil, &tokpar.Error{Pos: prefix.Pos, Msg: "expected a form after " + prefix.Text, Err: tokpar.ErrIncomplete}
	}
	return r.form(&tok)
}

func closesList(tok *tokpar.Token) bool {
	return tok.Kind == tokpar.CloseParen || tok.Kind == tokpar.CloseBrace
}

func (r *Reader) list() (value.Value, error) {
	list := value.Nil
	for end := &list; ; end = &end.AsCons().Cdr {
		tok, err := r.next()
		if err != nil || closesList(&tok) {
			return list, err
		}
		if tok.Kind == tokpar.Dot && !list.IsNil() {
			*end, err = r.dottedTail(&tok)
			return list, err
		}
		item, err := r.form(&tok)
		if err != nil {
			return value.Nil, err
		}
		*end = value.NewCons(item, value.Nil).Located(r.position(&tok))
	}
}

func (r *Reader) dottedTail(dot *tokpar.Token) (value.Value, error) {
	tail, err := r.operand(dot)
	if err != nil {
		return value.Nil, err
	}
	tok, err := r.next()
	if err == nil && !closesList(&tok) {
		err = syntaxError(&tok, "only one form may follow a dot")
	}
	return tail, err
}

func (r *Reader) array() (value.Value, error) {
	var items []value.Value
	for {
		tok, err := r.next()
		if err != nil || tok.Kind == tokpar.CloseArray {
			return value.NewArray(items), err
		}
		item, err := r.form(&tok)
		if err != nil {
			return value.Nil, err
		}
		items = append(items, item)
	}
}

func (r *Reader) bytes() (value.Value, error) {
	var data []byte
	for {
		tok, err := r.next()
		if err != nil || tok.Kind == tokpar.CloseBytes {
			return value.NewBytes(data), err
		} else if tok.Kind < tokpar.Byte {
			return value.Nil, syntaxError(&tok, "a byte array holds only numbers and characters")
		}
		data = append(data, r.element(&tok))
	}
}

func (r *Reader) position(tok *tokpar.Token) value.Position {
	return value.NewPosition(r.Source, tok.Pos.Line, tok.Pos.Column)
}

func syntaxError(tok *tokpar.Token, msg string) error { return &tokpar.Error{Pos: tok.Pos, Msg: msg} }
