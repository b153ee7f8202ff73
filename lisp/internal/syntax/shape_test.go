package syntax_test

import (
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/reader"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

func TestEveryMacroOfTheLibraryHasAShape(t *testing.T) {
	for _, family := range builtin.Families() {
		for _, e := range family.Entries {
			shape := syntax.LibraryMacro(e.Name())
			if least, _ := e.Arity(); e.IsMacro() != (shape != nil) {
				t.Errorf("%s: it needs a row in shapes.go just if it is a macro", e.Name())
			} else if shape != nil && shape.Rest == syntax.Dropped && least != len(shape.Roles) {
				t.Errorf("%s has %d roles", e.Form, len(shape.Roles))
			}
		}
	}
}

func TestParts(t *testing.T) {
	names := map[syntax.Role]string{
		syntax.Test: "test", syntax.Then: "then", syntax.Else: "else", syntax.Guard: "guard", syntax.Subject: "subject",
		syntax.Initial: "initial", syntax.Pass: "pass", syntax.Statement: "statement", syntax.Result: "result", syntax.Operand: "operand",
	}
	for source, want := range map[string]string{
		"(if a b c dropped)":               "test a, then b, else c",
		"(cond (a b) (c d))":               "test a, then b, test c, then d",
		"(match a (x b) (y c d))":          "subject a, then b, guard c, then d",
		"(recv-to a (x b))":                "operand a, then b",
		"(loop ((x a) (y) ((p q) b)) c d)": "initial a, initial b, test c, pass d",
		"{a b c}":                          "statement a, statement b, result c",
		"(loopwhile-thd (a b) c d)":        "operand a, operand b, test c, pass d",
		"'a":                               "",
	} {
		r := reader.Reader{
			Tokens: tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader(source))), Intern: new(value.SymbolTable).Intern, Reserve: func(int64) {},
		}
		form, _ := r.Read()
		shape := syntax.SpecialForm(form.Car())
		if shape == nil {
			shape = syntax.LibraryMacro(form.Car().Symbol().Name)
		}
		var got []string
		for _, part := range shape.Parts(form) {
			got = append(got, names[part.Role]+" "+part.Cell.Car().Brief())
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: got %q, want %s", source, got, want)
		}
	}
}
