package rig

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

// maxFileSize is the most bytes in the file of a rig or a vehicle, and maxNesting the most brackets that are open in it.
const maxFileSize, maxNesting = 1 << 20, 20

// A form is a part of such a file. They are data, which is never evaluated.
type form struct {
	pos  lisp.Position
	kind formKind
	// text is that of a name or a string.
	text   string
	number float64
	items  []form
}

type formKind int

const (
	listForm formKind = iota
	nameForm
	stringForm
	numberForm
)

// head returns the name that a list starts with, or "".
func (f form) head() string {
	if len(f.items) == 0 || f.items[0].kind != nameForm {
		return ""
	}
	return f.items[0].text
}

// numbers returns the items after the head, if they are exactly count numbers.
func (f form) numbers(count int) (numbers []float64, ok bool) {
	for _, item := range f.items[1:] {
		if item.kind != numberForm {
			return nil, false
		}
		numbers = append(numbers, item.number)
	}
	return numbers, len(numbers) == count
}

// path returns the file that a string names, from the folder of the file that it stands in.
func (f form) path() string {
	if filepath.IsAbs(f.text) {
		return f.text
	}
	return filepath.Join(filepath.Dir(f.pos.File), f.text)
}

func (f form) errorf(format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	return &lisp.Error{Pos: f.pos, Message: err.Error(), Err: err}
}

// blame puts an error at f, unless it has a place of its own.
func (f form) blame(err error) error {
	if err == nil || errors.As(err, new(*lisp.Error)) {
		return err
	}
	return f.errorf("%w", err)
}

// readFile returns a file of at most limit bytes.
func readFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d bytes", path, limit)
	}
	return data, err
}

// parseForms returns the top-level forms of a file.
func parseForms(name string, text []byte) ([]form, error) {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(bytes.NewReader(text)))
	tokens.MaxNesting, tokens.Wide = maxNesting, true
	open := []form{{}}
	for {
		tok, err := tokens.Next()
		f := form{pos: lisp.Position{File: name, Line: tok.Pos.Line, Column: tok.Pos.Column}}
		if syntax := new(tokpar.Error); errors.As(err, &syntax) {
			f.pos.Line, f.pos.Column = syntax.Pos.Line, syntax.Pos.Column
			return nil, f.errorf("%s", syntax.Msg)
		} else if err != nil {
			return nil, err
		}
		switch {
		case tok.Kind == tokpar.End && len(open) == 1:
			return open[0].items, nil
		case tok.Kind == tokpar.End:
			return nil, open[len(open)-1].errorf("this ( is never closed")
		case tok.Kind == tokpar.OpenParen:
			open = append(open, f)
			continue
		case tok.Kind == tokpar.CloseParen && len(open) > 1:
			f, open = open[len(open)-1], open[:len(open)-1]
		case tok.Kind == tokpar.Symbol:
			f.kind, f.text = nameForm, tok.Text
		case tok.Kind == tokpar.String:
			f.kind, f.text = stringForm, tok.Data
		default:
			if f.number, err = strconv.ParseFloat(tok.Text, 64); err != nil {
				return nil, f.errorf("expected a list, a name, a string or a plain number")
			}
			f.kind = numberForm
		}
		open[len(open)-1].items = append(open[len(open)-1].items, f)
	}
}
