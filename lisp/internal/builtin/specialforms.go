package builtin

import "github.com/lbm-go/lbm/lisp/internal/syntax"

func specialForms() Family {
	family := Family{Title: "Special forms"}
	for _, shape := range syntax.SpecialForms() {
		if shape.Doc != "" {
			family.Entries = append(family.Entries, Entry{Form: shape.Usage, Doc: shape.Doc, Example: shape.Example})
		}
	}
	return family
}
