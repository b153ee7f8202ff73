package tokpar_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/lbm-go/lbm/tokpar"
)

// FuzzTokenizer checks that tokens do not depend on how the bytes arrive, that they come in order
// and read back from their own text, and that an error is fit for a terminal.
func FuzzTokenizer(f *testing.F) {
	for _, seed := range []string{
		"#!lbm\n(defun F (x) { `(,x ,@y . z) }) ; å", `[1 2b \#a \#\n] [|"a\"\\" ?x _|]`, "-1 0xFFu32 1.5e-3f64 -.5 1e3 2-3",
		"@const-start (a} @const-end", "\uFEFFa\r\nb\r", "\xff\xfe(\x00\x3d\xd8\x00\xde", "\x00(\x00)", "“a”",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, src string) {
		read := func(chars tokpar.CharStream) ([]tokpar.Token, error) {
			tokens := tokpar.NewTokenizer(chars)
			tokens.MaxNesting, tokens.MaxTokenSize = 8, 32
			return drain(tokens)
		}
		tokens, err := read(tokpar.NewTextStream(strings.NewReader(src)))
		slowly, slowErr := read(tokpar.NewTextStream(iotest.OneByteReader(strings.NewReader(src))))
		for i := 1; i < len(tokens); i++ {
			if a, b := tokens[i-1].Pos, tokens[i].Pos; b.Line < a.Line || (b.Line == a.Line && b.Column <= a.Column) {
				t.Errorf("a token at %v follows one at %v", b, a)
			}
		}
		wantSame(t, "byte by byte", slowly, tokens)
		wantSame(t, "byte by byte", fmt.Sprint(slowErr), fmt.Sprint(err))
		if err != nil {
			if syntax := new(tokpar.Error); !errors.As(err, &syntax) || strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Errorf("got the error %q", err)
			}
			return
		}
		again, err := read(tokpar.NewByteStream(strings.NewReader(" " + spelling(tokens))))
		if err != nil {
			t.Errorf("%q does not read back: %v", spelling(tokens), err)
		}
		wantSame(t, "read back", again, tokens, cmpopts.IgnoreTypes(tokpar.Pos{}))
	})
}
