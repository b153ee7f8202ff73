package compile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
)

// A shape that has no resolver, or one that trusts its arguments, would panic here.
func TestEverySpecialFormCompilesWithAnyNumberOfArguments(t *testing.T) {
	for _, shape := range syntax.SpecialForms() {
		for n := range 5 {
			for _, arg := range []string{" x", " 1", " (x 1)", " ((x 1))"} {
				form := fmt.Sprintf("(%s%s)", shape.Name(), strings.Repeat(arg, n))
				in := lisp.New(lisp.Options{})
				if _, err := in.Eval(t.Context(), "(defun f (x) "+form+")"); err != nil {
					t.Fatal(err)
				}
				listing, err := in.Disassemble("f")
				if err != nil || !strings.Contains(listing, "  1  ") {
					t.Errorf("%s: got %q, %v", form, listing, err)
				}
			}
		}
	}
}
