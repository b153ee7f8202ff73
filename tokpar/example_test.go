package tokpar_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/tokpar"
)

func Example() {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader("(Set-Duty ; half\n  0.5")))
	tok, err := tokens.Next()
	for ; err == nil && tok.Kind != tokpar.End; tok, err = tokens.Next() {
		fmt.Println(tok.Pos, tok.Text)
	}
	fmt.Println(err, errors.Is(err, tokpar.ErrIncomplete))
	// Output:
	// 1:1 (
	// 1:2 set-duty
	// 2:3 0.5
	// 1:1: unclosed ( true
}
