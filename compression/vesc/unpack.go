package vesc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/compression/internal/bundle"
	"github.com/lbm-go/lbm/tokpar"
)

// Unpack reads a package or an upload of at most maxSize bytes for an interpreter, and returns
// its script, and its imports by their symbols in lower case. If r holds neither, Unpack
// consumes nothing, and imports is nil.
//
// VESC Tool may have removed the import forms, for firmware that binds all imports
// at the start. The script then gets them back, at the start of its first line.
func (s Store) Unpack(r *bufio.Reader, maxSize int64) (script []byte, imports map[string][]byte, err error) {
	format := Detect(r)
	if format == "" {
		return nil, nil, nil
	}
	data, err := readAtMost(r, min(maxSize, MaxSize))
	if err != nil {
		return nil, nil, err
	}
	p, err := decodeEither(format, data)
	if err != nil {
		return nil, nil, err
	}

	hasForm := map[string]bool{}
	noteForms := func(source []byte) {
		forms, _ := bundle.Forms("", source) // what is not Lisp has none
		for _, form := range forms {
			hasForm[form.Symbol] = true
		}
	}
	noteForms(p.Script)
	imports = map[string][]byte{}
	for _, imported := range p.Imports {
		symbol := strings.ToLower(imported.Symbol)
		if _, taken := imports[symbol]; taken {
			continue // the firmware finds the first
		}
		imports[symbol] = bytes.Clone(imported.Data) // or it would keep the whole package in memory
		if hasForm[symbol] {
			noteForms(imported.Data)
		} else if isSymbol(symbol) && !s.OnlyByImport {
			script = fmt.Appendf(script, `(import "%s" '%[1]s)`, symbol)
		}
	}
	return append(script, p.Script...), imports, nil
}

// decodeEither returns the program in a file of either format.
func decodeEither(format Format, data []byte) (*Program, error) {
	if format == FormatUpload {
		return DecodeUpload(data)
	}
	pkg, err := DecodePackage(data)
	if err != nil {
		return nil, err
	} else if pkg.Program == nil {
		return nil, errors.New("the VESC package has no script")
	}
	return pkg.Program, nil
}

func isSymbol(text string) bool {
	tok, err := tokpar.NewTokenizer(tokpar.NewByteStream(strings.NewReader(text))).Next()
	return err == nil && tok.Kind == tokpar.Symbol && tok.Text == text
}
